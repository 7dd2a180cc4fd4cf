import type { Baseline } from "./baseline.js";
import { type ApiName, apiNames } from "./dialect.js";
import { CannotCheckError } from "./errors.js";

export interface ConformanceOptions {
  /** The API's base URL, such as `https://router.example/api/v3`. No request leaves its origin. */
  baseUrl: string;
  /** By default, read from the end of `baseUrl`. */
  api?: ApiName;
  /** By default, the global `fetch`. It must not follow redirects when told not to. */
  fetch?: (url: string, init: RequestInit) => Promise<Response> | Response;
  publisherKey?: string;
  otherPublisherKey?: string;
  repositoryKey?: string;
  /** The account id that goes with `repositoryKey`. */
  repositoryId?: string;
  /** Allows downloads, which the router logs as deliveries. */
  download?: boolean;
  /** Allows test deposits, which reach real repositories. Implies `download`. */
  write?: boolean;
  /** An affiliation that routes a deposit to the repository. */
  affiliation?: string;
  /** An affiliation that routes a deposit only to other repositories. It adds one deposit. */
  otherAffiliation?: string;
  /** The ISSN of a journal that the repository may receive. */
  issn?: string;
  /** How long to wait for deposits to be routed. Default: 30,000. If given and above 0, it is a deadline too. */
  waitMs?: number;
  /** How long one request may take, body included. Default: 30,000. */
  timeoutMs?: number;
  /** How much of a response to read. Default: 64 MB. */
  maxResponseBytes?: number;
  /** The most requests a second. They are always sent one at a time. */
  rate?: number;
  /** Run only the rules that these patterns match, such as `paging` or `*.fits-spec`. */
  only?: string[];
  /** Leave out the rules that these patterns match. */
  skip?: string[];
  /** Warnings fail the run. */
  strict?: boolean;
  /** Known faults: a baseline's contents, or the name of one that ships with the suite. */
  baseline?: Baseline | "deepgreen" | "pubrouter";
  /** Told why the run is waiting. */
  onProgress?: (message: string) => void;
}

type Defaulted = "api" | "fetch" | "waitMs" | "timeoutMs" | "maxResponseBytes";

export type Settings = ConformanceOptions &
  Required<Pick<ConformanceOptions, Defaulted>> & {
    /** The documents set no time for routing, so only the operator can. */
    hasDeadline: boolean;
  };

/** What routes a deposit to the repository of a default fakerouter. */
export const defaultTarget = { repositoryId: "repository", affiliation: "University of Northwold", issn: "1111-1119" };

/** What routes a deposit to its other repository. */
const defaultOtherAffiliation = "Eastmere University";

/** The options without which some rules cannot run. */
export const flagNames = {
  publisherKey: "--publisher-key",
  otherPublisherKey: "--other-publisher-key",
  repositoryKey: "--repository-key",
  repositoryId: "--repository-id",
  download: "--download",
  write: "--write",
  otherAffiliation: "--other-affiliation",
};

export type Flag = keyof typeof flagNames;

export function settle(options: ConformanceOptions): Settings {
  const baseUrl = readBaseUrl(options.baseUrl);
  for (const name of ["waitMs", "timeoutMs", "maxResponseBytes", "rate"] as const) {
    const value = options[name];
    if (value === undefined || (Number.isFinite(value) && value > 0) || (name === "waitMs" && value === 0)) continue;
    throw new CannotCheckError(`${name} must be a number above 0, not ${value}.`);
  }
  if (options.issn && !/^\d{4}-\d{3}[\dX]$/.test(options.issn)) {
    throw new CannotCheckError(`"${options.issn}" is not an ISSN. Write it like ${defaultTarget.issn}.`);
  }
  if (options.publisherKey && options.publisherKey === options.otherPublisherKey) {
    throw new CannotCheckError("The two publisher keys are the same. Give a second account's key, or only one.");
  }
  return {
    ...options,
    baseUrl,
    api: readApi(options.api ?? /\/(v\d+)$/.exec(baseUrl)?.[1], baseUrl),
    fetch: options.fetch ?? ((url, init) => fetch(url, init)),
    download: options.download || options.write,
    otherAffiliation:
      options.otherAffiliation ??
      (options.repositoryId === defaultTarget.repositoryId ? defaultOtherAffiliation : undefined),
    waitMs: options.waitMs ?? 30_000,
    hasDeadline: Boolean(options.waitMs),
    timeoutMs: options.timeoutMs ?? 30_000,
    maxResponseBytes: options.maxResponseBytes ?? 64 * 1024 * 1024,
  };
}

// These messages do not quote the URL, because a key may have been pasted into it.
function readBaseUrl(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !/^https?:$/.test(url.protocol)) {
    throw new CannotCheckError("The base URL must be an http or https URL, such as https://router.example/api/v3.");
  }
  if (url.search || url.hash || url.username || url.password) {
    throw new CannotCheckError(
      "The base URL must have no query, fragment or password. Keys have options of their own.",
    );
  }
  return url.origin + url.pathname.replace(/\/+$/, "");
}

function readApi(name: string | undefined, baseUrl: string): ApiName {
  const api = apiNames.find((candidate) => candidate === name);
  if (api) return api;
  const problem = name ? `There are no rules for the API "${name}".` : `${baseUrl} does not say which API it is.`;
  throw new CannotCheckError(`${problem} Give a base URL that ends in /api/v1, /api/v3 or /api/v4, or use --api.`);
}
