import type { ServiceName } from "../model/services.js";
import type { Behaviour } from "./behaviour.js";
import { deepgreen } from "./deepgreen/documented.js";
import { deepgreenQuirks } from "./deepgreen/quirks/index.js";
import { pubrouter } from "./pubrouter/documented.js";
import { pubrouterQuirks } from "./pubrouter/quirks/index.js";
import { applyQuirk, type Quirk, withVersions } from "./quirk.js";

export const quirks: Record<ServiceName, Quirk[]> = { pubrouter: pubrouterQuirks, deepgreen: deepgreenQuirks };

/** The services with these quirks. `proxyLinks` settles the versions whose documents have had links both ways. */
export function behavioursFor(quirksOn: string[], proxyLinks = false): Record<ServiceName, Behaviour> {
  const settled = (base: Behaviour): Behaviour => ({
    ...base,
    ...withVersions(base, ({ publisherLinks }) =>
      proxyLinks && publisherLinks === "optional" ? { publisherLinks: "proxied" } : {},
    ),
  });
  const withQuirks = (base: Behaviour): Behaviour =>
    quirks[base.service].filter(({ id }) => quirksOn.includes(id)).reduce(applyQuirk, settled(base));
  return { pubrouter: withQuirks(pubrouter), deepgreen: withQuirks(deepgreen) };
}
