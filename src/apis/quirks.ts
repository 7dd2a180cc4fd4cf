import { InputError } from "../model/errors.js";
import type { ServiceName } from "../model/services.js";
import type { Behaviour } from "./behaviour.js";
import { deepgreen } from "./deepgreen/documented.js";
import { deepgreenQuirks } from "./deepgreen/quirks/index.js";
import { pubrouter } from "./pubrouter/documented.js";
import { pubrouterQuirks } from "./pubrouter/quirks/index.js";
import { applyQuirk, type Quirk } from "./quirk.js";

/** In the order in which they are applied; a later one wraps an earlier one. */
export const quirks: Record<ServiceName, Quirk[]> = { pubrouter: pubrouterQuirks, deepgreen: deepgreenQuirks };

export interface BehaviourOptions {
  asDeployed?: boolean;
  proxyLinks?: boolean;
  quirks?: Record<string, boolean>;
}

const allIds = new Set(Object.values(quirks).flatMap((list) => list.map(({ id }) => id)));

/** The ids of the quirks that these options switch on. */
export function quirksOn({ asDeployed = false, quirks: switches = {} }: BehaviourOptions): string[] {
  const unknown = Object.keys(switches).find((id) => !allIds.has(id));
  if (unknown !== undefined) throw new InputError(`There is no quirk "${unknown}". "fakerouter quirks" lists them.`);
  return [...allIds].filter((id) => switches[id] ?? asDeployed);
}

export function behavioursFor(options: BehaviourOptions): Record<ServiceName, Behaviour> {
  const on = new Set(quirksOn(options));
  const withQuirks = (base: Behaviour): Behaviour =>
    quirks[base.service].filter(({ id }) => on.has(id)).reduce(applyQuirk, base);
  return {
    pubrouter: withQuirks({ ...pubrouter, proxiesLinks: (api) => Boolean(options.proxyLinks) && api === "v3" }),
    deepgreen: withQuirks(deepgreen),
  };
}
