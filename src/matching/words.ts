// Scripts that are written without spaces have a boundary between any two characters.
const WORD_CHARACTER = /(?![\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}])[\p{L}\p{N}\p{M}_]/u;

function isWordCharacter(character: string | undefined): boolean {
  if (character === undefined) return false;
  return character < "\x80" ? /\w/.test(character) : WORD_CHARACTER.test(character);
}

/** Whether `part` occurs in `text` at some place that `accept`, given its start and end, agrees to. */
export function occurs(text: string, part: string, accept: (start: number, end: number) => boolean): boolean {
  for (let start = text.indexOf(part); start >= 0; start = text.indexOf(part, start + 1)) {
    if (accept(start, start + part.length)) return true;
  }
  return false;
}

/** Whether `part` occurs in `text` without cutting a word at either end. */
export function hasWholeWords(text: string, part: string): boolean {
  const cuts = (at: number): boolean => isWordCharacter(text[at - 1]) && isWordCharacter(text[at]);
  return occurs(text, part, (start, end) => !cuts(start) && !cuts(end));
}

/** A boundary as `\b` means it: a word character on exactly one side. */
function isBoundary(text: string, at: number): boolean {
  return isWordCharacter(text[at - 1]) !== isWordCharacter(text[at]);
}

export function occursBetweenBoundaries(text: string, part: string): boolean {
  return occurs(text, part, (start, end) => isBoundary(text, start) && isBoundary(text, end));
}

export const collapseSpaces = (text: string): string => text.trim().replace(/\s\s+|[^\S ]/g, " ");

export const isWithin = (host: string, domain: string): boolean => host === domain || host.endsWith(`.${domain}`);

/** The host in an address, a URL or a bare domain, in lower case. */
export function hostOf(text: string): string {
  const [authority = ""] = text
    .trim()
    .toLowerCase()
    .replace(/^https?:\/\//, "")
    .split("/");
  return authority.slice(authority.lastIndexOf("@") + 1);
}
