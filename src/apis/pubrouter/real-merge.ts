import { InputError } from "../../model/errors.js";
import { type Pairing, pairUp } from "../../model/merge.js";
import type { Funding, Identifier, Metadata, Person } from "../../model/metadata.js";
import { conflictsBetween, sameInstitution, sameLicence, samePerson } from "../../validation/conflicts.js";

type Combine<T> = (json: T, jats: T) => T;

/** `combine` if both sides have something, and otherwise whatever there is. */
const either = <T>(json: T | undefined, jats: T | undefined, combine: Combine<T>): T | undefined =>
  json && jats ? combine(json, jats) : (json ?? jats);

const fillGaps = <T>(json: T, jats: T): T => ({ ...jats, ...json });

function unite<T>(json: T[] | undefined, jats: T[] | undefined, pairing: Pairing<T>, combine: Combine<T> = fillGaps) {
  return either(json, jats, (first, second) => {
    const { pairs, rest } = pairUp(first, second, pairing);
    return [...pairs.map(([entry, partner]) => (partner ? combine(entry, partner) : entry)), ...rest];
  });
}

const union = (json?: string[], jats?: string[]) => either(json, jats, (a, b) => [...new Set([...a, ...b])]);

const sameIdentifier: Pairing<Identifier> = { keys: ({ type, id }) => [`${type}:${id}`] };

/** The same grants and a shared identifier. Each set of grants gets a number, which is all that the keys repeat. */
function sameAward(): Pairing<Funding> {
  const numbers = new Map<string, number>();
  return {
    keys({ grant_numbers, identifier = [] }) {
      const grants = grant_numbers?.toSorted().join();
      if (!grants) return [];
      const number = numbers.get(grants) ?? numbers.size;
      numbers.set(grants, number);
      return identifier.map(({ id }) => `${number} ${id}`);
    },
  };
}

/** JSON and JATS as the real Publications Router puts them together. It throws if they contradict each other. */
export function mergeAsDeployed(json: Metadata, jats: Metadata): Metadata {
  const conflicts = conflictsBetween(json, jats);
  if (conflicts.length > 0) throw new InputError(conflicts);
  const withIds = <T extends { identifier?: Identifier[] }>(a: T, b: T): T => ({
    ...fillGaps(a, b),
    identifier: unite(a.identifier, b.identifier, sameIdentifier),
  });
  const institutions = sameInstitution(json, jats);
  const onePerson: Combine<Person> = (a, b) => ({
    ...withIds(a, b),
    affiliations: unite(a.affiliations, b.affiliations, institutions),
  });
  return {
    ...fillGaps(json, jats),
    journal: either(json.journal, jats.journal, (a, b) => ({
      ...withIds(a, b),
      publisher: union(a.publisher, b.publisher),
    })),
    article: either(json.article, jats.article, (a, b) => ({
      ...withIds(a, b),
      subtitle: union(a.subtitle, b.subtitle),
      language: union(a.language, b.language),
      subject: union(a.subject, b.subject),
    })),
    author: unite(json.author, jats.author, samePerson, onePerson),
    contributor: unite(json.contributor, jats.contributor, samePerson, onePerson),
    publication_status: jats.publication_status ?? json.publication_status,
    publication_date: either(json.publication_date, jats.publication_date, fillGaps),
    history_date: unite(json.history_date, jats.history_date, { keys: (one) => [`${one.date_type} ${one.date}`] }),
    license_ref: unite(json.license_ref, jats.license_ref, sameLicence),
    funding: unite(json.funding, jats.funding, sameAward(), withIds),
  };
}
