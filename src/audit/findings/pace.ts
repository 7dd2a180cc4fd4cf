import { hasFailed, isPassing, type Visit } from "../visit.js";
import { type Finding, seconds } from "./finding.js";

/** A repeat that comes sooner than this, on average, is not a poll. */
const POLL_MS = 1000;
/** Two retries within this time have not waited. The first alone proves nothing: many libraries make it at once. */
const HASTY_MS = 100;
/** Timers may fire a little early. */
const LEEWAY_MS = 50;
const FEWEST_POLLS = 5;

const spanOf = (visits: Visit[]): number => (visits.at(-1)?.asked ?? 0) - (visits[0]?.asked ?? 0);
const isTight = (visits: Visit[]): boolean => spanOf(visits) < POLL_MS * (visits.length - 1);

function describeRepeats(visits: Visit[]): string {
  const what = visits[0]?.listing?.ids.length === 0 ? "asked for an empty page" : "made the same request";
  return `It ${what} ${visits.length} times in ${seconds(spanOf(visits))}, with no new request between`;
}

export const tightLoop: Finding = {
  id: "tight-loop",
  says: "A client stops asking when the answer stays the same.",
  advice: "End the harvest at the first empty page, whatever `total` says, and limit the tries of a failed request.",
  find({ repeats: { isLoop, longest } }) {
    return isLoop && isTight(longest) ? { actual: `${describeRepeats(longest)}.`, visits: longest } : undefined;
  },
};

export const neverEnds: Finding = {
  id: "never-ends",
  says: "A client exits when its work is done.",
  advice:
    "End the harvest at the first empty page, and give each request a time limit. If the client is a service that " +
    "polls, audit a command that makes one pass. If it is only slow, raise --timeout.",
  find({ stopped, repeats: { isLoop, longest }, visits, duration }) {
    const last = visits.at(-1);
    if (!stopped || !last || (isLoop && isTight(longest))) return undefined;
    if (longest.length >= FEWEST_POLLS) {
      return { actual: `${describeRepeats(longest)}, until it was stopped.`, visits: longest };
    }
    // After a failure, silence may be a long back-off.
    const silence = duration - last.answered;
    if (stopped !== "time" || visits.some(isPassing) || hasFailed(last) || silence < duration / 2) return undefined;
    return { actual: `It was still running ${seconds(silence)} after its last request.`, visits: [last] };
  },
};

const sameContent = (a: Visit, b: Visit): boolean =>
  b.sent.every(({ fingerprint, zipBytes }, index) => zipBytes === 0 || fingerprint === a.sent[index]?.fingerprint);

/** A request that was already on its way when the failure came is not a retry. */
function retryOf(failure: Visit | undefined, visits: Visit[]): Visit | undefined {
  if (!failure || failure.truncated || !isPassing(failure)) return undefined;
  return visits
    .slice(failure.number)
    .find((visit) => visit.asked >= failure.answered && visit.target === failure.target && sameContent(failure, visit));
}

export const noBackOff: Finding = {
  id: "no-back-off",
  says: "A client waits before it tries again, and for at least as long as `Retry-After` says.",
  advice: "Sleep before each retry: for `Retry-After` seconds if there is one, or else a time that doubles each try.",
  find({ visits }) {
    for (const failure of visits) {
      const retry = retryOf(failure, visits);
      if (!retry) continue;
      const { status, retryAfter = 0 } = failure;
      const wait = retry.asked - failure.answered;
      if (wait < retryAfter * 1000 - LEEWAY_MS) {
        const actual = `The ${status} said to wait ${retryAfter} s. It tried again after ${seconds(wait)}.`;
        return { actual, visits: [failure, retry] };
      }
      const second = retryOf(retry, visits);
      const waits = second && wait + second.asked - retry.answered;
      if (second && waits !== undefined && waits < HASTY_MS) {
        const actual = `After a ${status} it tried twice more, and waited ${seconds(waits)} in all.`;
        return { actual, visits: [failure, retry, second] };
      }
    }
    return undefined;
  },
};
