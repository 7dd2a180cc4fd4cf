import type { Difference } from "./apis/quirk.js";
import { quirks } from "./apis/quirks.js";
import { InputError } from "./model/errors.js";
import type { ServiceName } from "./model/services.js";
import type { RouterOptions } from "./router-options.js";
import { sftpQuirks } from "./sftp/quirks.js";
import { swordQuirks } from "./sword/quirks.js";

/** Every quirk that can be switched, whether a service's behaviour or an adapter acts on it. */
export const differences: Record<ServiceName, Difference[]> = {
  ...quirks,
  deepgreen: [...quirks.deepgreen, ...sftpQuirks, ...swordQuirks],
};

const allIds = new Set(Object.values(differences).flatMap((list) => list.map(({ id }) => id)));

/** The ids of the quirks that these options switch on. */
export function quirksOn({ asDeployed = false, quirks: switches = {} }: RouterOptions): string[] {
  const unknown = Object.keys(switches).find((id) => !allIds.has(id));
  if (unknown !== undefined) throw new InputError(`There is no quirk "${unknown}". "fakerouter quirks" lists them.`);
  return [...allIds].filter((id) => switches[id] ?? asDeployed);
}
