import {
  type Affiliation,
  affiliationText,
  displayName,
  type Funding,
  type Identifier,
  idsOfType,
  type Metadata,
  type Person,
} from "./metadata.js";
import { normalise } from "./normalise.js";
import { prune } from "./prune.js";

/** How to tell that two entries of a list are the same thing. */
export interface Pairing<T> {
  /** Entries that share a key are a pair, unless both have ids. */
  keys(entry: T): string[];
  /** Entries that both have some are a pair only if they share one. */
  ids?(entry: T): string[];
}

const fold = (text = ""): string => normalise(text).toLowerCase();
const bareOrcid = (person: Person): string | undefined => idsOfType(person.identifier, "orcid")[0]?.slice(-19);
const identifierKey = ({ type, id }: Identifier): string => fold(`${type}:${id}`);

const samePerson: Pairing<Person> = {
  keys: (person) => [displayName(person), person.name?.fullname].filter(Boolean).map(fold),
  // Namesakes are told apart by their ORCIDs.
  ids: (person) => [bareOrcid(person)].filter(Boolean).map(fold),
};
const samePlace: Pairing<Affiliation> = { keys: (one) => [affiliationText(one), one.org].filter(Boolean).map(fold) };
const sameFunder: Pairing<Funding> = {
  keys: ({ name, identifier = [] }) => [...identifier.map(identifierKey), ...(name ? [fold(name)] : [])],
};

const labelled = (kind: string, keys: string[]): string[] => keys.map((key) => `${kind} ${key}`);

/** Each entry of `first` with its partner from `second`, if it has one, and the entries of `second` that are left. */
export function pairUp<T>(first: T[], second: T[], pairing: Pairing<T>): { pairs: [T, T | undefined][]; rest: T[] } {
  // Each entry is filed under every label by which it may be sought, so that no unfit candidate is ever looked at.
  const candidates = new Map<string, T[]>();
  for (const entry of second.toReversed()) {
    const ids = pairing.ids?.(entry) ?? [];
    const keys = pairing.keys(entry);
    const labels = [...labelled("id", ids), ...labelled("any", keys), ...labelled("bare", ids.length > 0 ? [] : keys)];
    for (const label of labels) if (!candidates.get(label)?.push(entry)) candidates.set(label, [entry]);
  }
  const rest = new Set(second);
  const takePartner = (entry: T): T | undefined => {
    const ids = pairing.ids?.(entry) ?? [];
    for (const label of [...labelled("id", ids), ...labelled(ids.length > 0 ? "bare" : "any", pairing.keys(entry))]) {
      const waiting = candidates.get(label) ?? [];
      for (let next = waiting.pop(); next; next = waiting.pop()) if (rest.delete(next)) return next;
    }
    return undefined;
  };
  return { pairs: first.map((entry) => [entry, takePartner(entry)]), rest: [...rest] };
}

export function mergeLists<T>(
  first: T[] | undefined,
  second: T[] | undefined,
  pairing: Pairing<T>,
  combine: (first: T, second: T) => T = (a, b) => ({ ...b, ...a }),
): T[] {
  const { pairs, rest } = pairUp(first ?? [], second ?? [], pairing);
  return [...pairs.map(([entry, partner]) => (partner ? combine(entry, partner) : entry)), ...rest];
}

export const union = (first: string[] = [], second: string[] = []): string[] => [...new Set([...first, ...second])];

const sameIdentifier: Pairing<Identifier> = {
  // An article has one DOI and a person one ORCID, so there the type alone makes a pair.
  keys: (entry) => [/^(doi|orcid)$/i.test(entry.type ?? "") ? fold(entry.type) : identifierKey(entry)],
};

function mergePeople(first: Person[] | undefined, second: Person[] | undefined): Person[] {
  return mergeLists(first, second, samePerson, (a, b) => ({
    ...b,
    ...a,
    name: { ...b.name, ...a.name },
    identifier: mergeLists(a.identifier, b.identifier, sameIdentifier),
    affiliations: mergeLists(a.affiliations, b.affiliations, samePlace),
  }));
}

function mergeDates(
  { publication_date: a }: Metadata,
  { publication_date: b }: Metadata,
): Metadata["publication_date"] {
  // Filling the gaps in one date from a different one would make a third, which nobody sent.
  const stated = a?.date?.slice(0, 10) ?? [a?.year, a?.month, a?.day].filter(Boolean).join("-");
  return [b?.year, b?.month, b?.day].join("-").startsWith(stated) ? { ...b, ...a } : a;
}

/** The JSON's metadata, with its gaps filled and its lists extended from the package's. */
export function mergeMetadata(json: Metadata, jats: Metadata): Metadata {
  if (Object.keys(json).length === 0) return jats;
  const merged: Metadata = {
    ...jats,
    ...json,
    journal: {
      ...jats.journal,
      ...json.journal,
      publisher: union(json.journal?.publisher, jats.journal?.publisher),
      identifier: mergeLists(json.journal?.identifier, jats.journal?.identifier, sameIdentifier),
    },
    article: {
      ...jats.article,
      ...json.article,
      subtitle: union(json.article?.subtitle, jats.article?.subtitle),
      language: union(json.article?.language, jats.article?.language),
      subject: union(json.article?.subject, jats.article?.subject),
      identifier: mergeLists(json.article?.identifier, jats.article?.identifier, sameIdentifier),
    },
    author: mergePeople(json.author, jats.author),
    contributor: mergePeople(json.contributor, jats.contributor),
    publication_date: mergeDates(json, jats),
    history_date: mergeLists(json.history_date, jats.history_date, { keys: ({ date_type }) => [fold(date_type)] }),
    license_ref: mergeLists(json.license_ref, jats.license_ref, { keys: ({ url, title }) => [fold(url ?? title)] }),
    funding: mergeLists(json.funding, jats.funding, sameFunder, (a, b) => ({
      ...b,
      ...a,
      identifier: mergeLists(a.identifier, b.identifier, sameIdentifier),
      grant_numbers: union(a.grant_numbers, b.grant_numbers),
    })),
  };
  return prune(merged) ?? {};
}
