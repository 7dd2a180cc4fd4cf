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
  /** 0 if the connection was dropped. */
  status: number;
  /** What was wrong with the answer, beyond its status. */
  flaw?: "cut short" | "dropped" | "an HTML page";
  /** Of a package or a notification that was served whole. */
  digest?: string;
  retryAfter?: number;
  /** The router's reason for refusing it. */
  error?: string;
  listing?: Listing;
  sent: Sent[];
}

export const hasFailed = ({ status, flaw }: Visit): boolean => status >= 400 || flaw !== undefined;

/** A failure that the same request might not meet a moment later. */
export const isPassing = ({ status, flaw }: Visit): boolean => status === 429 || status >= 500 || flaw !== undefined;

/** How many notifications the router took. */
export const acceptedIn = (visits: Visit[]): number =>
  visits.flatMap(({ kind, sent }) => (kind === "validate" ? [] : sent)).filter((one) => one.accepted !== false).length;

export interface Retry {
  failure: Visit;
  retry: Visit;
  /** In milliseconds. */
  wait: number;
}

const sameContent = (a: Visit, b: Visit): boolean =>
  b.sent.every(({ fingerprint, zipBytes }, index) => zipBytes === 0 || fingerprint === a.sent[index]?.fingerprint);

/** The passing failures that were tried again. A request that was already on its way is not a retry. */
export const retriesIn = (visits: Visit[]): Retry[] =>
  visits.filter(isPassing).flatMap((failure) => {
    const retry = visits
      .slice(failure.number)
      .find((one) => one.asked >= failure.answered && one.target === failure.target && sameContent(failure, one));
    return retry ? { failure, retry, wait: retry.asked - failure.answered } : [];
  });
