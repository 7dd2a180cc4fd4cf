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

export function behavioursFor(options: BehaviourOptions): Record<ServiceName, Behaviour> {
  const { asDeployed = false, proxyLinks = false, quirks: switches = {} } = options;
  for (const id of Object.keys(switches)) {
    if (Object.values(quirks).some((list) => list.some((known) => known.id === id))) continue;
    throw new InputError(`There is no quirk "${id}". "fakerouter quirks" lists them.`);
  }
  const withQuirks = (base: Behaviour): Behaviour =>
    quirks[base.service].filter(({ id }) => switches[id] ?? asDeployed).reduce(applyQuirk, base);
  return {
    pubrouter: withQuirks({ ...pubrouter, proxiesLinks: (api) => proxyLinks && api === "v3" }),
    deepgreen: withQuirks(deepgreen),
  };
}
