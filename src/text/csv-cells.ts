// What a cell of a hand-kept list may hold instead of a value. Stored, it would match nothing, or the wrong articles.

const COMMENT = /^(#+(\s|\p{L}{2}\p{Ll}|$)|\/\/)/u;
const OPENINGS = [
  // Without their stops, and in capitals, these also start grant numbers.
  /^([Ee]g\b|[Nn]b |NB \p{L}\p{Ll})/u,
  /^(e\. ?g\b|i\.e\.|z\. ?b\.|n\.b\.?[: ]|nb(:|\.[: ])|for (example|instance)\b|such as |please |bitte |do not |don['’]t )/i,
  /^(examples?|samples?|notes?|hints?|tips?|instructions?|guidance|format|important|beispiele?|hinweise?) ?(:| -| –)/i,
  /^(([Ee]nter|[Aa]dd|[Ll]ist|[Pp]ut|[Ii]nsert|[Tt]ype|[Ww]rite|[Uu]se|[Gg]ive|[Ii]nclude|[Pp]rovide|[Ff]ill|[Dd]elete|[Rr]emove|[Rr]eplace|[Ll]eave|[Pp]aste|[Ss]pecify) (?!of |the \p{Lu})\p{Ll})/u,
  /^(required|optional|mandatory)\W*$/i,
  /^(<[^<>@]* [^<>]*>|\[[^[\]]*\]|\([^()]*\))$/,
];
const PHRASES =
  /\b(your?|should|must|e\.g|per (line|row|cell|column)|(this|each) (line|row|cell|column|file|sheet|template)|goes here)\b/;
const SHOUTED = /\b(ONE PER|DELETE THIS|DO NOT|Your (Institution|Organi[sz]ation|University))\b/;
const LONGEST_CHECKED = 500;

const EXCLUDING =
  /\bexclud(e|ed|ing)\b|^\W*(exclusions?|except(ions)?|ignored?|blocked|(black|block|deny) ?list(ed)?)\b(?![.@-])|(\bnot|n['’]t|\bnever) (be )?(match|deliver|rout|these|ours)/i;
const EXPONENT = /^[+-]?\d+([.,]\d+e[+-]?|e\+)\d{1,3}$/i;
const FORMULA_ERROR = /^#(NAME\?|REF!|VALUE!|DIV\/0!|NUM!|NULL!|N\/A|#{2,})$/;

/** The cells of a row, with a template's guidance made blank, unless it may turn what follows into exclusions. */
export function withoutGuidance(
  cells: string[],
  continuing: boolean[],
  isHeading: (text: string) => boolean,
): string[] {
  const first = cells.find(Boolean) ?? "";
  if (COMMENT.test(first) && !FORMULA_ERROR.test(first)) return cells.filter(speaksOfExcluding);
  const guides = cells.map((cell) => cell !== "" && isGuidance(cell.slice(0, LONGEST_CHECKED), isHeading));
  if (!guides.includes(true)) return cells;
  return cells.map((cell, index) => {
    // A name may read as prose too, but it has a capital somewhere.
    guides[index] ||= (guides[index - 1] && continuing[index]) || (isProse(cell) && !/ \P{L}*\p{Lu}/u.test(cell));
    return guides[index] && !speaksOfExcluding(cell) ? "" : cell;
  });
}

function isGuidance(cell: string, isHeading: (text: string) => boolean): boolean {
  if (OPENINGS.some((opening) => opening.test(cell)) && !/^\S*\w[.@-]\w{2}\S*$/.test(cell)) return true;
  if (!cell.includes(" ")) return false;
  // "All domains of the institution" describes its column.
  const describes = (): boolean => cell.split(/\P{L}+/u).some((word) => /s$/.test(word) && isHeading(word));
  return SHOUTED.test(cell) || PHRASES.test(cell) || (isProse(cell) && describes());
}

/** Several words, of which hardly any but the first has a capital. */
function isProse(cell: string): boolean {
  const words = cell.slice(0, LONGEST_CHECKED).split(" ").slice(1);
  return words.length >= 3 && words.filter((word) => /^\p{Lu}/u.test(word)).length * 4 <= words.length;
}

export function speaksOfExcluding(cell: string): boolean {
  return EXCLUDING.test(cell.slice(0, LONGEST_CHECKED));
}

/** Why a cell cannot be stored as it stands, and what to do. */
export function objectionTo(cell: string): string | undefined {
  if (speaksOfExcluding(cell))
    return `${quote(cell)} speaks of excluding, but what is listed here will be matched. Remove it and all that it excludes, or if it is a name, send the lists as JSON`;
  if (EXPONENT.test(cell) || FORMULA_ERROR.test(cell))
    return `${quote(cell)} is what a spreadsheet makes of a long number or a formula. Format the column as text, type the value again, and save it as "CSV UTF-8"`;
  const isSentence =
    isProse(cell) &&
    (/[!?:]$/.test(cell) || / (is|are|be|will|can|may|here|below|above|these|this|which)\b/.test(cell));
  return isSentence
    ? `${quote(cell)} reads as a sentence, not a value. Remove it, or if it is one, send the lists as JSON`
    : undefined;
}

export function quote(text: string): string {
  return JSON.stringify(text.length > 80 ? `${text.slice(0, 80)}...` : text);
}
