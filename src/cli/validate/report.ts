import type { Rehearsal } from "../../rehearsal/rehearse.js";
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
