import type { Licence } from "../../model/metadata.js";
import { formatDay } from "../../model/time.js";

export function isOpen({ url = "" }: Licence): boolean {
  return url.includes("creativecommons") || url.includes("www.nationalarchives.gov.uk/doc/open-government-licence");
}

export function byStart(licences: Licence[]): Licence[] {
  return licences.toSorted(({ start: a = "" }, { start: b = "" }) => Number(a > b) - Number(a < b));
}

/** The licences with `best` set on the one to rely on at the time `now`: an open one if there is any. */
export function rankLicences(licences: Licence[], now: number): (Licence & { best: boolean })[] {
  let [best] = licences;
  if (licences.length > 1) {
    const linked = byStart(licences.filter(({ url }) => url));
    const candidates = linked.some(isOpen) ? linked.filter(isOpen) : linked;
    const today = formatDay(now);
    best = candidates.findLast(({ start }) => start && start.slice(0, 10) <= today) ?? candidates[0];
  }
  return licences.map((licence) => ({ ...licence, best: licence === best }));
}
