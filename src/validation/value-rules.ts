import { hasClues } from "../matching/clues.js";
import type { Person } from "../model/metadata.js";
import type { Submission } from "../model/notification.js";
import { quote } from "../model/violations.js";
import { kindFor, offendersAt, whereAmong } from "./fields.js";
import { crowdedNames } from "./institution-names.js";
import { absence } from "./presence-rules.js";
import { type Model, type Remark, remark } from "./remark.js";

type Rule = (submission: Submission, model: Model) => Remark | Remark[] | false | undefined;

const error = (kind: string, field: string, fault: string): Remark => remark("error", kind, field, fault);

/** A rule that each value at a path must keep. */
function each(path: string, level: Remark["level"], wanted: string, accept: (value: string) => boolean): Rule {
  const keys = path.split(".");
  const kind = kindFor(level === "error" ? "bad" : "unusual", path);
  return (submission) => {
    const bad = offendersAt(submission, keys, (value) => value !== undefined && !accept(String(value)));
    if (!bad) return undefined;
    const message = `«${path}» is ${quote(bad.value)}${whereAmong(bad, submission.metadata)}. It should be ${wanted}.`;
    return { kind, level, field: bad.field, message };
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

const AUTHOR_TYPES = '"author" or "corresp" (in JATS, contrib-type)';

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
  each(
    "metadata.license_ref.url",
    "issue",
    "a Creative Commons or Open Government licence's own URL, if it is one of those",
    (url) => RECOGNISED_LICENCE.test(url),
  ),
  each("metadata.author.type", "error", AUTHOR_TYPES, (type) => type === "corresp" || type.includes("author")),
  each("metadata.author.type", "issue", AUTHOR_TYPES, (type) => type === "author" || !type.includes("author")),

  ({ metadata: { article } }) => {
    const dois = article?.identifier?.filter(({ type }) => type === "doi").length;
    const fault = `has ${dois || "no"} DOIs. It needs exactly one, whose type is "doi" in lower case.`;
    return dois !== undefined && dois !== 1 && error("not-one-doi", "metadata.article.identifier", fault);
  },
  ({ metadata: { article } }, model) => {
    const orNumber = model.extendedModel ? ", or the article's number as «e_num»" : "";
    const add = `the pages${orNumber} (in JATS, <fpage> and <lpage>, or <elocation-id>)`;
    return article && !article.page_range && !article.e_num && absence("metadata.article.page_range", "error", add);
  },
  ({ metadata: { article } }) =>
    (["start_page", "end_page"] as const)
      .filter((key) => article?.page_range && !article[key])
      .map((key) => absence(`metadata.article.${key}`, "issue", "that page's number")),

  ({ metadata: { author } }) =>
    author?.every(({ type }) => type !== "corresp") &&
    error(
      "no-corresponding-author",
      "metadata.author",
      'has no corresponding author. Give one the «type» "corresp" (in JATS, corresp="yes" on the <contrib>).',
    ),
  ({ metadata: { author } }) => {
    const without = author?.filter((person) => !hasOrcid(person)).length;
    if (!without) return undefined;
    if (without === author?.length) {
      const add = 'Add at least one, with the type "orcid" (in JATS, <contrib-id contrib-id-type="orcid">).';
      return error("no-orcid", "metadata.author", `has nobody with an ORCID. ${add}`);
    }
    const fault = `has no ORCID for ${without} of the ${author?.length} authors. One for each is desirable.`;
    return remark("issue", "few-orcids", "metadata.author", fault);
  },
  ({ metadata }, { extendedModel }) => extendedModel && crowdedNames(metadata),

  ({ metadata: { publication_date: published } }) =>
    DATE_PARTS.flatMap(({ key, least, most }, index) => {
      const value = published?.[key];
      const expected = published?.date?.slice(0, 10).split("-")[index];
      const path = `metadata.publication_date.${key}`;
      if (value === undefined || value === expected) return [];
      if (expected)
        return error("date-parts-differ", path, `is ${quote(value)}, but «date» has "${expected}". Write them alike.`);
      const inRange = Number(value) >= least && Number(value) <= most;
      return inRange
        ? []
        : error(kindFor("bad", path), path, `is ${quote(value)}. It should be a number from ${least} to ${most}.`);
    }),
  ({ metadata: { license_ref = [] } }) =>
    license_ref.filter(({ start }) => !start).length > 1 &&
    error(
      "undated-licences",
      "metadata.license_ref",
      "has several licences without «start». Say when each takes effect (in JATS, start_date on <ali:license_ref>).",
    ),

  ({ metadata }) =>
    !hasClues(metadata) && {
      kind: "nothing-to-route-on",
      level: "error",
      documented: true,
      field: "metadata.author",
      message: "There is nothing to route on. Add an author's affiliation, e-mail address or ORCID, or a grant number.",
    },
];

/** What is wrong with the values that a notification has. */
export function faultyValues(submission: Submission, model: Model): Remark[] {
  return RULES.flatMap((rule) => rule(submission, model) || []);
}
