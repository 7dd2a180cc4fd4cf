import { type Affiliation, affiliationText, idsOfType, type Metadata } from "../model/metadata.js";

export function authorAffiliations({ author = [] }: Metadata): Affiliation[] {
  return author.flatMap(({ affiliations = [] }) => affiliations);
}

/** Each affiliation as it was written, and as its parts give it, since either may say more than the other. */
export function affiliationTexts(metadata: Metadata): string[] {
  // Those who have an affiliation from one JATS file share its object.
  const texts = [...new Set(authorAffiliations(metadata))].flatMap((one) => [
    one.raw,
    affiliationText({ ...one, raw: undefined }),
  ]);
  return [...new Set(texts)].filter((text) => text !== undefined);
}

export function authorIds({ author = [] }: Metadata, type: string): string[] {
  return author.flatMap(({ identifier }) => idsOfType(identifier, type));
}

export function grantNumbers({ funding = [] }: Metadata): string[] {
  return funding.flatMap(({ grant_numbers = [] }) => grant_numbers);
}

/** The host names and e-mail addresses in a text. */
export function addressesIn(text: string): string[] {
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
