const CONSONANT = "[b-df-hj-np-tv-z]";
const VOWEL = "[aeiouáéíóú]";

/**
 * The uses of Windows-1252's characters that are not also what Mac Roman, CP850 or Windows-1250 text turns into when it
 * is read as that. Byte F1 is ñ in one and ń in another, but only ñ comes before a vowel.
 */
const SURE = new RegExp(
  [
    // These letters are the same in Windows-1250, and are rare signs in the others. In CP850, á is ß.
    `[éíóúäöüßâîôëàå]|(?<!${VOWEL})á|á(?!e)|(?<=\\p{L})ç`,
    `ã(?=[oe])|õ(?=e)|ñ(?=${VOWEL})|œ(?=u)|(?<=[aeou])ï|(?<=o)û|ê(?=n[cie]|m[ie]|s\\b|ch|[tq])`,
    `(?<=${CONSONANT}|i(?=è[cgmr]))è(?=${CONSONANT})|(?<=${CONSONANT})[æò](?=${CONSONANT})|(?<!${VOWEL})ø(?!${VOWEL})`,
    // In Mac Roman these marks are í, ñ, ó, ì, î and ë; in CP850, ô and ö.
    "(?<=\\p{L}{3})’(?=s\\b)|(?<=\\b[dlo]|ll|sant)’(?=\\p{L})|(?<=s)’(?!\\p{L})",
    "(?<![\\p{L}\\d])[–—](?![\\p{L}\\d])|(?<!\\p{L})[€°§£©·«»…]+(?!\\p{L})|[®™](?!\\p{L})",
  ].join("|"),
  "giu",
);
/** Where case tells: a dash or a fixed space between words, and quotation marks in pairs. */
const SURE_BY_CASE =
  /[–—\u00A0](?=[\p{Lu}\d])|(?<!\p{L})\u00A0|(?<!\p{L})(?:“([^“”\n]{1,200})”|‘([^‘’\n]{1,200})’|„([^„“\n]{1,200})“)(?!\p{L})/gu;
/** Other scripts turn into runs of accented letters, and Mac Roman's marks into capitals inside a word. */
const NEVER = /[À-ÿ]{3}|(?<=\p{Ll})[À-Þ]/u;

/** The offset of the first character of `text`, decoded as Windows-1252, that may have been meant as another; or -1. */
export function firstDoubtfulCharacter(text: string): number {
  const blanked = text
    .replace(SURE, (sure) => (/\p{Lu}/u.test(sure) ? "A" : "a").repeat(sure.length))
    .replace(SURE_BY_CASE, (sure) => (sure.length === 1 ? " " : ` ${sure.slice(1, -1)} `));
  const offsets = [blanked.search(/[\x80-\uFFFF]/), text.search(NEVER)].filter((offset) => offset >= 0);
  return offsets.length > 0 ? Math.min(...offsets) : -1;
}
