import { ConfigFile } from "../generated/config-schema.js";
import type { Config } from "./config.js";
import type { Finding } from "./errors.js";
import { quote, violations } from "./violations.js";

function repeats(list: string, member: string, values: string[]): Finding[] {
  const firstUse = new Map<string, number>();
  return values.flatMap((value, index) => {
    const earlier = firstUse.get(value);
    firstUse.set(value, earlier ?? index);
    const field = `${list}[${index}].${member}`;
    return earlier === undefined
      ? []
      : { field, message: `«${field}» is the same as in ${list}[${earlier}]. Give each its own.` };
  });
}

/** What is wrong with a configuration. `defaults` supplies the accounts if it has none of its own. */
export function configFaults(value: unknown, defaults: Config): Finding[] {
  const faults = violations(ConfigFile, value, "The configuration");
  if (faults.length > 0) return faults;
  const { accounts = defaults.accounts ?? [], licences = [] } = value as Config;
  const ids = accounts.map(({ id }) => id);
  const sameIds = repeats("accounts", "id", ids);
  const strangers = licences.flatMap(({ participants = [] }, licence) =>
    participants.flatMap((id, index) => {
      const field = `licences[${licence}].participants[${index}]`;
      return ids.includes(id) ? [] : { field, message: `«${field}» is ${quote(id)}, but no account has that id.` };
    }),
  );
  const misplaced = accounts.flatMap(({ role, match }, index) => {
    const field = `accounts[${index}].match`;
    return match && role !== "repository"
      ? { field, message: `«${field}» has no effect unless the role is repository.` }
      : [];
  });
  const keys = accounts.map(({ id, key }) => key ?? `${id}-key`);
  return [
    ...(sameIds.length > 0 ? sameIds : repeats("accounts", "key", keys)),
    ...repeats(
      "licences",
      "id",
      licences.map(({ id }) => id),
    ),
    ...strangers,
    ...misplaced,
  ];
}
