import { quirksOn } from "../../differences.js";
import { defaultConfig } from "../../generated/default-config.js";
import type { AccountConfig, Config, JournalLicence } from "../../model/config.js";
import { InputError } from "../../model/errors.js";
import { formatTime, readTime } from "../../model/time.js";
import type { RouterOptions } from "../../router-options.js";

/** What a data file remembers of the options. This is part of the file's format. */
export interface Settings {
  /** All that the seeded feeds are made from. It never changes. */
  fixed: {
    seed: number;
    count: number;
    frozenAt?: number;
    seededAt: number;
    asDeployed: boolean;
    /** Those that were on, of the ones that the release had. */
    quirks: string[];
    /** Those that were off. Version 1 did not say. */
    quirksOff?: string[];
    proxyLinks: boolean;
    accounts: AccountConfig[];
    licences: JournalLicence[];
  };
  routing: string;
  config: Config;
}

const everyQuirk = (): string[] => quirksOn({ asDeployed: true });

const QUIRKS_OF_VERSION_1 = 110;

/** A quirk that came after the file was made goes with `--as-deployed`, unless it might be one that was switched off. */
function isSwitchedOn({ asDeployed, quirks, quirksOff }: Settings["fixed"], id: string): boolean {
  if (quirks.includes(id)) return true;
  return asDeployed && (quirksOff ? !quirksOff.includes(id) : quirks.length === QUIRKS_OF_VERSION_1);
}

/** Defaults are written out, so that a release with other defaults reads the file the same way. */
export function firstSettings(options: RouterOptions): Settings {
  const { seed = 1, count = 250, now, routing = "1s", asDeployed = false, proxyLinks = false, config = {} } = options;
  const { accounts = defaultConfig.accounts ?? [], licences = defaultConfig.licences ?? [] } = config;
  const frozenAt = now === undefined ? undefined : readTime(now, "now");
  const seeding = { seed, count, frozenAt, seededAt: frozenAt ?? Date.now(), licences };
  const quirks = quirksOn(options);
  const quirksOff = everyQuirk().filter((id) => !quirks.includes(id));
  // A key or a password that is changed later should not stay in the file.
  const keyless = accounts.map(({ key: _key, sword: _sword, ...account }) => account);
  return {
    fixed: { ...seeding, asDeployed, quirks, quirksOff, proxyLinks, accounts: keyless },
    routing,
    config: { ...config, accounts },
  };
}

/** Each flag that contradicts the file, with how the file was made. */
function contradictions({ fixed }: Settings, options: RouterOptions): [flag: string, made: string][] {
  const { now, quirks = {} } = options;
  const found: [string, string][] = [];
  for (const name of ["seed", "count"] as const) {
    const value = options[name] ?? fixed[name];
    if (value !== fixed[name]) found.push([`--${name} ${value}`, `with --${name} ${fixed[name]}`]);
  }
  if (now !== undefined && readTime(now, "now") !== fixed.frozenAt) {
    found.push([
      `--now ${now}`,
      fixed.frozenAt === undefined ? "without --now" : `with --now ${formatTime(fixed.frozenAt)}`,
    ]);
  }
  if (options.asDeployed && !fixed.asDeployed) found.push(["--as-deployed", "without --as-deployed"]);
  if (options.proxyLinks && !fixed.proxyLinks) found.push(["--proxy-links", "without --proxy-links"]);
  for (const [id, isOn] of Object.entries(quirks)) {
    const flag = `${isOn ? "--quirk" : "--without-quirk"} ${id}`;
    if (isOn !== isSwitchedOn(fixed, id)) found.push([flag, `with ${id} ${isOn ? "off" : "on"}`]);
  }
  return found;
}

/** The file's settings, with those that may change taken from the options. */
export function laterSettings(kept: Settings, options: RouterOptions, name: string): Settings {
  const found = contradictions(kept, options);
  if (found.length > 0) {
    const [flags, made] = [found.map(([flag]) => flag).join(" and "), found.map(([, how]) => how).join(" and ")];
    throw new InputError(`${name} was made ${made}, so its feeds would change. Leave out ${flags}, or use a new file.`);
  }
  return { fixed: kept.fixed, routing: options.routing ?? kept.routing, config: { ...kept.config, ...options.config } };
}

export function optionsFrom({ fixed, routing, config }: Settings): RouterOptions {
  const { seed, count, frozenAt, proxyLinks } = fixed;
  const quirks = Object.fromEntries(everyQuirk().map((id) => [id, isSwitchedOn(fixed, id)]));
  const now = frozenAt === undefined ? undefined : new Date(frozenAt);
  return { seed, count, now, proxyLinks, quirks, routing, config };
}
