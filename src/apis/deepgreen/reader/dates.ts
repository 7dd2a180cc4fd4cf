import { formatTime, monthNamed, parseTime } from "../../../model/time.js";
import { leadingText, type XmlElement } from "../../../packages/xml/element.js";
import { monthInWords, padded } from "../loose-date.js";
import { at, having, type Search } from "./search.js";

/** In order of preference. */
const PUBLICATION_DATES = [
  ["pub-type", "epub"],
  ["pub-type", "epub-ppub"],
  ["pub-type", "ppub"],
  ["date-type", "pub"],
] as const;

/** What becomes of a date element. With none of the optional members, it gives no date. */
export interface ReadDate {
  element: XmlElement;
  time?: string;
  /** Its parts, joined, if they make no date. */
  unreadable?: string;
  /** The month or day on which the reader crashes. */
  emptyPart?: XmlElement;
}

export type Dates = Partial<Record<"published" | "accepted" | "received", ReadDate>>;

const textAlone = (element: XmlElement): string =>
  element.asides || element.children.some((node) => typeof node !== "string") ? "" : leadingText(element);

/** The real server joins the parts with hyphens and gives them to a lenient parser, which comes to this. */
function timeOf(year: string, month: string, day: string): number | undefined {
  const [, indent, digits] = /^(\s*)(\d\d?)(?:st|nd|rd|th|[.,])?\s*$/i.exec(day) ?? [];
  if (!digits || !/^\d{4}$/.test(year)) return undefined;
  // A range of months supplies the day as well, and leaves the day to be taken for an hour.
  const [, first, last] = /^(\d\d?)-(\d\d?)$/.exec(month) ?? [];
  if (first && last) return parseTime(`${year}-${padded(first)}-${padded(last)}T${digits}:00Z`);
  const [, number, word] = /^\s*(?:(\d\d?)(?:st|nd|rd|th)?|([a-z]+))\.?\s*$/i.exec(month) ?? [];
  // Where the month runs up to its hyphen, the day must follow at once, unless a space stands for its first digit.
  const isCutOff = indent && /^(\d+|\s*[a-z]+)$/i.test(month) && !(number && /^ \d$/.test(day));
  return isCutOff ? undefined : parseTime(`${year}-${padded(number ?? monthInWords(word))}-${padded(digits)}`);
}

function readDate(element: XmlElement | undefined): ReadDate | undefined {
  if (!element) return undefined;
  const parts = ["year", "month", "day"].map((name) => at(element, name).at(-1));
  const emptyPart = parts.slice(1).find((part) => part && !textAlone(part));
  if (emptyPart) return { element, emptyPart };
  const [year = "", written = "01", day = "01"] = parts.map((part) => part && textAlone(part));
  if (year.length !== 4) return { element };
  const month = /^una/i.test(written) ? "01" : padded(monthNamed(written) || written);
  const time = timeOf(year, month, padded(day));
  return time === undefined
    ? { element, unreadable: `${year}-${month}-${padded(day)}` }
    : { element, time: formatTime(time) };
}

/** The three dates that DeepGreen looks at. If one gives nothing, no other is tried in its place. */
export function readDates(jats: Search): Dates {
  const candidates = jats.inArticle("pub-date");
  const [typed] = PUBLICATION_DATES.flatMap(([attribute, value]) => having(candidates, attribute, value));
  const published = typed ?? (candidates.length === 1 ? candidates[0] : undefined);
  const inHistory = (type: string) => readDate(having(jats.find("history/date"), "date-type", type)[0]);
  return { published: readDate(published), accepted: inHistory("accepted"), received: inHistory("received") };
}
