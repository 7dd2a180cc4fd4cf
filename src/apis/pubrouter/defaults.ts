import type { Account } from "../../model/config.js";
import { withDerivedEnd } from "../../model/embargo.js";
import type { Embargo, Metadata } from "../../model/metadata.js";
import { formatDay } from "../../model/time.js";
import { byStart, isOpen } from "./licences.js";

const PLACEHOLDER = [{ title: "Under embargo; the publisher has given no licence" }];

export function hasEmbargo({ embargo }: Metadata, now: number): boolean {
  return Number(embargo?.duration) > 0 || (embargo?.end ?? "") > formatDay(now);
}

const running = (duration: string, start: string): Embargo => withDerivedEnd({ start, duration });

function licenceAndEmbargo(metadata: Metadata, { defaults }: Account, now: number): Partial<Metadata> {
  const { license_ref, embargo } = metadata;
  const published = metadata.publication_date?.date?.slice(0, 10);
  if (license_ref) {
    const end = byStart(license_ref.filter(isOpen))[0]?.start;
    return !embargo && end ? { embargo: { end } } : {};
  }
  if (hasEmbargo(metadata, now)) {
    const duration = embargo?.end ? undefined : embargo?.duration;
    return { license_ref: PLACEHOLDER, embargo: duration && published ? running(duration, published) : embargo };
  }
  if (!defaults?.licence) return {};
  if (!defaults.embargo_months) return { license_ref: [defaults.licence] };
  const duration = String(defaults.embargo_months);
  if (!published) return { license_ref: PLACEHOLDER, embargo: { end: "9999-12-31", duration } };
  const byDefault = running(duration, published);
  return { license_ref: [{ ...defaults.licence, start: byDefault.end }], embargo: byDefault };
}

/** The metadata with the licence, embargo and review status that the real server fills in. */
export function withDefaults(metadata: Metadata, publisher: Account, now: number): Metadata {
  const peer_reviewed = metadata.peer_reviewed ?? (publisher.defaults?.peer_reviewed || undefined);
  return { ...metadata, ...licenceAndEmbargo(metadata, publisher, now), peer_reviewed };
}
