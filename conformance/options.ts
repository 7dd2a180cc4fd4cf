import type { Baseline } from "./baseline.js";
import { type ApiName, apiNames } from "./dialect.js";
import { CannotCheckError } from "./errors.js";
import { type ProxyFor, proxiedFetch, proxyFromEnvironment, readProxy } from "./http/proxy.js";
import type { ShippedName } from "./shipped-baselines.js";

export interface ConformanceOptions {
  /** The API's base URL, such as `https://router.example/api/v3`. No key leaves its origin. */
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
  /** Headers for a gateway, each as `Name: value`. They go only to the origin of `baseUrl`, and are as secret as keys. */
  header?: string[];
  /** An http or https proxy for every request. By default, the usual variables choose one for any host but loopback. */
  proxy?: string;
  /** Other origins to which links and redirects may lead, such as `https://files.example`. They get no key or header. */
  allowOrigin?: string[];
  /** Sends only GET and HEAD. */
  readOnly?: boolean;
  /** Allows downloads, which the router logs as deliveries. */
  download?: boolean;
  /** Allows test deposits, which reach real repositories. Implies `download`. */
  write?: boolean;
  /** With `write`, allows one deposit from the other publisher's account. By default, only with the fake's own key. */
  writeAsOther?: boolean;
  /** An affiliation that routes a deposit to the repository. */
  affiliation?: string;
  /** An affiliation that routes a deposit only to other repositories. */
  otherAffiliation?: string;
  /** The account id of a repository that `otherAffiliation` matches. Its feed is read without its key. */
  otherRepositoryId?: string;
  /** The ISSN of a journal that the repository may receive. */
  issn?: string;
  /** How long to wait for deposits to be routed. Default: 30,000. If given and above 0, it is a deadline too. */
  waitMs?: number;
  /** How long one request may take, body included. Default: 30,000. */
  timeoutMs?: number;
  /** How much of a response to read. Default: 64 MB. */
  maxResponseBytes?: number;
  /** The most requests a second. */
  rate?: number;
  /** Run only the rules that these patterns match, such as `paging` or `*.fits-spec`. */
  only?: string[];
  /** Leave out the rules that these patterns match. */
  skip?: string[];
  /** A skip of a rule that these patterns match is a failure. */
  require?: string[];
  /** Warnings fail the run. */
  strict?: boolean;
  /** Known faults: a baseline's contents, or the name of one that ships with the suite. */
  baseline?: Baseline | ShippedName;
  /** Gives the report an `updatedBaseline`, which pins this run's faults. */
  updateBaseline?: boolean;
  /** Told why the run is waiting. */
  onProgress?: (message: string) => void;
}

type Defaulted = "api" | "fetch" | "waitMs" | "timeoutMs" | "maxResponseBytes" | "allowOrigin";

export type Settings = ConformanceOptions &
  Required<Pick<ConformanceOptions, Defaulted>> & {
    /** That of `baseUrl`, and the only one that is told a secret. */
    origin: string;
    /** The documents set no time for routing, so only the operator can. */
    hasDeadline: boolean;
    /** Each `header`, taken apart. */
    gatewayHeaders: [name: string, value: string][];
    proxyUrl?: URL;
    proxyFor: ProxyFor;
  };

/** What routes a deposit to the repository of a default fakerouter and to its other one, and its second publisher. */
export const defaultTarget = {
  repositoryId: "repository",
  affiliation: "University of Northwold",
  issn: "1111-1119",
  otherAffiliation: "Eastmere University",
  otherRepositoryId: "other-repository",
  otherPublisherKey: "other-publisher-key",
};

/** The options without which some rules cannot run. */
export const flagNames = {
  publisherKey: "--publisher-key",
  otherPublisherKey: "--other-publisher-key",
  repositoryKey: "--repository-key",
  repositoryId: "--repository-id",
  download: "--download",
  write: "--write",
  writeAsOther: "--write-as-other",
  otherAffiliation: "--other-affiliation",
  otherRepositoryId: "--other-repository-id",
};

export type Flag = keyof typeof flagNames;

export function settle(options: ConformanceOptions): Settings {
  const baseUrl = readBaseUrl(options.baseUrl);
  refuseMisspelt(options);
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
  for (const name of ["header", "allowOrigin", "only", "skip", "require"] as const) {
    const list: unknown = options[name] ?? [];
    if (Array.isArray(list) && list.every((one) => typeof one === "string")) continue;
    throw new CannotCheckError(`${name} must be a list of strings.`);
  }
  if (options.readOnly && options.write) {
    throw new CannotCheckError("--read-only forbids the deposits that --write asks for. Give only one of them.");
  }
  if (options.proxy && options.fetch) {
    throw new CannotCheckError("proxy has no effect on a fetch of your own. Give only one of them.");
  }
  const isFake = options.repositoryId === defaultTarget.repositoryId && options.otherAffiliation === undefined;
  const proxyUrl = options.proxy ? readProxy(options.proxy, "--proxy") : undefined;
  const proxyFor: ProxyFor = (url) => proxyUrl ?? (options.fetch ? undefined : proxyFromEnvironment(url));
  const timeoutMs = options.timeoutMs ?? 30_000;
  return {
    ...options,
    baseUrl,
    origin: new URL(baseUrl).origin,
    api: readApi(options.api ?? /\/(v\d+)$/.exec(baseUrl)?.[1], baseUrl),
    fetch: options.fetch ?? proxiedFetch(proxyFor, timeoutMs),
    proxyFor,
    proxyUrl,
    gatewayHeaders: (options.header ?? []).map(readHeader),
    allowOrigin: (options.allowOrigin ?? []).map(readOrigin),
    download: options.download || options.write,
    writeAsOther: options.writeAsOther ?? options.otherPublisherKey === defaultTarget.otherPublisherKey,
    otherAffiliation: isFake ? defaultTarget.otherAffiliation : options.otherAffiliation,
    otherRepositoryId: options.otherRepositoryId ?? (isFake ? defaultTarget.otherRepositoryId : undefined),
    waitMs: options.waitMs ?? 30_000,
    hasDeadline: Boolean(options.waitMs),
    timeoutMs,
    maxResponseBytes: options.maxResponseBytes ?? 64 * 1024 * 1024,
  };
}

/** Other unknown members are ignored, but passing over `readonly` or `requires` would silently drop a safeguard. */
function refuseMisspelt(options: ConformanceOptions): void {
  const stem = (name: string): string => name.toLowerCase().replace(/[-_]|[sd]$/g, "");
  for (const given of Object.keys(options)) {
    const meant = ["readOnly", "require", "header", "allowOrigin", "proxy"].find((name) => stem(name) === stem(given));
    if (meant && meant !== given) throw new CannotCheckError(`There is no option ${given}. Write ${meant}.`);
  }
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

function readOrigin(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url && /^https?:$/.test(url.protocol) && url.href === `${url.origin}/` && !text.includes("*")) return url.origin;
  throw new CannotCheckError(
    "--allow-origin takes one origin, with no path or wildcard, such as https://files.example.",
  );
}

/** Headers that describe a request's body or its connection. `fetch` or the rules must be the ones to set them. */
const reservedHeaders = /^(host|content-(type|length)|transfer-encoding|connection|keep-alive|upgrade|expect)$/i;

function readHeader(text: string, index: number): [string, string] {
  const [, name, value] = /^([\w!#$%&'*+.^`|~-]+):[ \t]*([!-~][\t -~]*)$/.exec(text.trim()) ?? [];
  if (!name || !value) {
    throw new CannotCheckError(`--header number ${index + 1} must be one line of ASCII, like 'X-Token: value'.`);
  }
  if (reservedHeaders.test(name)) throw new CannotCheckError(`--header cannot set ${name}, which each request sets.`);
  return [name, value];
}

function readApi(name: string | undefined, baseUrl: string): ApiName {
  const api = apiNames.find((candidate) => candidate === name);
  if (api) return api;
  const problem = name ? `There are no rules for the API "${name}".` : `${baseUrl} does not say which API it is.`;
  const endings = apiNames.map((one) => `/api/${one}`).join(" or ");
  throw new CannotCheckError(`${problem} Give a base URL that ends in ${endings}, or use --api.`);
}
