import type { Account } from "../../model/config.js";
import { withDerivedEnd } from "../../model/embargo.js";
import type { Embargo, Metadata, PublicationDate } from "../../model/metadata.js";
import { addMonths, DAY, formatDay, parseTime } from "../../model/time.js";
import { byStart, isOpen } from "./licences.js";

const UNSPECIFIED = [
  {
    title:
      "This article is under embargo, with an unspecified post-embargo licence – please check publisher information",
  },
];
const UNDATED = [{ title: "This article is under embargo with an end date yet to be finalised" }];

export function hasEmbargo({ embargo }: Metadata, now: number): boolean {
  return Number(embargo?.duration) > 0 || (embargo?.end ?? "") > formatDay(now);
}

const running = (duration: string, start: string): Embargo => withDerivedEnd({ start, duration });

/** The day of publication, or the last day of the month or year if no more is known. */
function lastDayOf({ date, year, month, day }: PublicationDate = {}): string | undefined {
  const parts =
    date?.slice(0, 10).split("-") ?? [year, month, month && day].flatMap((part) => part?.padStart(2, "0") ?? []);
  const start = parseTime(parts.join("-"));
  if (start === undefined) return undefined;
  return formatDay(parts.length === 3 ? start : addMonths(start, parts.length === 2 ? 1 : 12) - DAY);
}

function licenceAndEmbargo(metadata: Metadata, { defaults }: Account, now: number): Partial<Metadata> {
  const { license_ref, embargo } = metadata;
  const published = lastDayOf(metadata.publication_date);
  if (license_ref) {
    const end = byStart(license_ref.filter(isOpen))[0]?.start;
    return !embargo && end ? { embargo: { end } } : {};
  }
  if (hasEmbargo(metadata, now)) {
    const duration = embargo?.end ? undefined : embargo?.duration;
    if (!duration) return { license_ref: UNSPECIFIED };
    return published ? { license_ref: UNSPECIFIED, embargo: running(duration, published) } : { license_ref: UNDATED };
  }
  if (!defaults?.licence) return {};
  if (!defaults.embargo_months) return { license_ref: [defaults.licence] };
  const duration = String(defaults.embargo_months);
  if (!published) return { license_ref: UNDATED, embargo: { end: "9999-12-31", duration } };
  const byDefault = running(duration, published);
  return { license_ref: [{ ...defaults.licence, start: byDefault.end }], embargo: byDefault };
}

/** The metadata with the licence, embargo and review status that the real server fills in. */
export function withDefaults(metadata: Metadata, publisher: Account, now: number): Metadata {
  const peer_reviewed = metadata.peer_reviewed ?? (publisher.defaults?.peer_reviewed || undefined);
  return { ...metadata, ...licenceAndEmbargo(metadata, publisher, now), peer_reviewed };
}
