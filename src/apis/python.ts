// Both real servers are written in Python, whose white space and word boundaries are not quite JavaScript's.

/** JavaScript's, less U+FEFF, and with U+0085. */
const SPACE = /[^\S\uFEFF]|\x85/;
const SPACES = /(?:[^\S\uFEFF]|\x85)+/g;
/** A combining accent is not one. */
const WORD_CHARACTER = /[\p{L}\p{N}_]/u;

/** `str.strip()`. */
export function strip(text: string): string {
  let [start, end] = [0, text.length];
  while (start < end && SPACE.test(text.charAt(start))) start++;
  while (start < end && SPACE.test(text.charAt(end - 1))) end--;
  return text.slice(start, end);
}

/** Each run of white space as one space, at the ends too. */
export const singleSpaced = (text: string): string => text.replace(SPACES, " ");

/** `" ".join(text.split())`. */
export const collapse = (text: string): string => strip(singleSpaced(text));

/** Whether `\b` matches at an index. */
export function isBoundary(text: string, at: number): boolean {
  return WORD_CHARACTER.test(text.charAt(at - 1)) !== WORD_CHARACTER.test(text.charAt(at));
}
