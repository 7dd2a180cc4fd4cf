import type { Person } from "../model/metadata.js";
import type { Submission } from "../model/notification.js";
import { kindFor, offendersAt, whereAmong } from "./fields.js";
import type { Model, Remark } from "./remark.js";

/** `starred` is an error in the documents too; `error` only on the real server. */
type Need = "starred" | "error" | "issue";

/** A member, how much it is wanted, what to add, and where JATS has it. */
type Row = [key: string, need: Need, add: string, jats?: string];

interface Presence {
  path: string;
  keys: string[];
  need: Need;
  add: string;
  onlyExtended?: true;
}

const under = (parent: string, rows: Row[]): Presence[] =>
  rows.map(([key, need, add, jats]) => {
    const path = `${parent}.${key}`;
    return { path, keys: path.split("."), need, add: jats ? `${add} (in JATS, ${jats})` : add };
  });

/** Rows for the members that only the extended model has. */
const extended: typeof under = (parent, rows) => under(parent, rows).map((one) => ({ ...one, onlyExtended: true }));

const identifiers = (parent: string, need: Need, scheme: string): Presence[] =>
  under(`${parent}.identifier`, [
    ["type", need, `the kind of identifier, such as "${scheme}"`],
    ["id", need, "the identifier itself, or remove the empty one"],
  ]);

function people(list: "author" | "contributor"): Presence[] {
  const parent = `metadata.${list}`;
  const [essential, central]: [Need, Need] = list === "author" ? ["starred", "error"] : ["error", "issue"];
  const role = list === "author" ? '"author", or "corresp" for the corresponding author' : 'a role, such as "editor"';
  const address: Row[] = [
    ["org", central, "the institution's name, apart from the rest of the address", "<institution>"],
    ["city", central, "the town or city, apart from the rest of the address", "<city>"],
    ["country", central, "the country's name, apart from the rest of the address", "<country>"],
    ["street", "issue", "the street address", "<addr-line>"],
    ["postcode", "issue", "the postcode, which repositories can match on", "<postal-code>"],
    ["identifier", "issue", "the institution's ROR, ISNI or Ringgold number", "<institution-id>"],
  ];
  return [
    ...under(parent, [
      ["type", "error", role, "contrib-type"],
      ["identifier", "issue", "the person's ORCID or e-mail address", "<contrib-id> or <email>"],
    ]),
    ...under(`${parent}.name`, [
      ["firstname", essential, "the person's given names or initials", "<given-names>"],
      ["surname", essential, "the person's family name", "<surname>"],
    ]),
    ...identifiers(parent, essential, "orcid"),
    ...extended(`${parent}.affiliations`, address),
    ...identifiers(`${parent}.affiliations`, "error", "ROR"),
  ];
}

const TABLE: Presence[] = [
  ...under("links", [["url", "error", "the link's address, or remove the link"]]),
  ...under("metadata", [
    ["journal", "starred", "the journal's title, publisher and ISSN", "<journal-meta>"],
    ["article", "starred", "the article's title, version and DOI"],
    ["author", "starred", "at least one author", '<contrib contrib-type="author">'],
    ["publication_status", "starred", '"Published" or "Accepted"', "it follows from the dates"],
    ["accepted_date", "error", "the day of acceptance, as YYYY-MM-DD", '<date date-type="accepted"> in <history>'],
    ["publication_date", "error", "the day of publication", '<pub-date date-type="pub">'],
    ["license_ref", "error", "a licence with its URL", "<ali:license_ref> in <license>"],
    ["funding", "issue", "the funders and their grants, if there were any", "<funding-group>"],
  ]),
  ...extended("metadata", [["ack", "issue", "the acknowledgements, if there are any", "<ack>"]]),
  ...under("metadata.journal", [
    ["title", "starred", "the journal's name", "<journal-title>"],
    ["publisher", "starred", "the name of the firm that publishes the journal", "<publisher-name>"],
    ["identifier", "starred", "the journal's ISSN", "<issn>"],
    ["volume", "error", "the volume's number", "<volume>"],
    ["issue", "issue", "the issue's number, if there is one", "<issue>"],
  ]),
  ...identifiers("metadata.journal", "starred", "eissn"),
  ...under("metadata.article", [
    ["title", "starred", "the article's title", "<article-title>"],
    [
      "version",
      "starred",
      "the article's version: VoR for the published article, AM for the accepted manuscript, or P (proof), CVoR (corrected) or EVoR (enhanced)",
      "<article-version>",
    ],
    ["identifier", "starred", "the article's DOI", '<article-id pub-id-type="doi">'],
    ["language", "error", 'a language code, such as "en"', "xml:lang on <article>"],
    ["type", "issue", 'the kind of article, such as "research-article"', "article-type on <article>"],
    ["abstract", "issue", "the abstract, if there is one", "<abstract>"],
    ["subject", "issue", "some keywords", "<kwd-group>"],
  ]),
  ...identifiers("metadata.article", "starred", "doi"),
  ...people("author"),
  ...extended("metadata.author", [
    ["affiliations", "starred", "where each author works", '<xref ref-type="aff"> for each <aff>'],
  ]),
  ...extended("metadata.author.affiliations", [
    ["dept", "issue", "the department, if there is one", '<institution content-type="dept">'],
    ["country_code", "issue", 'the country\'s two letters, such as "GB"', '<country country="GB">'],
  ]),
  ...people("contributor"),
  ...under("metadata.publication_date", [
    ["date", "error", "the full date of publication, as YYYY-MM-DD", "a <pub-date> with <day>, <month> and <year>"],
    ["year", "error", "the year of publication, as YYYY", "<year> in <pub-date>"],
    ["month", "error", "the month of publication, as MM", "<month> in <pub-date>"],
    ["day", "error", "the day of publication, as DD", "<day> in <pub-date>"],
  ]),
  ...under("metadata.funding", [
    ["name", "error", "the funder's name", "the text of <funding-source>"],
    ["identifier", "issue", "the funder's DOI or ROR", "<institution-id>"],
    ["grant_numbers", "issue", "the grant numbers, which repositories can match on", "<award-id>"],
  ]),
  ...identifiers("metadata.funding", "error", "doi"),
  ...under("metadata.license_ref", [["url", "error", "the web address of the licence", "<ali:license_ref>"]]),
];

export function absence(path: string, need: Need, add: string, field = path, where = ""): Remark {
  const fault = need === "issue" ? "is desirable, but missing" : "is missing or empty";
  return {
    kind: kindFor("missing", path),
    field,
    message: `«${path}» ${fault}${where}. Add ${add}.`,
    level: need === "issue" ? "issue" : "error",
    documented: need === "starred",
  };
}

const isBlank = (value: unknown): boolean => value === undefined || (typeof value === "string" && !value.trim());

const isNameless = ({ name, organisation_name }: Person): boolean =>
  [name?.firstname, name?.surname, organisation_name].every(isBlank);

/** One remark for each field that is absent or blank, however many entries lack it. */
export function absentFields(submission: Submission, { extendedModel }: Model): Remark[] {
  const { metadata } = submission;
  const remarks: Remark[] = [];
  for (const { path, keys, need, add, onlyExtended } of TABLE) {
    const found = (!onlyExtended || extendedModel) && offendersAt(submission, keys, isBlank);
    if (found) remarks.push(absence(path, need, add, found.field, whereAmong(found, metadata)));
  }
  for (const list of ["author", "contributor"] as const) {
    const entries = [metadata[list] ?? []].flat();
    const nameless = entries.flatMap((person, index) => (person instanceof Object && isNameless(person) ? index : []));
    if (nameless.length === 0) continue;
    const field = `metadata.${list}[${nameless[0]}]`;
    const add = "«firstname» and «surname», or «organisation_name» for a group";
    const where = whereAmong({ field, count: nameless.length }, metadata);
    remarks.push(absence(`metadata.${list}.name`, list === "author" ? "starred" : "error", add, field, where));
  }
  return remarks;
}
