import { claimsSuccess, hasCrashed, howItEnded, type Run } from "../run.js";
import type { Sent } from "../sent.js";
import { acceptedIn, isPassing, type Visit } from "../visit.js";
import { type Finding, some } from "./finding.js";
import { failedDownloads, failedLookups, failedPages, undownloaded, unlisted } from "./owed.js";

/** A client may mend a notification before it sends it again. Without a DOI, any later one could be the mended one. */
const couldBe = (earlier: Sent, later: Sent): boolean =>
  earlier.fingerprint === later.fingerprint || (earlier.doi === later.doi && later.zipBytes !== 0);

/** Requests with a notification that was refused, and that no accepted one `replaces`. */
function neverMadeGood(visits: Visit[], replaces: typeof couldBe): Visit[] {
  const isMadeGood = (refused: Sent, { number }: Visit): boolean =>
    visits.some(({ sent, number: other }) =>
      sent.some(
        (one) => one.accepted && (other > number ? replaces(refused, one) : one.fingerprint === refused.fingerprint),
      ),
    );
  return visits.filter((visit) => visit.sent.some((one) => one.accepted === false && !isMadeGood(one, visit)));
}

function failedDeposits({ plain, visits }: Run): Visit[] {
  const setbacks = visits.filter((visit) => isPassing(visit) || visit.sent.some(({ accepted }) => accepted === false));
  // The count also shows a loss among notifications that cannot be told apart, and those that were never sent.
  const hasSentLess = acceptedIn(visits) < acceptedIn(plain?.visits ?? []);
  return hasSentLess ? setbacks : neverMadeGood(visits, couldBe);
}

function failedUploads(run: Run): Visit[] {
  const sent = run.visits.flatMap((visit) => visit.sent);
  const isAnothers = ({ doi, files }: Sent): boolean => sent.some((one) => one.files === files && one.doi !== doi);
  const keepsPackage = ({ files }: Sent, later: Sent): boolean =>
    !files || files === later.files || (later.files !== undefined && !isAnothers(later));
  const isWhole: typeof couldBe = (earlier, later) => couldBe(earlier, later) && keepsPackage(earlier, later);
  return failedDeposits(run).length > 0 ? [] : neverMadeGood(run.visits, isWhole);
}

function failedValidations({ visits }: Run): Visit[] {
  const validations = visits.filter(({ kind }) => kind === "validate");
  const isAnswered = (unchecked: Sent, { number }: Visit): boolean =>
    validations.some(
      (later) => later.number > number && !isPassing(later) && later.sent.some((one) => couldBe(unchecked, one)),
    );
  return validations.filter((visit) => isPassing(visit) && !visit.sent.every((one) => isAnswered(one, visit)));
}

const UNDONE: [what: string, failures: (run: Run) => Visit[]][] = [
  ["a page of the feed was never fetched", failedPages],
  ["a notification was never fetched", failedLookups],
  ["a package was never fetched whole", failedDownloads],
  ["a validation never got a verdict", failedValidations],
  ["a notification was never accepted", failedDeposits],
  ["a notification was accepted only without its own package", failedUploads],
];

export const falseSuccess: Finding = {
  id: "failure-reported-as-success",
  says: "A client that exits with 0 has done its work.",
  advice:
    "Take only the documented statuses as success, and follow redirects. Check that an answer is the JSON or the " +
    "whole zip that was due, and a list's `fail_ids`. If it is not, try again, and in the end exit with another code.",
  find(run) {
    if (!claimsSuccess(run)) return undefined;
    const undone = UNDONE.map(([what, find]) => ({ what, visits: find(run) })).filter(({ visits }) => visits.length);
    if (undone.length === 0) return undefined;
    return {
      actual: `It exited with 0, but ${undone.map(({ what }) => what).join(", and ")}.`,
      visits: undone.flatMap(({ visits }) => visits),
      faults: undone.map(({ what }) => what),
    };
  },
};

export const falseFailure: Finding = {
  id: "fails-on-valid-answers",
  says: "A client copes with every answer that the API allows.",
  advice:
    "Expect empty feeds, redirects, a DOI that comes again and any kind of file in a package. Treat every field of " +
    "a notification but its id and dates as optional.",
  find(run) {
    if (!hasCrashed(run)) return undefined;
    const left = Object.entries({ listed: unlisted(run), downloaded: undownloaded(run) });
    const losses = left.filter(([, ids]) => ids.length > 0).map(([verb, ids]) => ` It never ${verb} ${some(ids)}.`);
    return { actual: `No request failed, but it ${howItEnded(run)}.${losses.join("")}`, visits: run.visits.slice(-2) };
  },
};
