// A seeded article has no XML until its package is downloaded, so what DeepGreen would read is taken from the model.
import {
  affiliationText,
  displayName,
  type Identifier,
  idsOfType,
  issnsOf,
  type Metadata,
  type Person,
} from "../../model/metadata.js";
import type { PackageFacts } from "../../model/notification.js";
import type { Policy } from "../../model/policy.js";

const typed = (type: string, ids: string[]): Identifier[] => ids.map((id) => ({ type, id }));

function authorOf(person: Person): Person {
  const { name, identifier, affiliations = [] } = person;
  const institutions = affiliations.flatMap((affiliation) => affiliation.identifier ?? []);
  const rors = idsOfType(institutions, "ror").map((id) => id.toLowerCase().replace(/^.*ror\.org\//, ""));
  const ids = [
    ...typed("orcid", idsOfType(identifier, "orcid")),
    ...typed("ringgold", idsOfType(institutions, "ringgold")),
    ...typed("ror", rors),
  ];
  return {
    name: { fullname: displayName(person), firstname: name?.firstname, surname: name?.surname },
    affiliations: [{ raw: affiliations.map(affiliationText).join("; ") }],
    identifier: ids.length > 0 ? ids : undefined,
  };
}

export function seededMetadata(source: Metadata): Metadata {
  const { journal = {}, article = {}, author = [], accepted_date, publication_date, history_date, embargo } = source;
  const { title, start_page, end_page, identifier = [], subject } = article;
  return {
    journal: { title: journal.title, volume: journal.volume, issue: journal.issue, publisher: journal.publisher },
    article: { title, start_page, end_page, identifier: [...typed("issn", issnsOf(source)), ...identifier], subject },
    author: author.filter(({ name }) => name).map(authorOf),
    accepted_date,
    publication_date,
    history_date,
    embargo,
  };
}

export function seededFacts(source: Metadata): PackageFacts {
  const everyone = [...(source.author ?? []), ...(source.contributor ?? [])];
  const emails = everyone.flatMap(({ identifier }) => idsOfType(identifier, "email"));
  return {
    issns: issnsOf(source),
    year: Number(source.publication_date?.year),
    licence: source.license_ref?.[0],
    people: [...everyone.map(authorOf), { identifier: typed("email", emails) }],
    // Its package would convert, but a seed's recipients must stay as they were released.
    hasElectronicMonth: true,
    seeded: true,
  };
}

/** Varies a seeded deposit as the live service's are varied. Each choice has a digit of `dice` to itself. */
export const likeLive: Policy["restyle"] = (arrival, dice, routedBy) => {
  const { submission, article } = arrival;
  if (!article) return arrival;
  const inTen = (chances: number, digit: number): boolean => Math.floor(dice / 10 ** digit) % 10 < chances;
  const { journal, author, license_ref } = article.metadata;
  // An ORCID as a URL does not match a repository's bare one.
  const asUrl = (one: Identifier): Identifier =>
    one.type === "orcid" && !routedBy.includes(one.id) ? { type: "orcid", id: `https://orcid.org/${one.id}` } : one;
  const metadata: Metadata = {
    ...article.metadata,
    journal: inTen(7, 0) ? { ...journal, identifier: journal?.identifier?.slice(0, 1) } : journal,
    author: inTen(8, 1) ? author?.map((person) => ({ ...person, identifier: person.identifier?.map(asUrl) })) : author,
  };
  const sent = {
    ...submission,
    event: inTen(8, 2) ? undefined : submission.event,
    metadata: inTen(7, 3) ? { license_ref } : {},
  };
  return { ...arrival, submission: sent, article: { ...article, metadata } };
};
