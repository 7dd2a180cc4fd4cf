import type { Rehearsal } from "../../rehearsal/rehearse.js";
import type { Search } from "./find-deposits.js";

export interface Totals {
  /** Of the requests, each made of one file or a pair. */
  passed: number;
  failed: number;
  /** Of the notifications in them. */
  accepted: number;
  routed: number;
}

/** Gives the text to print. */
export interface Report {
  result(rehearsal: Rehearsal): string;
  end(totals: Totals, search: Search): string;
}
