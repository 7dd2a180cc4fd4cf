import { policyOf } from "./apis/answer.js";
import { behavioursFor, quirksOn } from "./apis/quirks.js";
import { defaultConfig } from "./generated/default-config.js";
import { createApp } from "./http/app.js";
import { type Control, createControl } from "./http/control/control.js";
import type { Fake } from "./http/fake.js";
import { Faults } from "./http/faults.js";
import { Journal } from "./http/journal.js";
import { configFaults } from "./model/check-config.js";
import type { AccountConfig, Config, JournalLicence } from "./model/config.js";
import { InputError } from "./model/errors.js";
import { defaultLimits } from "./model/limits.js";
import { parseDuration, readTime } from "./model/time.js";
import { toAccount } from "./router/accounts.js";
import { Router } from "./router/router.js";
import { memoryStore, type Store } from "./router/store.js";

export interface RouterOptions {
  /** Decides the seeded notifications. Default 1. */
  seed?: number;
  /** How many routed notifications each service starts with. Default 250. */
  count?: number;
  /** Freezes the clock at this time. */
  now?: string | Date;
  /** How long a deposit waits to be routed, by the router's clock. Default `"1s"`. */
  routing?: "instant" | "manual" | (string & {});
  /** Behave as the real servers do, not as their documents say. */
  asDeployed?: boolean;
  /** Switches single quirks on or off, by id. */
  quirks?: Record<string, boolean>;
  /** Make v3 replace publishers' links with redirects, as its earlier revision did. */
  proxyLinks?: boolean;
  /** Accounts, licences and limits, as in a `--config` file. */
  config?: Config;
  /** What links start with. By default, the origin of each request. */
  publicUrl?: string;
}

export interface FakeRouter extends Control {
  /** The option of that name, without a final slash. */
  readonly publicUrl?: string;
  /** Answers a request to any origin, without a socket. It does not follow redirects. */
  fetch(input: Request | string | URL, init?: RequestInit): Promise<Response>;
}

/** For a router that continues from an earlier run. */
export interface Continuity {
  store: Store;
  /** When the seeded feeds end. */
  seededAt: number;
  /** Those from which the seeded feeds were made, whatever the configuration has become since. */
  accounts: AccountConfig[];
  licences: JournalLicence[];
}

/** The origin of a request that is only a path. */
const LOCAL_ORIGIN = "http://localhost";

function wholeNumber(value: number, name: string, most: number): number {
  if (Number.isInteger(value) && value >= 0 && value <= most) return value;
  throw new InputError(`${name} must be a whole number from 0 to ${most}, but is ${value}.`);
}

function routingDelay(routing: string): number {
  if (routing === "manual") return Number.POSITIVE_INFINITY;
  return routing === "instant" ? 0 : parseDuration(routing, "routing (instant, manual or a delay)");
}

function linkPrefix(url: string): string {
  if (/^https?:\/\/[^?#]+$/i.test(url) && URL.canParse(url)) return new URL(url).href.replace(/\/+$/, "");
  throw new InputError(`The public URL "${url}" must start with http:// or https://, and have no query.`);
}

export function createFake(options: RouterOptions, continuity?: Continuity): Fake {
  const { seed = 1, count = 250, now, routing = "1s", publicUrl } = options;
  const faults = options.config === undefined ? [] : configFaults(options.config, defaultConfig);
  if (faults.length > 0) throw new InputError(faults);
  const {
    accounts = defaultConfig.accounts,
    licences = defaultConfig.licences,
    limits,
  } = structuredClone(options.config) ?? {};
  const behaviours = behavioursFor(options);
  const frozenAt = now === undefined ? undefined : readTime(now, "now");
  const router = new Router({
    accounts: accounts?.map(toAccount) ?? [],
    licences: licences ?? [],
    limits: { ...defaultLimits, ...limits },
    policies: { pubrouter: policyOf(behaviours.pubrouter), deepgreen: policyOf(behaviours.deepgreen) },
    store: continuity?.store ?? memoryStore(),
    seed: wholeNumber(seed, "seed", 2 ** 32 - 1),
    count: wholeNumber(count, "count", 100_000_000),
    seededAt: continuity?.seededAt ?? frozenAt ?? Date.now(),
    seededFrom: continuity && { accounts: continuity.accounts.map(toAccount), licences: continuity.licences },
    frozenAt,
    routingDelay: routingDelay(routing),
  });
  return {
    router,
    behaviours,
    journal: new Journal(router.limits.journal_entries),
    faults: new Faults(seed),
    quirks: quirksOn(options),
    routing,
    publicUrl: publicUrl === undefined ? undefined : linkPrefix(publicUrl),
  };
}

/** Rejects as `fetch` does once the signal aborts, since a fault can hold an answer back. */
function unlessAborted(response: Response | Promise<Response>, signal: AbortSignal): Promise<Response> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    signal.addEventListener("abort", abort, { once: true });
    Promise.resolve(response)
      .then(resolve, reject)
      .finally(() => signal.removeEventListener("abort", abort));
  });
}

/**
 * A router of its own, with all three APIs and no socket.
 *
 * @example
 * const router = createRouter({ routing: "instant" });
 * const response = await router.fetch("/api/v3/routed?since=2020-01-01");
 */
export function createRouter(options: RouterOptions = {}): FakeRouter {
  const fake = createFake(options);
  const control = createControl(fake);
  const app = createApp(fake, control);
  return {
    ...control,
    publicUrl: fake.publicUrl,
    async fetch(input, init) {
      const isPath = typeof input === "string" && input.startsWith("/");
      const request =
        typeof input === "object" && "url" in input && !init
          ? input
          : new Request(isPath ? LOCAL_ORIGIN + input : input, init);
      request.signal.throwIfAborted();
      return unlessAborted(app.fetch(request), request.signal);
    },
  };
}
