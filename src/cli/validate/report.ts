import type { Rehearsal } from "../../rehearsal/rehearse.js";
import { plain } from "../plain.js";
import type { Cause } from "./causes.js";
import type { Search } from "./find-deposits.js";

export interface Totals {
  /** Of the requests, each made of one file or a pair. */
  passed: number;
  failed: number;
  /** Of the notifications in them. */
  accepted: number;
  routed: number;
}

/** What is known once every deposit has been tried. */
export interface Ending extends Search {
  totals: Totals;
  causes: Cause[];
  /** How many deposits would lose something. */
  lossy: number;
}

/** Gives the text to print. */
export interface Report {
  result(rehearsal: Rehearsal): string;
  end(ending: Ending): string;
}

/** Names the files that could not be read, which count for more in the exit code than those that failed. */
export function conclude(unreadable: Search["unreadable"], { failed }: Totals): void {
  for (const { file, reason } of unreadable) console.error(plain(`fakerouter: ${file} was not examined: ${reason}.`));
  process.exitCode = unreadable.length > 0 ? 2 : Number(failed > 0);
}
