import type { Call } from "./call.js";
import type { Sent } from "./sent.js";

/** What a page of a feed held, and the range that the router took the request to mean. */
export interface Listing {
  ids: string[];
  total: number;
  since: number;
  until: number;
}

/** A request and its answer. Times are milliseconds from the start of the run. */
export interface Visit extends Call {
  /** Counts from 1, in order of answer. */
  number: number;
  asked: number;
  answered: number;
  /** Made to the other origin. */
  elsewhere: boolean;
  /** Where a request to the other origin had the key, such as "the URL". */
  keyIn?: string;
  status: number;
  truncated: boolean;
  retryAfter?: number;
  /** The router's reason for refusing it. */
  error?: string;
  listing?: Listing;
  sent: Sent[];
}

export const hasFailed = ({ status, truncated }: Visit): boolean => status >= 400 || truncated;

/** A failure that the same request might not meet a moment later. */
export const isPassing = ({ status, truncated }: Visit): boolean => status === 429 || status >= 500 || truncated;
