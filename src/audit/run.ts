import { examine, type KeptFile } from "./kept-files.js";
import type { Stage } from "./stage.js";
import type { Traffic } from "./traffic.js";
import { hasFailed, retriesIn, type Visit } from "./visit.js";

/** How a client's run ended. */
export interface Ending {
  /** Its exit code, or the signal that killed it. */
  exit: number | string;
  /** Why we stopped it, if we did. */
  stopped?: "loop" | "requests" | "time";
  /** The end of what it printed. */
  output?: string;
}

/** All that is known of one client in one scenario. */
export interface Run extends Ending, Pick<Stage, "scenario" | "account" | "feed">, Pick<Traffic, "visits" | "repeats"> {
  /** In milliseconds. */
  duration: number;
  files: KeptFile[];
  /** What the same client does when nothing is amiss. */
  plain?: Run;
}

export async function runOf(
  { scenario, account, feed }: Stage,
  traffic: Traffic,
  ending: Ending,
  left: Iterable<[string, Uint8Array]>,
): Promise<Run> {
  const { visits, repeats } = traffic;
  const duration = traffic.elapsed();
  const files = await examine(left, new Set(visits.map(({ digest }) => digest)));
  return { ...ending, scenario, account, feed, visits, repeats, files, duration };
}

/** The tries of a client that outlasted a failure for good, up to the one that was let through; otherwise none. */
export function triesUntilLetThrough({ scenario, visits }: Run): Visit[] {
  const retries = scenario.strike?.forGood ? retriesIn(visits) : [];
  const last = retries.find(({ retry }) => !hasFailed(retry))?.retry;
  return last ? [...retries.map(({ failure }) => failure).filter(({ target }) => target === last.target), last] : [];
}

export const claimsSuccess = ({ exit, stopped }: Run): boolean => exit === 0 && !stopped;

/** Whether it ended with an error of its own making. */
export function hasCrashed({ exit, stopped, scenario, visits }: Run): boolean {
  const hadCause = visits.some((visit) => hasFailed(visit) || (visit.kind === "list" && visit.status === 202));
  return exit !== 0 && !stopped && !scenario.mayGiveUp && !hadCause && visits.length > 0;
}

export const howItEnded = ({ exit }: Ending): string =>
  typeof exit === "number" ? `exited with ${exit}` : `was killed by ${exit}`;
