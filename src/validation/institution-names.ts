import { authorAffiliations } from "../matching/clues.js";
import type { Metadata } from "../model/metadata.js";
import { quote } from "../model/violations.js";
import { type Remark, remark } from "./remark.js";

const FIELD = "metadata.author.affiliations.org";

/** The real server seeks these anywhere, even inside a word, so it suspects "United" and "Institute" too. */
const SUSPECT_WORDS =
  /\n|also at|building|c\/o|campus|center|centre|chair|consultant|department|dept|directorate|division|facility|faculty|floor|group|house|initiative|institute|laboratory|librar|professor|program|road|section|service d|team|unit/i;

const isSuspect = (org: string): boolean =>
  SUSPECT_WORDS.test(org) ||
  /,[^,]*,/.test(org) ||
  (/university(?!\s+college)/i.test(org) && /school|college/i.test(org));

/** A unit beside another name, as in "School of Ice, Fen University", or three names, but not "Institute of Ice". */
function isCrowded(org: string): boolean {
  const [one = "", two = "", three] = org.split(/[,;]/, 3);
  const isUnit = (part: string): boolean => /\b(department|dept|division|faculty|school|laboratory|unit)\b/i.test(part);
  if (three !== undefined) return !/\band\b|&/.test(two + three) || [one, two, three].some(isUnit);
  return two.trim() !== "" && (isUnit(one) || isUnit(two));
}

const namesIn = (metadata: Metadata): string[] => [
  ...new Set(authorAffiliations(metadata).flatMap(({ org }) => org ?? [])),
];

const issue = (kind: string, fault: string): Remark => remark("issue", kind, FIELD, fault);

function crowded(name: string, more = ""): Remark {
  const advice = "Give the institution alone there, and the rest of the address separately.";
  return issue("crowded-org", `seems to hold more than an institution's name: ${quote(name)}${more}. ${advice}`);
}

/** One remark on the institutions' names that have a department or an address in them. */
export function crowdedNames(metadata: Metadata): Remark[] {
  const [name, ...others] = namesIn(metadata).filter((org) => isSuspect(org) && isCrowded(org));
  return name ? [crowded(name, others.length > 0 ? ` (and ${others.length} more)` : "")] : [];
}

/** What the real server says instead: an issue for each name that it suspects, often wrongly, and one more. */
export function suspectedNames(metadata: Metadata): Remark[] {
  const names = namesIn(metadata).filter(isSuspect);
  if (names.length === 0) return [];
  const advice = "If that is just the institution's name, change nothing.";
  const queried = (name: string): Remark =>
    isCrowded(name)
      ? crowded(name)
      : issue("queried-org", `is ${quote(name)}, which Publications Router queries. ${advice}`);
  const why = 'Publications Router queries any that has two commas, or a word such as "Institute" or "Centre".';
  return [...names.map(queried), issue("queried-org", `should be the institution's name alone. ${why}`)];
}
