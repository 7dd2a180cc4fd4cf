// Both real servers are written in Python, whose white space and word boundaries are not quite JavaScript's.
import { occurs } from "../matching/words.js";

/** JavaScript's, less U+FEFF and with U+0085. The plain space is left out, since a lone one needs no tidying. */
const OTHER_SPACES = "\\t-\\r\\x85\\xA0\\u1680\\u2000-\\u200A\\u2028\\u2029\\u202F\\u205F\\u3000";
const UNTIDY = new RegExp(`[ ${OTHER_SPACES}]{2,}|[${OTHER_SPACES}]`, "g");
/** From the first character that is not white space to the last. */
const STRIPPED = new RegExp(`[^ ${OTHER_SPACES}](?:[^]*[^ ${OTHER_SPACES}])?`);
/** A combining accent is not one. */
const WORD_CHARACTER = /[\p{L}\p{N}_]/u;

/** `str.strip()`. */
export const strip = (text: string): string => STRIPPED.exec(text)?.[0] ?? "";

/** Each run of white space as one space, at the ends too. */
export const singleSpaced = (text: string): string => text.replace(UNTIDY, " ");

/** `" ".join(text.split())`. */
export const collapse = (text: string): string => strip(singleSpaced(text));

/** Whether `\b` matches at an index. */
export function isBoundary(text: string, at: number): boolean {
  return WORD_CHARACTER.test(text.charAt(at - 1)) !== WORD_CHARACTER.test(text.charAt(at));
}

/** Whether `part` occurs in `text` with `\b` at each end. */
export const occursAsWords = (text: string, part: string): boolean =>
  occurs(text, part, (start, end) => isBoundary(text, start) && isBoundary(text, end));
