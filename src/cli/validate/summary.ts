import { authorAffiliations, authorIds, grantNumbers } from "../../matching/clues.js";
import { affiliationText, displayName, doiOf, issnsOf, type Metadata } from "../../model/metadata.js";
import type { Outcome } from "../../rehearsal/rehearse.js";
import { counted } from "../../text/phrases.js";

/** A label, and the text beside it. */
export type Row = [label: string, text: string];

type Maybe = string | false | undefined;

const WIDTH = 100;

const present = (parts: Maybe[]): string[] => parts.filter((part): part is string => Boolean(part));
const joined = (parts: Maybe[], separator = ", "): string => present(parts).join(separator);

export function clip(text: string, most = WIDTH): string {
  if (text.length <= most) return text.replace(/\s+/g, " ");
  const characters = Array.from(text.slice(0, 4 * most).replace(/\s+/g, " "));
  return characters.length > most ? `${characters.slice(0, most - 1).join("")}…` : characters.join("");
}

/** As many of the items as fit on a line, and the number of the rest. */
export function someOf(items: string[], width = WIDTH): string {
  const shown: string[] = [];
  let length = 0;
  for (const item of items) {
    if (shown.length > 0 && length + item.length > width - 12) break;
    length += item.length + ", ".length;
    shown.push(clip(item, width));
  }
  return shown.join(", ") + (shown.length < items.length ? ` and ${items.length - shown.length} more` : "");
}

/** A row for each of the first few texts, with the label on the first. */
function rowsOf(label: string, texts: string[], most: number): Row[] {
  const shown = texts.length > most + 1 ? [...texts.slice(0, most), `and ${texts.length - most} more`] : texts;
  return shown.map((text, index) => [index === 0 ? label : "", text]);
}

function sizeText(bytes: number): string {
  if (bytes < 1000) return `${bytes} B`;
  return bytes < 999_500 ? `${Math.round(bytes / 1000)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

function articleRows(metadata: Metadata): Row[] {
  const { article = {}, journal = {}, publication_date: published = {}, accepted_date: accepted } = metadata;
  const doi = doiOf(metadata);
  const issns = issnsOf(metadata);
  const date = published.date ?? joined([published.year, published.month, published.day], "-");
  const place = [journal.volume && `volume ${journal.volume}`, journal.issue && `issue ${journal.issue}`];
  return [
    ["Title", clip(article.title ?? "none", 2 * WIDTH)],
    [
      "Article",
      clip(joined([doi ? `DOI ${doi}` : "no DOI", article.type, article.version && `version ${article.version}`])),
    ],
    ["Journal", clip(joined([journal.title, ...place, issns.length > 0 && `ISSN ${issns.join(" and ")}`]), 2 * WIDTH)],
    ["Publisher", someOf(journal.publisher ?? [])],
    ["Dates", clip(joined([accepted && `accepted ${accepted}`, date && `published ${date}`]))],
  ];
}

/** The values on which routing turns. */
function routingRows(metadata: Metadata): Row[] {
  const { author: authors = [] } = metadata;
  const distinct = (values: string[]): string[] => [...new Set(present(values))];
  const unaffiliated = authors.filter((author) => !author.affiliations).length;
  const names = someOf(authors.map((author) => displayName(author) ?? "(no name)"));
  const count = authors.length > 1 ? `${authors.length}: ` : "";
  const lack = unaffiliated > 0 ? ` (${unaffiliated} with no affiliation)` : "";
  const lines = distinct(authorAffiliations(metadata).map(affiliationText)).map((text) => clip(text));
  return [
    ["Authors", `${names ? count + names : "none"}${lack}`],
    ...rowsOf("Affiliations", lines, 3),
    ["E-mail", someOf(distinct(authorIds(metadata, "email")))],
    ["ORCIDs", someOf(distinct(authorIds(metadata, "orcid")))],
    ["Grants", someOf(distinct(grantNumbers(metadata)))],
  ];
}

export function metadataRows({ metadata, files, article }: Outcome): Row[] {
  const { license_ref: licences = [], embargo: { start, end, duration } = {} } = metadata;
  const others = files.filter(({ name }) => name !== article).map(({ name, size }) => `${name} (${sizeText(size)})`);
  const rows: Row[] = [
    ...articleRows(metadata),
    ...routingRows(metadata),
    ["Licence", someOf(present(licences.map(({ url, title, type }) => url ?? title ?? type)))],
    ["Embargo", clip(joined([duration && `${duration} months`, start && `from ${start}`, end && `until ${end}`], " "))],
    ["Package", someOf(present([article && `${article} (the article)`, ...others]))],
  ];
  return rows.filter(([, text]) => text);
}

const PARAMETERS: Record<string, string> = {
  name_variants: "name",
  domains: "domain",
  postcodes: "postcode",
  grants: "grant",
  orcids: "ORCID",
  emails: "e-mail address",
  org_ids: "organisation id",
};

function reasonText({ parameter, value, found }: Outcome["repositories"][number]["reasons"][number]): string {
  if (parameter === "match_all") return "  it takes everything";
  // In a long affiliation, the part that matched is the part to show.
  const start = found.length > 70 ? Math.max(0, found.toLowerCase().indexOf(value.toLowerCase()) - 20) : 0;
  const where = found === value ? "" : ` matches "${start > 0 ? "…" : ""}${clip(found.slice(start), 70)}"`;
  return `  its ${PARAMETERS[parameter] ?? parameter} "${clip(value)}"${where}`;
}

export function destinationRows({ repositories, notes }: Outcome, mostReasons: number): Row[] {
  const texts = repositories.flatMap(({ id, organisation, reasons }) => {
    const distinct = new Map(reasons.toReversed().map((reason) => [`${reason.parameter} ${reason.value}`, reason]));
    const why = [...distinct.values()].reverse().map(reasonText);
    const rest = why.length > mostReasons ? [`  and ${counted(why.length - mostReasons, "more reason")}`] : [];
    return [
      organisation ? `${id} (${organisation}), because` : `${id}, because`,
      ...why.slice(0, mostReasons),
      ...rest,
    ];
  });
  const lines = texts.length > 0 ? [...texts, ...notes] : [`nobody. ${notes[0] ?? ""}`, ...notes.slice(1)];
  return rowsOf("Goes to", lines, Infinity);
}
