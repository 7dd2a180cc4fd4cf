import { canonicalOrgId } from "../../matching/org-id.js";
import { PhraseFinder, type Test } from "../../matching/phrase-finder.js";
import { collapseSpaces, hasWholeWords, hostOf, isWithin } from "../../matching/words.js";
import type { MatchParameters } from "../../model/config.js";
import { InputError } from "../../model/errors.js";
import { quote } from "../../model/violations.js";
import { fieldFault } from "../../validation/remark.js";

const OWNER = "(our|institution(al)?|organi[sz]ation(al)?)?";

/** Each list, with the CSV headings that name it: in lower case, and without spaces or punctuation. */
const LISTS = {
  name_variants: `${OWNER}(names?)?variants?(names?)?`,
  domains: `${OWNER}(email|web|internet)?domains?(names?)?`,
  postcodes: `${OWNER}(uk)?post(al)?codes?`,
  grants: `${OWNER}grants?(numbers?|nos?|ids?|identifiers?|codes?|ref(erence)?s?)?`,
  orcids: "(our|authors?)?orcids?(ids?|identifiers?|numbers?)?",
  emails: "(our|authors?)?emails?(address(es)?)?",
  org_ids: "(org|institution(al)?|organi[sz]ation(al)?)(ids?|identifiers?)|identifiers?",
} as const;

export type ListName = keyof typeof LISTS;

export const listNames = Object.keys(LISTS) as ListName[];

const HEADINGS = listNames.map((name) => ({ name, pattern: new RegExp(`^(${LISTS[name]})\\d?$`) }));
const HARMLESS_REMARK = /\((optional|required|list|one per (line|row|cell))\)/;

/** A heading is understood whole: "Excluded Domains" and "Notes on domains" name no list. */
export function listForHeading(heading: string): ListName | undefined {
  const letters = heading
    .toLowerCase()
    .replace(HARMLESS_REMARK, "")
    .replace(/[\s_.:*'’()-]/g, "");
  return HEADINGS.find(({ pattern }) => pattern.test(letters))?.name;
}

function orgId(text: string): string {
  const id = canonicalOrgId(text);
  if (id) return id;
  const advice = "Write each as TYPE:value, where TYPE is ROR, GRID, ISNI, CROSSREF or RINGGOLD.";
  throw new InputError(fieldFault("org_ids", `has ${quote(text)}. ${advice}`));
}

const unsorted = (values: string[], tidy: (text: string) => string): string[] =>
  [...new Set(values.filter((value) => value.trim()).map(tidy))].filter(Boolean);
const distinct: typeof unsorted = (values, tidy) => unsorted(values, tidy).sort();

/** The values that none of `parts` makes needless. Only a part that a value contains, and is not, can. */
function uncovered(values: string[], parts: string[], test: Test): string[] {
  const kept = new Set(values);
  new PhraseFinder(parts).search(values, {
    test,
    isWanted: (value, part) => value.length > part.length && kept.has(value),
    found: (value) => kept.delete(value),
  });
  return [...kept];
}

/** Shortest first, and without any that a shorter one makes needless. */
function shortestOnly(values: string[], covers: Test): string[] {
  return uncovered(values, values, covers).sort((a, b) => a.length - b.length);
}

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
  const keptDomains = domains && shortestOnly(unsorted(domains, hostOf), isWithin);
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
