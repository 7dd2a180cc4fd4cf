import type { Metadata } from "../../../model/metadata.js";
import { monthNamed, parseTime } from "../../../model/time.js";
import { quote } from "../../../model/violations.js";
import type { XmlElement } from "../../../packages/xml/element.js";
import { along, below, type Fault, first, ownText, tagged } from "./markup.js";

type Dates = Pick<Metadata, "publication_date" | "history_date" | "accepted_date" | "publication_status">;

interface TypedDate {
  type: string;
  /** `YYYY`, `YYYY-MM` or `YYYY-MM-DD`, so that the longer is the fuller. */
  date: string;
  at: XmlElement;
}

/** Best first. */
export const PUBLICATION_TYPES = ["epub", "epub-ppub", "ppub"];
const ACCEPTED_TYPES = ["accepted", "am", "aam"];

/** Empty for a date that has no type, and that the real server therefore skips. */
export function dateTypeOf({ written }: XmlElement): string {
  const type = (written["date-type"] || written["pub-type"] || "").toLowerCase();
  if (!["pub", "published", "publication"].includes(type)) return type;
  return written["publication-format"] === "electronic" ? "epub" : "ppub";
}

/** As much of a date as the real server makes out, whether or not there is such a day. */
export function dateIn(element: XmlElement): string | undefined {
  const [year = "", month = "", day = ""] = ["year", "month", "day"].map((tag) => ownText(first(element, tag)));
  if (year.length !== 4) return undefined;
  const [mm, dd] = [String(monthNamed(month) || month).padStart(2, "0"), day.padStart(2, "0")];
  if (!/^(0[1-9]|1[0-2])$/.test(mm)) return year;
  return /^(0[1-9]|[12]\d|3[01])$/.test(dd) ? `${year}-${mm}-${dd}` : `${year}-${mm}`;
}

function typedDates(elements: XmlElement[], faults: Fault[]): TypedDate[] {
  return elements.flatMap((at) => {
    const type = dateTypeOf(at);
    const date = type && dateIn(at);
    if (!date) return [];
    if (parseTime(date) !== undefined) return { type, date, at };
    const why = `${quote(date)} is not a real date. Correct its year, month and day`;
    faults.push({ topic: "date", kind: "impossible-date", at, why });
    return [];
  });
}

/** Fullest first, and then by the order of `types`. */
function ranked(dates: TypedDate[], types: string[], byType: boolean): TypedDate[] {
  const rank = ({ type }: TypedDate): number => (byType ? types.indexOf(type) : 0);
  return dates
    .filter(({ type }) => types.includes(type))
    .sort((a, b) => b.date.length - a.date.length || rank(a) - rank(b));
}

function publicationOf(own: TypedDate[], history: TypedDate[], faults: Fault[]): TypedDate | undefined {
  const preferred = ranked(own, PUBLICATION_TYPES, true);
  const [best, next] = preferred.length > 0 ? preferred : ranked(history, PUBLICATION_TYPES, true);
  if (best && next?.type === best.type && next.date.length === best.date.length && next.date !== best.date) {
    const why = `${best.date} and ${next.date} are both the publication date. Remove one, or mark one as publication-format="electronic" and the other as "print"`;
    faults.push({ topic: "markup", kind: "rival-dates", at: next.at, why });
  }
  return best;
}

export function readDates(meta: XmlElement | undefined, faults: Fault[]): Dates {
  const own = typedDates(tagged(meta, "pub-date"), faults);
  const events = tagged(meta, "pub-history").flatMap((history) => below(history, "date", "pub-date"));
  const history = typedDates([...along(meta, "history/date"), ...events], faults);
  const all = [...own, ...history];

  const fullest = new Map<string, string>();
  for (const { type, date } of all) if (date.length > (fullest.get(type)?.length ?? 0)) fullest.set(type, date);
  const [accepted] = ranked(all, ACCEPTED_TYPES, false);
  const published = publicationOf(own, history, faults);
  const [year, month, day] = published?.date.split("-") ?? [];
  return {
    accepted_date: accepted && `${accepted.date}-01-01`.slice(0, 10),
    publication_date: published && {
      publication_format: published.type === "ppub" ? "print" : "electronic",
      date: day && published.date,
      year,
      month,
      day,
    },
    history_date: [...fullest]
      .map(([date_type, date]) => ({ date_type, date }))
      .sort((a, b) => Number(a.date > b.date) - Number(a.date < b.date)),
    publication_status: published ? "Published" : accepted && "Accepted",
  };
}
