import { claimsSuccess, hasCrashed, howItEnded, type Run } from "../run.js";
import { hasFailed, isPassing } from "../visit.js";
import { type Finding, some } from "./finding.js";
import { askedFor, failedDownloads, failedPages, odditiesOf, pagesOf, undownloaded, unlisted } from "./owed.js";

/** Work is not held against a client that gave up openly when let down. A stop or a crash is a finding of its own. */
function isExcused(run: Run): boolean {
  if (run.stopped || hasCrashed(run)) return true;
  return run.exit !== 0 && (run.scenario.mayGiveUp === true || run.visits.some(isPassing));
}

export const neverListed: Finding = {
  id: "notifications-never-listed",
  says: "A client lists every notification in the range that it asks for.",
  advice:
    "Keep `since` fixed and ask for the next page until one is short or empty; on v4, send the last id as `since_id`. " +
    "Do not move `since` past the last time seen, count pages from the first `total`, or stop at an expired package.",
  find(run) {
    const missing = unlisted(run);
    const isLie = claimsSuccess(run) && failedPages(run).length > 0;
    if (missing.length === 0 || isExcused(run) || isLie) return undefined;
    const count = `${missing.length} of ${askedFor(run).length} notifications`;
    return {
      actual: `No page that it fetched held ${count}: ${some(missing)}. It ${howItEnded(run)}.`,
      visits: [...pagesOf(run), ...run.visits.filter(hasFailed)],
    };
  },
};

export const packagesSkipped: Finding = {
  id: "packages-skipped",
  says: "A client that downloads packages gets one for each notification that it lists and that has one.",
  advice:
    "Handle each notification by itself, so that an expired package or a missing field does not end the run. Send " +
    "the key with each download. Do not pass over a DOI that comes again: it may be a correction. If the client " +
    "remembers ids, keep its state in FAKEROUTER_TEMP_DIR.",
  find(run) {
    const reported = new Set(claimsSuccess(run) ? failedDownloads(run).map(({ id }) => id) : []);
    const missing = undownloaded(run).filter((id) => !reported.has(id));
    if (missing.length === 0 || isExcused(run)) return undefined;
    const downloads = run.visits.filter(({ kind }) => kind === "download");
    const page = pagesOf(run).find(({ listing }) => listing?.ids.includes(missing[0] as string));
    return {
      actual: `It listed ${some(missing)}, but got no package for ${missing.length > 1 ? "them" : "it"}. It ${howItEnded(run)}.`,
      visits: [page ?? [], downloads.filter(hasFailed), downloads.slice(-1)].flat(),
      faults: odditiesOf(run, missing),
    };
  },
};
