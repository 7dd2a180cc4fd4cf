import { type Affiliation, affiliationText, idsOfType, type Metadata } from "../model/metadata.js";

export function authorAffiliations({ author = [] }: Metadata): Affiliation[] {
  const all: Affiliation[] = [];
  for (const { affiliations = [] } of author) for (const affiliation of affiliations) all.push(affiliation);
  return all;
}

/** Each affiliation as it was written, and as its parts give it, since either may say more than the other. */
export function affiliationTexts(metadata: Metadata): string[] {
  const texts = new Set<string>();
  // Those who have an affiliation from one JATS file share its object.
  for (const { raw = "", dept, org, street, city, state, postcode, country } of new Set(authorAffiliations(metadata))) {
    texts.add(raw);
    if (dept || org || street || city || state || postcode || country)
      texts.add(affiliationText({ dept, org, street, city, state, postcode, country }));
  }
  return [...texts];
}

export function authorIds({ author = [] }: Metadata, type: string): string[] {
  return author.flatMap(({ identifier }) => idsOfType(identifier, type));
}

/** The authors' identifiers of a type that is written exactly so, which is all that the real servers see. */
export function idsTyped(wanted: string): (metadata: Metadata) => string[] {
  return ({ author = [] }) =>
    author.flatMap(({ identifier = [] }) => identifier.flatMap(({ type, id }) => (type === wanted && id) || []));
}

export function grantNumbers({ funding = [] }: Metadata): string[] {
  return funding.flatMap(({ grant_numbers = [] }) => grant_numbers);
}

/** The host names and e-mail addresses in a text. */
export function addressesIn(text: string): string[] {
  if (!/\S\.\S/.test(text)) return [];
  return text
    .split(/[^\p{L}\p{N}@._+'-]+|\.{2,}/u)
    .map((word) => word.replace(/^[.']|[.']$/g, ""))
    .filter((word) => word.includes("."));
}

export function emailsIn(text: string): string[] {
  return text.includes("@") ? addressesIn(text).filter((word) => /^[^@]+@[^@]+$/.test(word)) : [];
}

export function britishPostcodesIn(text: string): string[] {
  return text.match(/\b[A-Z]{1,2}\d[A-Z\d]?\s{0,2}\d[A-Z]{2}\b/gi) ?? [];
}

/** Whether any repository could match the notification at all. */
export function hasClues(metadata: Metadata): boolean {
  const clues = [authorAffiliations(metadata), authorIds(metadata, "email"), authorIds(metadata, "orcid")];
  return [...clues, grantNumbers(metadata)].some((list) => list.length > 0);
}
