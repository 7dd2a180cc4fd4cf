import type { Person } from "../model/metadata.js";
import { entriesOf, type Place, placesOf, whereAmong } from "./fields.js";
import type { Model, Remark } from "./remark.js";

/** `starred` is an error in the documents too; `error` only on the real server. */
type Need = "starred" | "error" | "issue";

interface Presence {
  path: string;
  need: Need;
  /** What to add. */
  add: string;
  only?: "extended";
}

const under = (parent: string, rows: [key: string, need: Need, add: string][], only?: "extended"): Presence[] =>
  rows.map(([key, need, add]) => ({ path: `${parent}.${key}`, need, add, only }));

const identifiers = (parent: string, need: Need): Presence[] =>
  under(`${parent}.identifier`, [
    ["type", need, "the scheme, such as doi or orcid"],
    ["id", need, "the value"],
  ]);

function people(list: "author" | "contributor"): Presence[] {
  const parent = `metadata.${list}`;
  const [essential, central]: Need[] = list === "author" ? ["starred", "error"] : ["error", "issue"];
  const address: [string, Need, string][] = [
    ["org", central as Need, "the institution"],
    ["city", central as Need, "the town"],
    ["country", central as Need, "it in full"],
    ["street", "issue", "the address"],
    ["postcode", "issue", "it, since repositories match on it"],
    ["identifier", "issue", "a ROR, ISNI or Ringgold number"],
  ];
  return [
    ...under(parent, [
      [
        "type",
        "error",
        list === "author" ? '"author", or "corresp" for the contact' : 'the part played, such as "editor"',
      ],
      ["identifier", "issue", "an ORCID or an e-mail address"],
    ]),
    ...under(`${parent}.name`, [
      ["firstname", essential as Need, "what comes before the family's"],
      ["surname", essential as Need, "the family's"],
    ]),
    ...identifiers(parent, essential as Need),
    ...under(`${parent}.affiliations`, address, "extended"),
    ...identifiers(`${parent}.affiliations`, "error"),
  ];
}

const TABLE: Presence[] = [
  ...under("links", [["url", "error", "the address, or remove the link"]]),
  ...under("metadata", [
    ["journal", "starred", "the journal's title, publisher and ISSN"],
    ["article", "starred", "the article's title, version and DOI"],
    ["author", "starred", "at least one"],
    ["publication_status", "starred", '"Published" or "Accepted"'],
    ["accepted_date", "error", "it as YYYY-MM-DD"],
    ["publication_date", "error", "its date, year, month and day"],
    ["license_ref", "error", "a licence with its url"],
    ["funding", "issue", "the funders and their grants, if there were any"],
  ]),
  ...under("metadata", [["ack", "issue", "the acknowledgements, if there are any"]], "extended"),
  ...under("metadata.journal", [
    ["title", "starred", "what the journal is called"],
    ["publisher", "starred", "who publishes it"],
    ["identifier", "starred", "an ISSN"],
    ["volume", "error", "its number"],
    ["issue", "issue", "its number, if there is one"],
  ]),
  ...identifiers("metadata.journal", "starred"),
  ...under("metadata.article", [
    ["title", "starred", "what the article is called"],
    ["version", "starred", "AM, P, VoR, CVoR or EVoR, in the JSON or as <article-version> in the JATS"],
    ["identifier", "starred", "the DOI"],
    ["language", "error", 'a code such as "en"'],
    ["type", "issue", 'a kind such as "research-article"'],
    ["abstract", "issue", "it as plain text"],
    ["subject", "issue", "some keywords"],
  ]),
  ...identifiers("metadata.article", "starred"),
  ...people("author"),
  ...under("metadata.author", [["affiliations", "starred", "where each author works"]], "extended"),
  ...under(
    "metadata.author.affiliations",
    [
      ["dept", "issue", "the department"],
      ["country_code", "issue", 'two letters, such as "GB"'],
    ],
    "extended",
  ),
  ...people("contributor"),
  ...under("metadata.publication_date", [
    ["date", "error", "it as YYYY-MM-DD"],
    ["year", "error", "it as YYYY"],
    ["month", "error", "it as MM"],
    ["day", "error", "it as DD"],
  ]),
  ...under("metadata.funding", [
    ["name", "error", "what the funder is called"],
    ["identifier", "issue", "the funder's DOI or ROR"],
    ["grant_numbers", "issue", "them, since repositories match on them"],
  ]),
  ...identifiers("metadata.funding", "error"),
  ...under("metadata.license_ref", [["url", "error", "the address of the terms"]]),
];

export function absence(path: string, need: Need, add: string, places: Place[]): Remark {
  const fault = need === "issue" ? "is desirable, but missing" : "is missing or empty";
  return {
    field: places[0]?.field ?? path,
    message: `«${path}» ${fault}${whereAmong(places)}. Add ${add}.`,
    level: need === "issue" ? "issue" : "error",
    documented: need === "starred",
  };
}

const isNamed = ({ name, organisation_name }: Person): boolean =>
  Boolean(name?.firstname ?? name?.surname ?? organisation_name);

/** One remark for each field that is absent from a pruned notification, however many entries lack it. */
export function absentFields(notification: unknown, { extendedModel }: Model): Remark[] {
  const remarks = TABLE.filter(({ only }) => !only || extendedModel).flatMap(({ path, need, add }) => {
    const places = placesOf(notification, path).filter(({ value }) => value === undefined);
    return places.length > 0 ? absence(path, need, add, places) : [];
  });
  for (const list of ["author", "contributor"]) {
    const nameless = placesOf(notification, `metadata.${list}`)
      .flatMap(entriesOf)
      .filter(({ value }) => value instanceof Object && !isNamed(value));
    const add = "«firstname» and «surname», or «organisation_name» for a group";
    const need = list === "author" ? "starred" : "error";
    if (nameless.length > 0) remarks.push(absence(`metadata.${list}.name`, need, add, nameless));
  }
  return remarks;
}
