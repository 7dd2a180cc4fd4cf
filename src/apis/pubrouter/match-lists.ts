import { forEachContainment } from "../../matching/containments.js";
import { canonicalOrgId } from "../../matching/org-id.js";
import { collapseSpaces, hasWholeWords, hostOf } from "../../matching/words.js";
import type { MatchParameters } from "../../model/config.js";
import { InputError } from "../../model/errors.js";
import { quote } from "../../model/violations.js";

/** Each list, with the word by which a CSV heading names it. */
const LISTS = {
  name_variants: "variant",
  domains: "domain",
  postcodes: "postcode",
  grants: "grant",
  orcids: "orcid",
  emails: "email",
  org_ids: "identifier",
} as const;

export type ListName = keyof typeof LISTS;

export const listNames = Object.keys(LISTS) as ListName[];

export function listForHeading(heading: string): ListName | undefined {
  const letters = heading.toLowerCase().replace(/[^a-z]/g, "");
  return listNames.find((name) => letters.includes(LISTS[name]) || letters === name.replace("_", ""));
}

function orgId(text: string): string {
  const id = canonicalOrgId(text);
  if (id) return id;
  throw new InputError({
    field: "org_ids",
    message: `«org_ids» has ${quote(text)}. Write each as TYPE:value, where TYPE is ROR, GRID, ISNI, CROSSREF or RINGGOLD.`,
  });
}

const distinct = (values: string[], tidy: (text: string) => string): string[] =>
  [...new Set(values.filter((value) => value.trim()).map(tidy))].filter(Boolean).sort();

type Covers = (value: string, part: string) => boolean;

/** The values that none of `parts` makes needless. Only a part that a value contains can. */
function uncovered(values: string[], parts: string[], covers: Covers): string[] {
  const kept = new Set(values);
  forEachContainment(values, parts, (value, part) => covers(value, part) && kept.delete(value));
  return [...kept];
}

/** Shortest first, and without any that a shorter one makes needless. */
function shortestOnly(values: string[], covers: Covers): string[] {
  return uncovered(values, values, (value, part) => value !== part && covers(value, part)).sort(
    (a, b) => a.length - b.length,
  );
}

const isWithin = (host: string, domain: string): boolean => host === domain || host.endsWith(`.${domain}`);

/** When a setting is needless beside another. */
export interface Redundancy {
  name(longer: string, shorter: string): boolean;
  email(email: string, domain: string): boolean;
}

/** Nothing is dropped unless what is left still matches it. */
const WHOLE_WORDS: Redundancy = { name: hasWholeWords, email: (email, domain) => isWithin(hostOf(email), domain) };

/** The lists in the tidy form in which they are stored. */
export function tidyLists(match: MatchParameters, needless: Redundancy = WHOLE_WORDS): MatchParameters {
  const { name_variants, domains, postcodes, grants, orcids, emails, org_ids } = match;
  const keptDomains = domains && shortestOnly(distinct(domains, hostOf), isWithin);
  const addresses = emails && distinct(emails, (email) => email.trim().toLowerCase());
  return {
    ...match,
    name_variants: name_variants && shortestOnly(distinct(name_variants, collapseSpaces), needless.name),
    domains: keptDomains,
    postcodes: postcodes && distinct(postcodes, collapseSpaces),
    grants: grants && distinct(grants, collapseSpaces),
    orcids: orcids && distinct(orcids, collapseSpaces),
    emails: addresses && uncovered(addresses, keptDomains ?? [], needless.email),
    org_ids: org_ids && distinct(org_ids, orgId),
  };
}
