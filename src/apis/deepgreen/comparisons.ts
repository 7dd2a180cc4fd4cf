import { authorAffiliations, authorIds, grantNumbers } from "../../matching/clues.js";
import type { Comparison } from "../../matching/match.js";
import { collapseSpaces, hostOf, occursBetweenBoundaries } from "../../matching/words.js";
import { affiliationText, type Metadata } from "../../model/metadata.js";
import { normalise } from "../../model/normalise.js";

const fold = (text: string): string => normalise(collapseSpaces(text).toLowerCase(), "NFD");
const emails = (metadata: Metadata): string[] => authorIds(metadata, "email");

const names: Omit<Comparison, "parameter"> = {
  clues: (metadata) => authorAffiliations(metadata).map(affiliationText),
  fold,
  test: occursBetweenBoundaries,
  wildcard: "ignore-affiliation",
};

const domains: Omit<Comparison, "parameter"> = {
  clues: emails,
  fold: (text) => hostOf(fold(text)),
  test: (host, domain) => host.endsWith(domain) || domain.endsWith(host),
  eitherWay: true,
};

/** How the real DeepGreen matches. */
export const realComparisons: Comparison[] = [
  { parameter: "name_variants", ...names },
  { parameter: "domains", ...domains },
  { parameter: "orcids", clues: (metadata) => authorIds(metadata, "orcid"), fold },
  { parameter: "emails", clues: emails, fold },
  {
    parameter: "org_ids",
    clues: ({ author = [] }) =>
      author.flatMap(({ identifier = [] }) => identifier.map(({ type, id }) => `${type}:${id}`)),
    fold,
  },
  { parameter: "grants", clues: grantNumbers, fold },
];

export const exclusions: Comparison[] = [
  { parameter: "excluded_name_variants", ...names },
  { parameter: "excluded_domains", ...domains },
];
