import type { Finding } from "../model/errors.js";
import { pairUp } from "../model/merge.js";
import { type Identifier, idsOfType, type Metadata, type Person } from "../model/metadata.js";
import { quote } from "../model/violations.js";

/** The members among `keys` that both objects have, with different values. */
function differences<T>(path: string, json: T | undefined, jats: T | undefined, keys: (keyof T & string)[]): Finding[] {
  return keys
    .filter((key) => json?.[key] !== undefined && jats?.[key] !== undefined && json[key] !== jats[key])
    .map((key) => ({
      field: path,
      message:
        `«${path}.${key}» is ${quote(json?.[key])} in the JSON but ${quote(jats?.[key])} in the JATS. ` +
        "Make them agree, or leave it out of the JSON.",
    }));
}

function pairsBy<T>(json: T[] | undefined, jats: T[] | undefined, keys: (entry: T) => string[]): [T, T | undefined][] {
  return pairUp(json ?? [], jats ?? [], { keys }).pairs;
}

function identifierConflicts(path: string, json: Identifier[] = [], jats: Identifier[] = []): Finding[] {
  // A journal can have two plain ISSNs, so those that agree are set aside first.
  const { pairs, rest } = pairUp(json, jats, { keys: ({ type, id }) => [`${type}:${id}`] });
  const unpaired = pairs.filter(([, partner]) => !partner).map(([entry]) => entry);
  return pairsBy(unpaired, rest, ({ type = "" }) => [type]).flatMap(([a, b]) => differences(path, a, b, ["id"]));
}

export function surnameAndOrcid({ name, identifier }: Person): string[] {
  return idsOfType(identifier, "orcid").map((orcid) => `${name?.surname} ${orcid}`);
}

/** Where a deposit's JSON and its JATS contradict each other. */
export function conflictsBetween(json: Metadata, jats: Metadata): Finding[] {
  const dateKeys = ["publication_format", "date", "year", "month", "day"] as const;
  const addressKeys = ["dept", "street", "city", "state", "postcode", "country", "country_code"] as const;
  return [
    ...identifierConflicts("metadata.article.identifier", json.article?.identifier, jats.article?.identifier),
    ...identifierConflicts("metadata.journal.identifier", json.journal?.identifier, jats.journal?.identifier),
    ...differences("metadata.publication_date", json.publication_date, jats.publication_date, [...dateKeys]),
    ...pairsBy(json.license_ref, jats.license_ref, ({ url, start }) => [`${url} ${start}`]).flatMap(([a, b]) =>
      differences("metadata.license_ref", a, b, ["title", "type", "version"]),
    ),
    ...(["author", "contributor"] as const).flatMap((list) =>
      pairsBy(json[list], jats[list], surnameAndOrcid)
        .flatMap(([a, b]) => pairsBy(a.affiliations, b?.affiliations, ({ org }) => (org ? [org.toLowerCase()] : [])))
        .flatMap(([a, b]) => differences(`metadata.${list}.affiliations`, a, b, [...addressKeys])),
    ),
  ];
}
