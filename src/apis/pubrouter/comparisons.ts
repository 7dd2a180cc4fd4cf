import { authorAffiliations, authorIds, britishPostcodesIn, grantNumbers } from "../../matching/clues.js";
import type { Comparison } from "../../matching/match.js";
import { collapseSpaces, isBoundary, occurs, occursBetweenBoundaries } from "../../matching/words.js";
import type { Metadata } from "../../model/metadata.js";

const trimmed = (text: string): string => text.trim();
const lower = (text: string): string => collapseSpaces(text).toLowerCase();
const squeezed = (text: string): string => text.replace(/\s+/g, "").toLowerCase();
const emails = (metadata: Metadata): string[] => authorIds(metadata, "email");

function texts(metadata: Metadata): string[] {
  return authorAffiliations(metadata).map(
    ({ raw, org, dept, street, city, state, country }) =>
      raw ?? [org, dept, street, city, state, country].filter(Boolean).join(", "),
  );
}

/** How the real Publications Router matches, except that a setting is never run as a regular expression. */
export const realComparisons: Comparison[] = [
  {
    parameter: "org_ids",
    clues: (metadata) =>
      authorAffiliations(metadata).flatMap(({ identifier = [] }) => identifier.map(({ type, id }) => `${type}:${id}`)),
    fold: squeezed,
  },
  {
    parameter: "postcodes",
    clues: (metadata) =>
      authorAffiliations(metadata).flatMap(({ raw, postcode }) => (raw ? britishPostcodesIn(raw) : (postcode ?? []))),
    fold: squeezed,
  },
  {
    parameter: "domains",
    clues: emails,
    fold: lower,
    test: (email, domain) => email.endsWith(domain) && isBoundary(email, email.length - domain.length),
  },
  { parameter: "domains", clues: texts, fold: lower, test: occursBetweenBoundaries },
  {
    parameter: "name_variants",
    clues: texts,
    fold: collapseSpaces,
    test: (text, name) => occurs(text, name, (start) => isBoundary(text, start)),
  },
  { parameter: "grants", clues: grantNumbers, fold: trimmed },
  {
    parameter: "orcids",
    clues: ({ author = [] }) =>
      author.flatMap(({ identifier = [] }) => identifier.flatMap(({ type, id }) => (type === "orcid" && id) || [])),
    fold: trimmed,
  },
  { parameter: "emails", clues: emails, fold: lower },
];
