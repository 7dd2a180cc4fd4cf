import type { Command } from "commander";
import type { RouterOptions } from "../router-options.js";
import { commaList } from "./flag-values.js";

export interface BehaviourFlags {
  asDeployed?: boolean;
  quirk?: string[];
  withoutQuirk?: string[];
  config?: string;
}

/** The flags that say how a router behaves, for every command that makes one. */
export function addBehaviourOptions(command: Command): Command {
  return command
    .option("--as-deployed", "behave as the real servers do, not as their documents say")
    .option("--quirk <ids>", "switch quirks on, by id (repeatable)", commaList)
    .option("--without-quirk <ids>", "switch quirks off, by id (repeatable)", commaList)
    .option("--config <file>", "accounts, licences and limits, as JSON or YAML");
}

export async function behaviourOptions(flags: BehaviourFlags): Promise<RouterOptions> {
  const { asDeployed, quirk = [], withoutQuirk = [], config } = flags;
  return {
    asDeployed,
    quirks: Object.fromEntries([...quirk.map((id) => [id, true]), ...withoutQuirk.map((id) => [id, false])]),
    config: config === undefined ? undefined : await (await import("../node/read-config.js")).readConfig(config),
  };
}
