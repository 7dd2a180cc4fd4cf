import { policyOf } from "./apis/answer.js";
import { behavioursFor } from "./apis/quirks.js";
import { quirksOn } from "./differences.js";
import { defaultConfig } from "./generated/default-config.js";
import { Faults } from "./http/faults.js";
import { Journal } from "./http/journal.js";
import type { Runtime } from "./http/runtime.js";
import { configFaults } from "./model/check-config.js";
import type { AccountConfig, JournalLicence } from "./model/config.js";
import { InputError } from "./model/errors.js";
import { defaultLimits } from "./model/limits.js";
import { parseDuration, readTime } from "./model/time.js";
import { toAccount } from "./router/accounts.js";
import { RouterState } from "./router/state.js";
import { memoryStore, type Store } from "./router/store.js";
import type { RouterOptions } from "./router-options.js";

/** For a router that continues from an earlier run. */
export interface Continuity {
  store: Store;
  /** When the seeded feeds end. */
  seededAt: number;
  /** Those from which the seeded feeds were made, whatever the configuration has become since. */
  accounts: AccountConfig[];
  licences: JournalLicence[];
}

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

export function createRuntime(options: RouterOptions, continuity?: Continuity): Runtime {
  const { seed = 1, count = 250, now, routing = "1s", publicUrl } = options;
  const faults = options.config === undefined ? [] : configFaults(options.config, defaultConfig);
  if (faults.length > 0) throw new InputError(faults);
  const {
    accounts = defaultConfig.accounts,
    licences = defaultConfig.licences,
    limits,
  } = structuredClone(options.config) ?? {};
  const quirks = quirksOn(options);
  const behaviours = behavioursFor(quirks, options.proxyLinks);
  const frozenAt = now === undefined ? undefined : readTime(now, "now");
  const state = new RouterState({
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
    state,
    behaviours,
    journal: new Journal(state.limits.journal_entries),
    faults: new Faults(seed),
    quirks,
    routing,
    publicUrl: publicUrl === undefined ? undefined : linkPrefix(publicUrl),
  };
}
