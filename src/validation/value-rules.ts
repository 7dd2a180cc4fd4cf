import { authorAffiliations, hasClues } from "../matching/clues.js";
import type { Person } from "../model/metadata.js";
import type { Submission } from "../model/notification.js";
import { quote } from "../model/violations.js";
import { placesOf, whereAmong } from "./fields.js";
import { absence } from "./presence-rules.js";
import type { Model, Remark } from "./remark.js";

type Rule = (submission: Submission, model: Model) => Remark | Remark[] | false | undefined;

const error = (field: string, fault: string): Remark => ({ level: "error", field, message: `«${field}» ${fault}` });
const issue = (field: string, fault: string): Remark => ({ ...error(field, fault), level: "issue" });

/** A rule that each value at a path must keep. */
function each(path: string, level: Remark["level"], wanted: string, accept: (value: string) => boolean): Rule {
  return (submission) => {
    const bad = placesOf(submission, path).filter(({ value }) => value !== undefined && !accept(String(value)));
    const [first] = bad;
    const message = `«${path}» is ${quote(first?.value)}${whereAmong(bad)}. It should be ${wanted}.`;
    return first && { level, field: first.field, message };
  };
}

const oneOf = (path: string, allowed: string[], fold = (text: string): string => text): Rule =>
  each(path, "error", `one of ${allowed.join(", ")}`, (value) => allowed.includes(fold(value)));

export const VERSIONS = ["AM", "P", "VOR", "EVOR", "CVOR", "C/EVOR"];

// The real server cuts a time to its date before it looks.
const isWholeDate = (value: string): boolean => /^\d{4}-\d\d-\d\d(T|$)/.test(value);
const hasOrcid = ({ identifier }: Person): boolean => identifier?.some(({ type }) => type === "orcid") ?? false;

const RECOGNISED_LICENCE =
  /^https?:\/\/(creativecommons\.org\/(publicdomain\/zero\/1\.0|licenses\/by(-nc)?(-nd|-sa)?\/([1-3]\.\d|4\.0))(\/|\/legalcode)?$|www\.nationalarchives\.gov\.uk\/doc\/open-government-licence)/;

const PART_OF_AN_ADDRESS =
  /\n|also at|building|c\/o|campus|center|centre|chair|consultant|department|dept|directorate|division|facility|faculty|floor|group|house|initiative|institute|laboratory|librar|professor|program|road|section|service d|team|unit/i;

function isCrowded(org: string): boolean {
  const nested = /university(?!\s+college)/i.test(org) && /school|college/i.test(org);
  return nested || org.split(",").length > 2 || PART_OF_AN_ADDRESS.test(org);
}

const DATE_PARTS = [
  { key: "year", least: 1000, most: 9999 },
  { key: "month", least: 1, most: 12 },
  { key: "day", least: 1, most: 31 },
] as const;

const RULES: Rule[] = [
  oneOf("event", ["submitted", "accepted", "published", "corrected", "revised"]),
  oneOf("metadata.article.version", VERSIONS, (text) => text.toUpperCase()),
  oneOf("metadata.publication_status", ["Published", "Accepted"]),
  oneOf("metadata.publication_date.publication_format", ["electronic", "print", "printed"]),
  each("metadata.accepted_date", "error", "a whole date, as YYYY-MM-DD", isWholeDate),
  each("metadata.license_ref.start", "error", "a whole date, as YYYY-MM-DD", isWholeDate),
  each("metadata.publication_date.date", "issue", "complete, as YYYY-MM-DD", isWholeDate),
  each("metadata.license_ref.url", "issue", "that of a Creative Commons or Open Government licence", (url) =>
    RECOGNISED_LICENCE.test(url),
  ),
  each(
    "metadata.author.type",
    "error",
    '"author" or "corresp"',
    (type) => type === "corresp" || type.includes("author"),
  ),
  each(
    "metadata.author.type",
    "issue",
    '"author" or "corresp"',
    (type) => type === "author" || !type.includes("author"),
  ),

  ({ metadata: { article } }) => {
    const dois = article?.identifier?.filter(({ type }) => type === "doi").length;
    const fault = `has ${dois} entries of type "doi". It needs exactly one, with the type in lower case.`;
    return dois !== undefined && dois !== 1 && error("metadata.article.identifier", fault);
  },
  ({ metadata: { article } }, model) => {
    const add = model.extendedModel ? "the pages, or else «e_num»" : "the pages";
    return article && !article.page_range && !article.e_num && absence("metadata.article.page_range", "error", add, []);
  },
  ({ metadata: { article } }) =>
    (["start_page", "end_page"] as const)
      .filter((key) => article?.page_range && !article[key])
      .map((key) => absence(`metadata.article.${key}`, "issue", "its number", [])),

  ({ metadata: { author } }) =>
    author?.every(({ type }) => type !== "corresp") &&
    error("metadata.author", 'has nobody of «type» "corresp". Mark the corresponding author.'),
  ({ metadata: { author } }) => {
    const without = author?.filter((person) => !hasOrcid(person)).length;
    if (!without) return undefined;
    return without === author?.length
      ? error("metadata.author", 'has nobody with an ORCID. Add at least one, with the type "orcid".')
      : issue("metadata.author", `has ${without} of ${author?.length} without an ORCID. One for each is desirable.`);
  },
  ({ metadata }, model) => {
    const path = "metadata.author.affiliations.org";
    const names = model.extendedModel ? authorAffiliations(metadata).flatMap(({ org }) => org ?? []) : [];
    const crowded = [...new Set(names)].filter(isCrowded);
    if (crowded.length === 0) return undefined;
    return [
      ...crowded.map((org) => issue(path, `seems to hold more than an institution: ${quote(org)}.`)),
      issue(path, "should hold the institution alone. Move the rest to the other members of the affiliation."),
    ];
  },

  ({ metadata: { publication_date: published } }) =>
    DATE_PARTS.flatMap(({ key, least, most }, index) => {
      const value = published?.[key];
      const expected = published?.date?.slice(0, 10).split("-")[index];
      const path = `metadata.publication_date.${key}`;
      if (value === undefined || value === expected) return [];
      if (expected) return error(path, `is ${quote(value)}, but «date» has "${expected}". Write them alike.`);
      const inRange = Number(value) >= least && Number(value) <= most;
      return inRange ? [] : error(path, `is ${quote(value)}. It should be a number from ${least} to ${most}.`);
    }),
  ({ metadata: { license_ref = [] } }) =>
    license_ref.filter(({ start }) => !start).length > 1 &&
    error("metadata.license_ref", "has several licences without «start». Say when each takes effect."),

  ({ metadata }) =>
    !hasClues(metadata) && {
      level: "error",
      documented: true,
      field: "metadata.author",
      message: "There is nothing to route on. Add an author's affiliation, e-mail address or ORCID, or a grant number.",
    },
];

/** What is wrong with the values that a pruned notification has. */
export function faultyValues(submission: Submission, model: Model): Remark[] {
  return RULES.flatMap((rule) => rule(submission, model) || []);
}
