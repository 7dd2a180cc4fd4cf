import { InputError } from "../../model/errors.js";
import { mergeMetadata, type Pairing, pairUp } from "../../model/merge.js";
import type { Metadata } from "../../model/metadata.js";
import { prune } from "../../model/prune.js";
import { conflictsBetween, sameInstitution, sameLicence, samePerson } from "../../validation/conflicts.js";

function unite<T>(json: T[] | undefined, jats: T[] | undefined, pairing: Pairing<T>): T[] {
  const { pairs, rest } = pairUp(json ?? [], jats ?? [], pairing);
  return [...pairs.map(([entry, partner]) => ({ ...partner, ...entry })), ...rest];
}

/** JSON and JATS as the real Publications Router puts them together. It throws if they contradict each other. */
export function mergeAsDeployed(json: Metadata, jats: Metadata): Metadata {
  const conflicts = conflictsBetween(json, jats);
  if (conflicts.length > 0) throw new InputError(conflicts);
  const merged: Metadata = {
    ...mergeMetadata(json, jats, {
      people: samePerson,
      affiliations: sameInstitution(json, jats),
      funding: {
        keys: ({ grant_numbers, identifier = [] }) =>
          grant_numbers ? identifier.map(({ id }) => `${id} ${grant_numbers.toSorted()}`) : [],
      },
    }),
    publication_status: jats.publication_status ?? json.publication_status,
    publication_date: { ...jats.publication_date, ...json.publication_date },
    history_date: unite(json.history_date, jats.history_date, { keys: (one) => [`${one.date_type} ${one.date}`] }),
    license_ref: unite(json.license_ref, jats.license_ref, sameLicence),
  };
  return prune(merged) ?? {};
}
