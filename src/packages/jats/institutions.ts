/** How the words for kinds of institution, and their parts, begin in the languages that addresses are most often in. */
const KINDS = [
  "univ uniw institu istitut instytut coll[eè]g colegio school ecole escuela escola scuola polyte polite",
  "facult fakult faculd facolt d[eé]part[ae]?ment dipartiment dept\\b division unit\\b group\\b",
  "acad[eé]m akadem accadem observato museum laborat lab\\b cent(er|re|ro)s?\\b research\\b",
  "h[oô]s?pital ospedal infirmar cl[ií]nic foundation funda[cç] fondazion council consejo ministr agency society",
  "corporation company inc\\b ltd\\b gmbh\\b cnrs\\b inserm\\b csic\\b infn\\b",
];
const INSTITUTION = new RegExp(
  `\\b(${KINDS.join(" ").replaceAll(" ", "|")})|école|hochschule|klinik|krankenhaus|zentrum|universit`,
  "i",
);

/** A street's name: the word before "Road", all that follows "Rue", or a word that ends in "weg". "St" may be a saint. */
const STREET =
  /(?<!\S)\S{1,40} (street|st(?!\.? \p{L}{3})|road|rd|avenue|ave|lane|drive|way|blvd|boulevard|parkway|park|place|square|walk|box)\b|\b(rue|rua|via|viale|calle|avenida|avenue de|av\.) .{0,60}|(?<!\S)\S{0,40}(straße|strasse|str\.|platz|weg|allee|laan|straat|gatan|vägen|vej)(?!\p{L})/giu;

/** Whether a phrase between commas is the name of an institution, or of part of one. "University Road" is not. */
export function namesInstitution(phrase: string): boolean {
  return INSTITUTION.test(phrase) && INSTITUTION.test(phrase.replace(STREET, ""));
}

/** A line of an address, without any institution that it names. What is left then counts only if it reads as a street. */
export function streetIn(line: string): string {
  const phrases = line.split(/[,;] /);
  if (!phrases.some(namesInstitution)) return line;
  return phrases.filter((phrase) => !namesInstitution(phrase) && phrase.search(STREET) >= 0).join(", ");
}
