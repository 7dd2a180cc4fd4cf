import { InputError } from "../../model/errors.js";
import { mergeLists, type Pairing, union } from "../../model/merge.js";
import type { Funding, Identifier, Metadata, Person } from "../../model/metadata.js";
import {
  conflictsBetween,
  sameIdentifier,
  sameInstitution,
  sameLicence,
  samePerson,
} from "../../validation/conflicts.js";
import { numbering } from "../once.js";

type Combine<T> = (json: T, jats: T) => T;

/** `combine` if both sides have something, and otherwise whatever there is. */
const either = <T>(json: T | undefined, jats: T | undefined, combine: Combine<T>): T | undefined =>
  json && jats ? combine(json, jats) : (json ?? jats);

const fillGaps = <T>(json: T, jats: T): T => ({ ...jats, ...json });

const unite = <T>(json: T[] | undefined, jats: T[] | undefined, pairing: Pairing<T>, combine?: Combine<T>) =>
  either(json, jats, (first, second) => mergeLists(first, second, pairing, combine));

/** The same grants and a shared identifier. Each set of grants gets a number, which is all that the keys repeat. */
function sameAward(): Pairing<Funding> {
  const numberOf = numbering();
  return {
    keys({ grant_numbers, identifier = [] }) {
      const grants = grant_numbers?.toSorted().join();
      if (!grants) return [];
      const number = numberOf(grants);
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
      publisher: either(a.publisher, b.publisher, union),
    })),
    article: either(json.article, jats.article, (a, b) => ({
      ...withIds(a, b),
      subtitle: either(a.subtitle, b.subtitle, union),
      language: either(a.language, b.language, union),
      subject: either(a.subject, b.subject, union),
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
