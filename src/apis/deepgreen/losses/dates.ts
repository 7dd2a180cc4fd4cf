import type { Loss } from "../../../model/loss.js";
import type { Metadata } from "../../../model/metadata.js";
import { because } from "../causes.js";
import type { ReadDate } from "../reader/dates.js";
import type { Reading } from "../reader/reading.js";
import { mediumOf } from "../records/values.js";

/** A date on which the server fails is reported as that, and not as dropped. */
const fails = (date: ReadDate | undefined): boolean => Boolean(date?.emptyPart ?? date?.unreadable);

const fate = (name: string, date: string, read: ReadDate | undefined): string =>
  `The ${name}, ${date}, will be ${read?.time ? `given as ${read.time.slice(0, 10)}` : "left out"}`;

export function historyLosses({ sources: { good, file }, dates }: Reading, json: Metadata): Loss[] {
  const kinds = [
    { type: "accepted", name: "date of acceptance", read: dates.accepted, sent: json.accepted_date },
    { type: "received", name: "date of submission", read: dates.received, sent: json.history_date },
  ];
  return kinds.flatMap(({ type, name, read, sent }): Loss[] => {
    const entry = good.metadata.history_date?.find(({ date_type }) => date_type === type);
    if (!entry?.date || sent || fails(read) || read?.time?.startsWith(entry.date)) return [];
    const line = (read?.element ?? good.sources?.get(entry))?.line;
    const why = because(read ? "date-parts" : "date-not-in-history");
    return [{ what: "date", ...why, effect: `${fate(name, entry.date, read)}.`, file: file.name, line }];
  });
}

export function publicationDateLosses({ sources, dates: { published: read } }: Reading, json: Metadata): Loss[] {
  const { good, file, europePmc } = sources;
  const stated = good.metadata.publication_date;
  if (!stated?.year || europePmc.publication_date || fails(read)) return [];
  const date = [stated.year, stated.month, stated.day].filter(Boolean).join("-");
  const element = good.sources?.get(stated);
  const isMisread = read !== undefined && (!read.time || read.element === element);
  const loss = {
    what: "date",
    ...because(isMisread ? "date-parts" : read ? "print-date-preferred" : "pub-date-type"),
    file: file.name,
    line: (isMisread ? read.element : element)?.line,
  } as const;
  if (!read?.time) {
    const effect = `The publication date, ${date}, will not be read, and without it no repository receives this.`;
    return [{ ...loss, effect, unseen: good.metadata }];
  }
  // Which of an article's dates is the publication date is a matter of taste, unless print displaces the online one.
  const isDisplaced = stated.publication_format === "electronic" && mediumOf(read.element) === "p";
  if (json.publication_date || read.time.startsWith(date) || !(isMisread || isDisplaced)) return [];
  return [{ ...loss, effect: `${fate("publication date", date, read)}.` }];
}
