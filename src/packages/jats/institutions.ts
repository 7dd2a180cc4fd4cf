const INSTITUTION =
  /\b(univ|uniw|institu|istitut|instytut|coll[eè]g|colegio|school|[eé]cole|escuela|escola|scuola|facult|fakult|faculd|facolt|d[eé]part[ae]?ment|dipartiment|dept\b|division|academ|acad[eé]m|akadem|accadem|polyte|polite|h[oô]s?pital|ospedal|infirmar|clinic|clínic|cent(er|re|ro)\b|laborat|lab\b|observato|museum|foundation|funda[cç]|fondazion|council|ministr|agency|unit\b|inc\b|ltd\b|gmbh\b)|école|hochschule|klinik|krankenhaus|zentrum|universit/i;
const STREET =
  /\b(st|street|rd|road|ave?|avenue|avenida|lane|drive|dr|way|blvd|boulevard|parkway|place|square|walk|box|rue|rua|via|viale|calle)\b\.?|stra(ß|ssen?|sse)\b|straße|str\.|(platz|weg|allee|ring|laan|straat|gatan|vägen|vej)\b/i;

/** Whether a phrase between commas is the name of an institution, or of part of one. "University Road" is not. */
export function namesInstitution(phrase: string): boolean {
  // "St" and "Dr" before a name are titles.
  return INSTITUTION.test(phrase) && !STREET.test(phrase.replace(/\b(st|dr)\b\.? (?=\p{L}{3})/giu, ""));
}

/** A line of an address, without any institution that it names. What is left then counts only if it reads as a street. */
export function streetIn(line: string): string {
  const phrases = line.split(/[,;] /);
  if (!phrases.some(namesInstitution)) return line;
  return phrases.filter((phrase) => !namesInstitution(phrase) && STREET.test(phrase)).join(", ");
}
