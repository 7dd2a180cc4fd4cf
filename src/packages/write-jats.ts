import type { Affiliation, Funding, Identifier, Journal, Licence, Metadata, Person } from "../model/metadata.js";
import { escapeXml } from "../text/escape-xml.js";

type Attributes = Record<string, string | undefined>;

/**
 * A JATS 1.3 article that reads back to `metadata`. JATS has no place for `embargo`, `peer_reviewed`, `source_name`,
 * a licence's `version` or a second language, so these are left out.
 */
export function writeJats(metadata: Metadata): string {
  const root = {
    "xmlns:xlink": "http://www.w3.org/1999/xlink",
    "xmlns:ali": "http://www.niso.org/schemas/ali/1.0/",
    "dtd-version": "1.3",
    "article-type": metadata.article?.type,
    "xml:lang": metadata.article?.language?.[0],
  };
  const front = block("front", [journalMeta(metadata.journal ?? {}), articleMeta(metadata) || "<article-meta/>"]);
  const back = block("back", [block("ack", [leaf("p", metadata.ack)])]);
  return `<?xml version="1.0" encoding="UTF-8"?>\n${block("article", [front, back], root)}\n`;
}

function journalMeta({ title, abbrev_title, identifier = [], publisher = [] }: Journal): string {
  const isIssn = ({ type }: Identifier) => /issn/i.test(type ?? "");
  const formats = new Map([
    ["eissn", "electronic"],
    ["pissn", "print"],
  ]);
  return block("journal-meta", [
    ...identifier
      .filter((entry) => !isIssn(entry))
      .map(({ type, id }) => leaf("journal-id", id, { "journal-id-type": type })),
    block("journal-title-group", [leaf("journal-title", title), leaf("abbrev-journal-title", abbrev_title)]),
    ...identifier
      .filter(isIssn)
      .map(({ type = "", id }) => leaf("issn", id, { "publication-format": formats.get(type) })),
    block(
      "publisher",
      publisher.map((name) => leaf("publisher-name", name)),
    ),
  ]);
}

function articleMeta(metadata: Metadata): string {
  const { article = {}, journal = {}, free2read } = metadata;
  const subtitles = (article.subtitle ?? []).map((subtitle) => leaf("subtitle", subtitle));
  const { published, history } = dates(metadata);
  return block("article-meta", [
    ...(article.identifier ?? []).map(({ type, id }) => leaf("article-id", id, { "pub-id-type": type })),
    leaf("article-version", article.version, { vocab: "JAV", "article-version-type": article.version }),
    block("title-group", [leaf("article-title", article.title) || "<article-title/>", ...subtitles]),
    ...people(metadata),
    published,
    leaf("volume", journal.volume),
    leaf("issue", journal.issue),
    leaf("fpage", article.start_page),
    leaf("lpage", article.end_page),
    leaf("page-range", article.page_range),
    leaf("elocation-id", article.e_num),
    history,
    block("permissions", [
      free2read ? empty("ali:free_to_read", { start_date: free2read.start, end_date: free2read.end }) : "",
      ...(metadata.license_ref ?? []).map(licence),
    ]),
    block("abstract", [leaf("p", article.abstract)]),
    block(
      "kwd-group",
      (article.subject ?? []).map((subject) => leaf("kwd", subject)),
    ),
    block("funding-group", (metadata.funding ?? []).map(award)),
    block("counts", [article.num_pages ? empty("page-count", { count: article.num_pages }) : ""]),
  ]);
}

function people({ author = [], contributor = [] }: Metadata): string[] {
  const affIds = new Map<string, string>();
  const link = (affiliation: Affiliation) => {
    const content = affContent(affiliation);
    if (!affIds.has(content)) affIds.set(content, `aff${affIds.size + 1}`);
    return empty("xref", { "ref-type": "aff", rid: affIds.get(content) });
  };
  const contrib = (person: Person, attributes: Attributes) => {
    const { identifier = [], affiliations = [] } = person;
    const emails = identifier.filter(({ type }) => type === "email").map(({ id }) => leaf("email", id));
    const ids = identifier.filter(({ type }) => type !== "email").map(contribId);
    return block("contrib", [...ids, personName(person), ...emails, ...affiliations.map(link)], attributes);
  };
  const authors = author.map((person) =>
    contrib(person, { "contrib-type": "author", corresp: person.type === "corresp" ? "yes" : undefined }),
  );
  const others = contributor.map((person) => contrib(person, { "contrib-type": person.type ?? "contributor" }));
  const affs = [...affIds].map(([content, id]) => `<aff id="${id}">${content}</aff>`);
  return [block("contrib-group", authors), block("contrib-group", others), ...affs];
}

function contribId({ type, id }: Identifier): string {
  return leaf("contrib-id", id, { "contrib-id-type": type });
}

function personName({ name = {}, organisation_name }: Person): string {
  const parts = leaf("surname", name.surname) + leaf("given-names", name.firstname);
  if (parts) return inline("name", parts + leaf("suffix", name.suffix));
  return leaf("string-name", name.fullname) || leaf("collab", organisation_name);
}

function affContent(affiliation: Affiliation): string {
  const { raw, dept, org, street, city, state, postcode, country, country_code, identifier = [] } = affiliation;
  const parts = [
    { text: dept, xml: leaf("institution", dept, { "content-type": "dept" }) },
    { text: org, xml: leaf("institution", org) },
    { text: street, xml: leaf("addr-line", street, { "content-type": "street" }) },
    { text: city, xml: leaf("city", city) },
    { text: state, xml: leaf("state", state) },
    { text: postcode, xml: leaf("postal-code", postcode) },
    { text: country, xml: leaf("country", country, { country: country_code }) },
  ].flatMap(({ text, xml }) => (text ? [{ text, xml }] : []));
  const ids = inline("institution-wrap", identifier.map(institutionId).join(""));
  const codeAlone = country_code && !country ? empty("country", { country: country_code }) : "";
  const tagged = parts.map(({ xml }) => xml);
  if (!raw) return ids + tagged.join(", ") + codeAlone;
  // Where the line does not hold its parts, it is given a second time, as SciELO does.
  const line = tagInPlace(raw, parts) ?? tagged.join("") + leaf("institution", raw, { "content-type": "original" });
  return ids + line + codeAlone;
}

/** `line` with each part marked up where it stands, if they stand in this order with something between them. */
function tagInPlace(line: string, parts: { text: string; xml: string }[]): string | undefined {
  let xml = "";
  let done = 0;
  for (const part of parts) {
    const start = line.indexOf(part.text, done);
    const gap = line.slice(done, start);
    // A reader puts a comma between parts that have only a space between them, except beside a postcode.
    const isSeparated =
      gap === " " ? part.xml.startsWith("<postal-code>") || xml.endsWith("</postal-code>") : gap.endsWith(" ");
    if (start < 0 || (start > 0 && !isSeparated)) return undefined;
    xml += escapeXml(gap) + part.xml;
    done = start + part.text.length;
    if (!/^[ ,]?$/.test(line.charAt(done))) return undefined;
  }
  return xml + escapeXml(line.slice(done));
}

function institutionId({ type, id }: Identifier): string {
  return leaf("institution-id", id, { "institution-id-type": type });
}

function dates({ publication_date = {}, history_date = [], accepted_date }: Metadata) {
  const { publication_format, date, year, month, day, season } = publication_date;
  const when = date ?? [year, month, day].filter(Boolean).join("-");
  const type = publication_format === "electronic" ? "epub" : "ppub";
  // A typed pub-date is read into the history too, so it has a type only if the history lists it.
  const listed = publication_format && history_date.find((entry) => entry.date_type === type && entry.date === when);
  const attributes = { "date-type": listed ? "pub" : undefined, "publication-format": publication_format };
  // It is repeated in the history only to keep its place before another event of the same day.
  const events = history_date.filter((entry, index) => entry !== listed || history_date[index + 1]?.date === when);
  if (accepted_date && !events.some(({ date_type }) => date_type === "accepted")) {
    events.push({ date_type: "accepted", date: accepted_date });
  }
  return {
    published: inline("pub-date", dateParts(when, season), attributes),
    history: block(
      "history",
      events.map(({ date_type, date = "" }) => inline("date", dateParts(date), { "date-type": date_type })),
    ),
  };
}

function dateParts(date: string, season?: string): string {
  const [year, month, day] = date.split(/[-T]/);
  return leaf("day", day) + leaf("month", month) + leaf("season", season) + leaf("year", year);
}

function licence({ title, type, url, start }: Licence): string {
  const reference =
    url || start ? `${open("ali:license_ref", { start_date: start })}>${escapeXml(url ?? "")}</ali:license_ref>` : "";
  const terms = leaf("license-p", title) || (reference ? "" : "<license-p/>");
  return block("license", [reference, terms], { "license-type": type, "xlink:href": url });
}

function award({ name, identifier = [], grant_numbers = [] }: Funding): string {
  const funder = inline("institution-wrap", leaf("institution", name) + identifier.map(institutionId).join(""));
  return block("award-group", [inline("funding-source", funder), ...grant_numbers.map((id) => leaf("award-id", id))]);
}

function open(name: string, attributes: Attributes): string {
  let tag = `<${name}`;
  for (const [key, value] of Object.entries(attributes)) if (value) tag += ` ${key}="${escapeXml(value)}"`;
  return tag;
}

function empty(name: string, attributes: Attributes): string {
  return `${open(name, attributes)}/>`;
}

/** An element around markup. Like `leaf` and `block`, it gives "" when there is nothing to put inside. */
function inline(name: string, xml: string, attributes: Attributes = {}): string {
  return xml && `${open(name, attributes)}>${xml}</${name}>`;
}

function leaf(name: string, text: string | undefined, attributes?: Attributes): string {
  return inline(name, escapeXml(text ?? ""), attributes);
}

function block(name: string, children: string[], attributes?: Attributes): string {
  const lines = children.filter(Boolean).join("\n");
  return inline(name, lines && `\n  ${lines.replaceAll("\n", "\n  ")}\n`, attributes);
}
