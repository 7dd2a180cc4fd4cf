import type { Metadata, PublicationDate } from "../../model/metadata.js";
import { monthNamed } from "../../model/time.js";
import { childOf, childrenOf, findAll, keyword, type XmlElement } from "../xml/element.js";
import { textOf } from "./plain-text.js";
import { doubt, type Reading, sourced } from "./reading.js";

type Dates = Pick<Metadata, "publication_date" | "history_date" | "accepted_date" | "publication_status">;

/** A date in an `event` may leave its type to the event. */
interface Dated {
  element: XmlElement;
  event?: XmlElement;
}

interface JatsDate {
  element: XmlElement;
  type: string;
  format?: string;
  /** The year, month and day, as far as they are known. */
  parts: string[];
  season: string;
  isPubDate: boolean;
}

/** In order of preference. */
const PUBLICATION_TYPES = ["epub", "epub-ppub", "ppub", "pub"];
/** The dates of the issue, which serve when the article has none of its own. */
const ISSUE_TYPES = ["collection", "ecollection", "cover", "issue", "final", "publication-year"];
/** The many names for coming out online, often ahead of an issue. */
const ONLINE = /first.?(release|pub)|online|early|advance|ahead|^aop|^web|^electronic|^e-?pub/;
/** What happens to an article before or after its publication, even if it happens online. */
const OTHER_EVENT =
  /collection|cover|issue|volume|year|final|pmc|nihms|pubmed|medline|preprint|submit|receiv|accept|revis|review|rev-|updat|correct|errat|retract|withdr|archiv|embargo|open.?access|free|licen|copyright|version|creat|modif|^a?am$/;

export function readDates(meta: XmlElement, reading: Reading): Dates {
  const { sources } = reading;
  const dated = [
    ...childrenOf(meta, "history", "pub-history").flatMap(datesWithin),
    ...childrenOf(meta, "pub-date").map((element) => ({ element })),
  ];
  const dates = dated.flatMap((one) => readDate(one, reading) ?? []);

  const byType = new Map<string, JatsDate>();
  for (const date of dates)
    if (date.type && date.parts.length > (byType.get(date.type)?.parts.length ?? 0)) byType.set(date.type, date);
  const history = [...byType.values()].flatMap(({ type, parts, element }) =>
    sourced({ date_type: type, date: parts.join("-") }, element, sources),
  );
  const accepted = (byType.get("accepted") ?? byType.get("am") ?? byType.get("aam"))?.parts.join("-");
  const published = publicationDate(dates);
  return {
    accepted_date: accepted,
    publication_date: published && sourced(asPublicationDate(published), published.element, sources)[0],
    history_date: history.sort((a, b) => Number(a.date > b.date) - Number(a.date < b.date)),
    publication_status: published ? "Published" : accepted && "Accepted",
  };
}

function asPublicationDate({ format, parts: [year, month, day], season }: JatsDate): PublicationDate {
  return { publication_format: format, date: day && `${year}-${month}-${day}`, year, month, day, season };
}

function datesWithin(history: XmlElement): Dated[] {
  return childrenOf(history, "date", "event").flatMap((entry) =>
    entry.name === "date"
      ? [{ element: entry }]
      : findAll(entry, ["date", "pub-date"]).map((element) => ({ element, event: entry })),
  );
}

function publicationDate(dates: JatsDate[]): JatsDate | undefined {
  const best = (isPubDate: boolean, rankOf: (date: JatsDate) => number) =>
    dates
      .filter((date) => date.isPubDate === isPubDate && rankOf(date) >= 0)
      .sort((a, b) => b.parts.length - a.parts.length || rankOf(a) - rankOf(b))[0];
  return (
    best(true, rankAsPublication) ??
    best(false, rankAsPublication) ??
    best(true, ({ type }) => ISSUE_TYPES.indexOf(type)) ??
    best(true, ({ type }) => (OTHER_EVENT.test(type) ? -1 : 0))
  );
}

/** Lower is better, and -1 is not a date of publication. Any that is electronic comes before one in print. */
function rankAsPublication({ type, format, isPubDate }: JatsDate): number {
  const rank = PUBLICATION_TYPES.indexOf(type);
  if (rank >= 0 || OTHER_EVENT.test(type)) return rank;
  if (format === "electronic" && (isPubDate || ONLINE.test(type))) return 0.5;
  if (format === "print" && isPubDate) return PUBLICATION_TYPES.indexOf("ppub") + 0.5;
  return isPubDate && type === "" ? PUBLICATION_TYPES.length : -1;
}

function readDate({ element, event }: Dated, reading: Reading): JatsDate | undefined {
  const isPubDate = element.name === "pub-date" && !event;
  const { type, format } = kindOf(element, event);
  const written = writtenParts(element);
  if (written.length === 0) return undefined;
  const [year = "", month, day] = written;
  // A span such as "Jan-Feb" is a season, wherever it is put.
  const span = month && /^\p{L}+\.?\s?[-–/]\s?\p{L}+\.?$/u.test(month) ? month : "";
  const parts = month && !span ? [year, monthNumber(month), ...(day ? [day.padStart(2, "0")] : [])] : [year];
  if (isReal(parts))
    return { element, type, format, parts, season: textOf(childOf(element, "season")) || span, isPubDate };
  doubt(reading, {
    kind: "impossible-date",
    message: `The ${type || "publication"} date ${written.join("-").slice(0, 60)} is not a real date, so it was left out. Correct its year, month and day.`,
    field: isPubDate ? "metadata.publication_date" : "metadata.history_date",
    line: element.line,
  });
  return undefined;
}

function kindOf(element: XmlElement, event?: XmlElement): { type: string; format?: string } {
  const pubType = keyword(element, "pub-type");
  const type = keyword(element, "date-type") || pubType || keyword(event, "event-type");
  const medium = keyword(element, "publication-format") || pubType || type;
  const format = /^(print|ppub)/.test(medium) ? "print" : ONLINE.test(medium) ? "electronic" : undefined;
  if (!/^(pub|published|publication|original-publication)$/.test(type)) return { type, format };
  return { type: format === "electronic" ? "epub" : format === "print" ? "ppub" : "pub", format };
}

/** The year, month and day from the elements, or from the ISO form where that says more. */
function writtenParts(element: XmlElement): string[] {
  const source = childOf(element, "year") ? element : (childOf(element, "string-date") ?? element);
  const [year = "", ...rest] = ["year", "month", "day"].map((name) => textOf(childOf(source, name)));
  // Some publishers write 00 for a month or day that they do not know.
  const [month, day] = rest.map((part) => (/^0*$/.test(part) ? "" : part));
  const tagged = month ? [year, month, ...(day ? [day] : [])] : year ? [year] : [];
  const iso = element.attributes["iso-8601-date"] ?? source.attributes["iso-8601-date"] ?? (year ? "" : textOf(source));
  const isoParts = /^\d{4}(-\d\d){0,2}(?=T|$)/.exec(iso)?.[0].replace(/-00.*/, "").split("-") ?? [];
  const saysMore = isoParts.length > tagged.length && isoParts[0] === year && isReal(isoParts);
  if (year && !saysMore) return tagged;
  return isoParts.length > 0 ? isoParts : partsInWords(iso.slice(0, 60));
}

/** "5 March 2024", "March 5, 2024" or "March 2024". Anything else comes back whole, to be reported. */
function partsInWords(text: string): string[] {
  const [, dayFirst, month, daySecond, year] =
    /^(?:(\d\d?) )?([a-z]{3,9})\.?,? (?:(\d\d?),? )?(\d{4})$/i.exec(text) ?? [];
  return (year ? [year, month, dayFirst ?? daySecond] : [text]).filter((part): part is string => Boolean(part));
}

function monthNumber(month: string): string {
  const named = monthNamed(month);
  return (named ? String(named) : month).padStart(2, "0");
}

function isReal([year = "", month = "01", day = "01"]: string[]): boolean {
  const date = `${year}-${month}-${day}`;
  return /^[1-9]\d{3}-\d\d-\d\d$/.test(date) && new Date(date).getUTCDate() === Number(day);
}
