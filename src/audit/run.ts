import type { KeptFile } from "./kept-files.js";
import type { Stage } from "./stage.js";
import type { Traffic } from "./traffic.js";
import { hasFailed } from "./visit.js";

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
}

export function runOf({ scenario, account, feed }: Stage, traffic: Traffic, ending: Ending, files: KeptFile[]): Run {
  const { visits, repeats } = traffic;
  return { ...ending, scenario, account, feed, visits, repeats, files, duration: traffic.elapsed() };
}

export const claimsSuccess = ({ exit, stopped }: Run): boolean => exit === 0 && !stopped;

/** Whether it ended with an error of its own making. */
export function hasCrashed({ exit, stopped, scenario, visits }: Run): boolean {
  const hadCause = visits.some((visit) => hasFailed(visit) || (visit.kind === "list" && visit.status === 202));
  return exit !== 0 && !stopped && !scenario.mayGiveUp && !hadCause && visits.length > 0;
}

export const howItEnded = ({ exit }: Ending): string =>
  typeof exit === "number" ? `exited with ${exit}` : `was killed by ${exit}`;
