import { authorAffiliations, grantNumbers, idsTyped } from "../../matching/clues.js";
import type { Comparison } from "../../matching/match.js";
import { hostOf, occursBetweenBoundaries } from "../../matching/words.js";
import { affiliationText, type Metadata } from "../../model/metadata.js";
import { normalise } from "../../model/normalise.js";
import { occursAsWords, strip } from "../python.js";

const fold = (text: string): string => normalise(strip(text).toLowerCase().replace(/ {2,}/g, " "), "NFD");

/** A type counts only as it is written, and repositories' types are in lower case. */
function typedIds({ author = [] }: Metadata): string[] {
  const all = author.flatMap(({ name, identifier = [] }) => [...identifier, { type: "name", id: name?.fullname }]);
  return all.filter(({ type, id }) => id && type === type?.toLowerCase()).map(({ type, id }) => `${type}:${id}`);
}

const names: Omit<Comparison, "parameter"> = {
  clues: (metadata) => authorAffiliations(metadata).map(affiliationText),
  fold,
  test: occursAsWords,
  wildcard: "ignore-affiliation",
};

const domains: Omit<Comparison, "parameter"> = {
  clues: idsTyped("email"),
  fold: (text) => fold(text.split("@")[1] ?? hostOf(text)),
  test: (host, domain) => host.endsWith(domain) || domain.endsWith(host),
  eitherWay: true,
};

const otherThanNames: Comparison[] = [
  { parameter: "domains", ...domains },
  { parameter: "orcids", clues: idsTyped("orcid"), fold },
  { parameter: "emails", clues: idsTyped("email"), fold },
  { parameter: "org_ids", clues: typedIds, fold: (text) => text.split(":").map(fold).join(":") },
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
