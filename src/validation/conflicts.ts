import type { Finding } from "../model/errors.js";
import { type Pairing, pairUp } from "../model/merge.js";
import {
  type Affiliation,
  type Identifier,
  idsOfType,
  type Licence,
  type Metadata,
  type Person,
} from "../model/metadata.js";
import { quote } from "../model/violations.js";
import { kindFor } from "./fields.js";

/** The members among `keys` that both objects have, with different values. */
function differences<T>(path: string, json: T | undefined, jats: T | undefined, keys: (keyof T & string)[]): Finding[] {
  return keys
    .filter((key) => json?.[key] !== undefined && jats?.[key] !== undefined && json[key] !== jats[key])
    .map((key) => ({
      kind: kindFor("conflicting", path),
      field: path,
      message:
        `«${path}.${key}» is ${quote(json?.[key])} in the JSON but ${quote(jats?.[key])} in the JATS. ` +
        "Make them agree, or leave it out of the JSON.",
    }));
}

function pairsBy<T>(json: T[] | undefined, jats: T[] | undefined, pairing: Pairing<T>): [T, T | undefined][] {
  return pairUp(json ?? [], jats ?? [], pairing).pairs;
}

export const sameIdentifier: Pairing<Identifier> = { keys: ({ type, id }) => [`${type}:${id}`] };

function identifierConflicts(path: string, json: Identifier[] = [], jats: Identifier[] = []): Finding[] {
  // A journal can have two plain ISSNs, so those that agree are set aside first.
  const { pairs, rest } = pairUp(json, jats, sameIdentifier);
  const unpaired = pairs.filter(([, partner]) => !partner).map(([entry]) => entry);
  return pairsBy(unpaired, rest, { keys: ({ type = "" }) => [type] }).flatMap(([a, b]) =>
    differences(path, a, b, ["id"]),
  );
}

export const samePerson: Pairing<Person> = {
  keys: ({ name, identifier }) =>
    idsOfType(identifier, "orcid").map((orcid) => `${name?.surname?.slice(0, 200)} ${orcid}`),
};

export const sameLicence: Pairing<Licence> = { keys: ({ url, start }) => [`${url} ${start}`] };

/** A person's affiliations are paired by `org`, and not at all if one of them lacks it. */
export function sameInstitution(...sides: Metadata[]): Pairing<Affiliation> {
  const people = sides.flatMap(({ author = [], contributor = [] }) => [...author, ...contributor]);
  const unpairable = new Set(
    people.flatMap(({ affiliations = [] }) => (affiliations.every(({ org }) => org) ? [] : affiliations)),
  );
  return { keys: (entry) => (entry.org && !unpairable.has(entry) ? [entry.org.toLowerCase()] : []) };
}

/** Where a deposit's JSON and its JATS contradict each other. */
export function conflictsBetween(json: Metadata, jats: Metadata): Finding[] {
  const dateKeys = ["publication_format", "date", "year", "month", "day"] as const;
  const addressKeys = ["dept", "street", "city", "state", "postcode", "country", "country_code"] as const;
  const institutions = sameInstitution(json, jats);
  return [
    ...identifierConflicts("metadata.article.identifier", json.article?.identifier, jats.article?.identifier),
    ...identifierConflicts("metadata.journal.identifier", json.journal?.identifier, jats.journal?.identifier),
    ...differences("metadata.publication_date", json.publication_date, jats.publication_date, [...dateKeys]),
    ...pairsBy(json.license_ref, jats.license_ref, sameLicence).flatMap(([a, b]) =>
      differences("metadata.license_ref", a, b, ["title", "type", "version"]),
    ),
    ...(["author", "contributor"] as const).flatMap((list) =>
      pairsBy(json[list], jats[list], samePerson)
        .flatMap(([a, b]) => pairsBy(a.affiliations, b?.affiliations, institutions))
        .flatMap(([a, b]) => differences(`metadata.${list}.affiliations`, a, b, [...addressKeys])),
    ),
  ];
}
