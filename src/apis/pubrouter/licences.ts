import type { Licence } from "../../model/metadata.js";
import { formatDay } from "../../model/time.js";

/** The last three are publishers' terms for self-archiving. */
const OPEN_URLS = [
  "creativecommons",
  "www.nationalarchives.gov.uk/doc/open-government-licence",
  "authorservices.wiley.com/author-resources/Journal-Authors/licensing/self-archiving.html",
  "doi.org/10.1002/self_archiving_license_1.0",
  "www.intellectbooks.com/self-archiving#accepted-manuscript-post-embargo",
];

export const isOpen = ({ url = "" }: Licence): boolean => OPEN_URLS.some((part) => url.includes(part));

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
