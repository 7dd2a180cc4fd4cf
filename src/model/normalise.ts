const THIRTY_MARKS = /[\p{M}\uFF9E\uFF9F]{30}(?=[\p{M}\uFF9E\uFF9F])/gu;
const GRAPHEME_JOINER = "\u034F";

/**
 * `text.normalize(form)`, for comparing. That takes time by the square of a run of combining marks, so a run that is
 * longer than any language needs is first broken up, as in Unicode's stream-safe format.
 */
export function normalise(text: string, form: "NFC" | "NFD" | "NFKC" | "NFKD" = "NFC"): string {
  if (!/[\u0080-\uFFFF]/.test(text)) return text;
  return text.replace(THIRTY_MARKS, `$&${GRAPHEME_JOINER}`).normalize(form);
}
