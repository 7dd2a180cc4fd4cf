import { authorAffiliations, britishPostcodesIn, grantNumbers, idsTyped } from "../../matching/clues.js";
import type { Comparison } from "../../matching/match.js";
import { occurs } from "../../matching/words.js";
import type { Metadata } from "../../model/metadata.js";
import { collapse, isBoundary, occursAsWords, strip } from "../python.js";

const lower = (text: string): string => collapse(text).toLowerCase();
const squeezed = (text: string): string => text.replace(/\s+/g, "").toLowerCase();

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
    clues: idsTyped("email"),
    fold: lower,
    test: (email, domain) => email.endsWith(domain) && isBoundary(email, email.length - domain.length),
  },
  { parameter: "domains", clues: texts, fold: lower, test: occursAsWords },
  {
    parameter: "name_variants",
    clues: texts,
    fold: collapse,
    test: (text, name) => occurs(text, name, (start) => isBoundary(text, start)),
  },
  { parameter: "grants", clues: grantNumbers, fold: collapse },
  { parameter: "orcids", clues: idsTyped("orcid"), fold: strip },
  { parameter: "emails", clues: idsTyped("email"), fold: lower },
];
