import type { Finding } from "../../model/errors.js";
import type { Metadata } from "../../model/metadata.js";
import { monthNamed } from "../../model/time.js";
import { childOf, childrenOf, findAll, keyword, type XmlElement } from "../xml/element.js";
import { textOf } from "./plain-text.js";

type Dates = Pick<Metadata, "publication_date" | "history_date" | "accepted_date" | "publication_status">;

interface JatsDate {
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

export function readDates(meta: XmlElement | undefined, doubts: Finding[]): Dates {
  const elements = [
    ...childrenOf(meta, "history", "pub-history").flatMap(datesWithin),
    ...childrenOf(meta, "pub-date"),
  ];
  const dates = elements.flatMap((element) => readDate(element, doubts) ?? []);

  const byType = new Map<string, string>();
  for (const { type, parts } of dates) {
    const date = parts.join("-");
    if (type && date.length > (byType.get(type)?.length ?? 0)) byType.set(type, date);
  }
  const history = [...byType].map(([date_type, date]) => ({ date_type, date }));
  const accepted = byType.get("accepted") ?? byType.get("am") ?? byType.get("aam");
  const published = publicationDate(dates);
  const [year, month, day] = published?.parts ?? [];
  return {
    accepted_date: accepted,
    publication_date: {
      publication_format: published?.format,
      date: day && `${year}-${month}-${day}`,
      year,
      month,
      day,
      season: published?.season,
    },
    history_date: history.sort((a, b) => Number(a.date > b.date) - Number(a.date < b.date)),
    publication_status: published ? "Published" : accepted && "Accepted",
  };
}

/** A date in an `event` may leave its type to the event. */
function datesWithin(history: XmlElement): XmlElement[] {
  return childrenOf(history).flatMap((entry) => {
    if (entry.name !== "event") return entry.name === "date" ? [entry] : [];
    return findAll(entry, ["date", "pub-date"]).map((date) => {
      const type = date.attributes["date-type"] ?? date.attributes["pub-type"] ?? entry.attributes["event-type"];
      return { ...date, name: "date", attributes: { ...date.attributes, "date-type": type } };
    });
  });
}

function publicationDate(dates: JatsDate[]): JatsDate | undefined {
  const best = (types: string[], isPubDate: boolean) =>
    dates
      .filter((date) => date.isPubDate === isPubDate && types.includes(date.type))
      .sort((a, b) => b.parts.length - a.parts.length || types.indexOf(a.type) - types.indexOf(b.type))[0];
  return (
    best([...PUBLICATION_TYPES, "online", ""], true) ??
    best([...PUBLICATION_TYPES, "online"], false) ??
    best(ISSUE_TYPES, true)
  );
}

function readDate(element: XmlElement, doubts: Finding[]): JatsDate | undefined {
  const isPubDate = element.name === "pub-date";
  const { type, format } = kindOf(element);
  const written = writtenParts(element);
  if (written.length === 0) return undefined;
  const [year = "", month, day] = written;
  // A span such as "Jan-Feb" is a season, wherever it is put.
  const span = month && /^\p{L}+\.?\s?[-–/]\s?\p{L}+\.?$/u.test(month) ? month : "";
  const parts = month && !span ? [year, monthNumber(month), ...(day ? [day.padStart(2, "0")] : [])] : [year];
  if (isReal(parts)) return { type, format, parts, season: textOf(childOf(element, "season")) || span, isPubDate };
  doubts.push({
    message: `The ${type || "publication"} date ${written.join("-")} is not a real date, so it was left out. Correct its year, month and day.`,
    field: isPubDate ? "metadata.publication_date" : "metadata.history_date",
    line: element.line,
  });
  return undefined;
}

function kindOf(element: XmlElement): { type: string; format?: string } {
  const pubType = keyword(element, "pub-type");
  const type = keyword(element, "date-type") || pubType;
  const medium = keyword(element, "publication-format") || pubType || type;
  const format = /^(electronic|online|epub|web)/.test(medium)
    ? "electronic"
    : /^(print|ppub)/.test(medium)
      ? "print"
      : undefined;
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
  const isoParts = /^\d{4}(-\d\d){0,2}(?=T|$)/.exec(iso)?.[0].split("-") ?? [];
  if (year && (tagged.length >= isoParts.length || isoParts[0] !== year)) return tagged;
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
