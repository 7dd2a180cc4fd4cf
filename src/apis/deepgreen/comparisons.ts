import { authorAffiliations, grantNumbers } from "../../matching/clues.js";
import type { Comparison } from "../../matching/match.js";
import { hostOf, occurs, occursBetweenBoundaries } from "../../matching/words.js";
import { affiliationText, type Identifier, type Metadata } from "../../model/metadata.js";
import { normalise } from "../../model/normalise.js";
import { isBoundary, strip } from "../python.js";

const fold = (text: string): string => normalise(strip(text).toLowerCase().replace(/ {2,}/g, " "), "NFD");

/** A type counts only as it is written, and repositories' types are in lower case. */
function identifiers({ author = [] }: Metadata): Identifier[] {
  const all = author.flatMap(({ name, identifier = [] }) => [...identifier, { type: "name", id: name?.fullname }]);
  return all.filter(({ type, id }) => id && type === type?.toLowerCase());
}

const idsOf =
  (wanted: string) =>
  (metadata: Metadata): string[] =>
    identifiers(metadata).flatMap(({ type, id = "" }) => (type === wanted ? id : []));

const names: Omit<Comparison, "parameter"> = {
  clues: (metadata) => authorAffiliations(metadata).map(affiliationText),
  fold,
  test: (text, name) => occurs(text, name, (start, end) => isBoundary(text, start) && isBoundary(text, end)),
  wildcard: "ignore-affiliation",
};

const domains: Omit<Comparison, "parameter"> = {
  clues: idsOf("email"),
  fold: (text) => fold(text.split("@")[1] ?? hostOf(text)),
  test: (host, domain) => host.endsWith(domain) || domain.endsWith(host),
  eitherWay: true,
};

const otherThanNames: Comparison[] = [
  { parameter: "domains", ...domains },
  { parameter: "orcids", clues: idsOf("orcid"), fold },
  { parameter: "emails", clues: idsOf("email"), fold },
  {
    parameter: "org_ids",
    clues: (metadata) => identifiers(metadata).map(({ type, id }) => `${type}:${id}`),
    fold: (text) => text.split(":").map(fold).join(":"),
  },
  { parameter: "grants", clues: grantNumbers, fold },
];

/** How the real DeepGreen matches. */
export const realComparisons: Comparison[] = [{ parameter: "name_variants", ...names }, ...otherThanNames];

/** A seed's recipients never change, and they were first worked out with an accent as a part of its word. */
export const seededComparisons: Comparison[] = [
  { parameter: "name_variants", ...names, test: occursBetweenBoundaries },
  ...otherThanNames,
];

export const exclusions: Comparison[] = [
  { parameter: "excluded_name_variants", ...names },
  { parameter: "excluded_domains", ...domains },
];
