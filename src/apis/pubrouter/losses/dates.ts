import type { JatsArticle } from "../../../model/jats-article.js";
import type { Loss } from "../../../model/loss.js";
import type { Metadata, PublicationDate } from "../../../model/metadata.js";
import type { XmlElement } from "../../../packages/xml/element.js";
import { shortened, sourceOf } from "../../compare-readings.js";
import { dateIn, dateTypeOf, PUBLICATION_TYPES } from "../reading/dates.js";
import { type Cause, lossBy } from "./causes.js";

const textOf = ({ date, year, month }: PublicationDate = {}): string => date ?? [year, month].filter(Boolean).join("-");

function whyUnread(element: XmlElement, date: string): Cause | undefined {
  if (!dateTypeOf(element)) return "date-without-type";
  return (dateIn(element) ?? "").length < date.length ? "date-not-in-parts" : undefined;
}

function publicationLoss(good: JatsArticle, kept: Metadata): Loss | undefined {
  const element = sourceOf(good, good.metadata.publication_date);
  if (!element) return undefined;
  const [written, read] = [textOf(good.metadata.publication_date), textOf(kept.publication_date)];
  const isCandidate = PUBLICATION_TYPES.includes(dateTypeOf(element));
  const isDisplaced =
    good.metadata.publication_date?.publication_format === "electronic" &&
    kept.publication_date?.publication_format === "print" &&
    !read.startsWith(written) &&
    !isCandidate;
  if (read.length >= written.length && !isDisplaced) return undefined;
  const byType = isDisplaced ? "print-date-preferred" : "date-not-of-publication";
  const cause = whyUnread(element, written) ?? (isCandidate ? "date-only-in-history" : byType);
  const effect = `The date of publication, ${written}, will ${read ? `be given as ${read}` : "be left out"}.`;
  return lossBy(cause, { what: "date", effect, line: element.line });
}

/** The file's dates that `kept`, the notification as it will be stored, lacks or has only in part. */
export function dateLosses(good: JatsArticle, kept: Metadata, json: Metadata): Loss[] {
  const published = publicationLoss(good, kept);
  const publicationElement = sourceOf(good, good.metadata.publication_date);
  const dates = new Set((kept.history_date ?? []).map(({ date_type, date }) => `${date_type} ${date}`));
  const events = (good.metadata.history_date ?? []).flatMap((event) => {
    const { date_type: type = "", date = "" } = event;
    const element = sourceOf(good, event);
    const isKept = dates.has(`${type} ${date}`) || (type === "accepted" && json.accepted_date);
    const cause = element && element !== publicationElement && !isKept && whyUnread(element, date);
    if (!cause) return [];
    const read = dateTypeOf(element) && dateIn(element);
    const effect = `The ${shortened(type)} date, ${date}, will ${read ? `be cut to ${read}` : "be left out"}.`;
    return lossBy(cause, { what: "date", effect, line: element.line });
  });
  return published ? [published, ...events] : events;
}
