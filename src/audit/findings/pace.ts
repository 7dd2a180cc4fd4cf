import { triesUntilLetThrough } from "../run.js";
import { hasFailed, isPassing, retriesIn, type Visit } from "../visit.js";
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

export const noBackOff: Finding = {
  id: "no-back-off",
  says: "A client waits before it tries again, and for at least as long as `Retry-After` says.",
  advice: "Sleep before each retry: for `Retry-After` seconds if there is one, or else a time that doubles each try.",
  find({ scenario, visits }) {
    // A strike asks for as little waiting as it can, so other scenarios judge the pace.
    const retries = scenario.strike ? [] : retriesIn(visits).filter(({ failure }) => !failure.flaw);
    for (const { failure, retry, wait } of retries) {
      const { status, retryAfter = 0 } = failure;
      if (wait < retryAfter * 1000 - LEEWAY_MS) {
        const actual = `The ${status} said to wait ${retryAfter} s. It tried again after ${seconds(wait)}.`;
        return { actual, visits: [failure, retry] };
      }
      const second = retries.find((one) => one.failure === retry);
      if (second && wait + second.wait < HASTY_MS) {
        const actual = `After a ${status} it tried twice more, and waited ${seconds(wait + second.wait)} in all.`;
        return { actual, visits: [failure, retry, second.retry] };
      }
    }
    return undefined;
  },
};

export const neverGivesUp: Finding = {
  id: "never-gives-up",
  level: "should",
  says: "A client limits its tries of a request that keeps failing.",
  advice: "If it has a limit, lower that or its waits for the audit, or raise --timeout.",
  find(run) {
    const tries = triesUntilLetThrough(run);
    if (tries.length === 0) return undefined;
    const actual = `It had tried ${tries.length} times in ${seconds(spanOf(tries))} when the audit let it through.`;
    return { actual, visits: tries };
  },
};
