import { ConfigFile } from "../generated/config-schema.js";
import type { AccountConfig, Config } from "./config.js";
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

const ROLE_FOR = { match: "repository", sword: "repository", ssh_keys: "publisher" } as const;
const PUBLIC_KEY = /^\s*(ssh-(ed25519|rsa)|ecdsa-sha2-nistp(256|384|521)) AAAA[A-Za-z\d+/]+=*(\s|$)/;

/** Messages quote what is wrong, so they are made from a copy without anything that is or may hold a password. */
function withoutPasswords(value: unknown, key = "", depth = 0): unknown {
  const isObject = typeof value === "object" && value !== null;
  const isSecret = key === "password" || (key === "sword" && (!isObject || Array.isArray(value)));
  if (isSecret && value !== undefined) return "(hidden)";
  if (!isObject || depth > 8) return value;
  if (Array.isArray(value)) return value.map((item) => withoutPasswords(item, "", depth + 1));
  // In YAML, `{password:secret}` without a space is all key.
  return Object.fromEntries(
    Object.entries(value).map(([name, member]) => [
      name.replace(/^password\W.*/s, "password:(hidden)"),
      withoutPasswords(member, name, depth + 1),
    ]),
  );
}

/** None of these quotes the value: it may be a secret in the wrong place. */
function accountFaults(account: AccountConfig, index: number): Finding[] {
  const faults: Finding[] = [];
  function fault(member: string, predicate: string): void {
    const field = `accounts[${index}].${member}`;
    faults.push({ field, message: `«${field}» ${predicate}.` });
  }
  for (const [member, role] of Object.entries(ROLE_FOR)) {
    if (Reflect.get(account, member) && account.role !== role)
      fault(member, `has no effect unless the role is ${role}`);
  }
  for (const [at, line] of (account.ssh_keys ?? []).entries()) {
    if (!PUBLIC_KEY.test(line))
      fault(`ssh_keys[${at}]`, "must be an Ed25519, ECDSA or RSA public key: the line in a .pub file");
  }
  if (!account.sword) return faults;
  const { collection, username, password } = account.sword;
  const url = /^https?:\/\//i.test(collection) && URL.canParse(collection) ? new URL(collection) : undefined;
  if (!url) fault("sword.collection", "must be a URL that starts with http:// or https://");
  if (url?.username || url?.password)
    fault("sword.collection", "holds credentials. Give them as username and password");
  if (username.includes(":")) fault("sword.username", "cannot hold a colon, which ends it in Basic authentication");
  if (typeof password !== "string") fault("sword.password", "must be a string. Put it in quotes");
  return faults;
}

/** What is wrong with a configuration. `defaults` supplies the accounts if it has none of its own. */
export function configFaults(value: unknown, defaults: Config): Finding[] {
  const faults = violations(ConfigFile, withoutPasswords(value), "The configuration");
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
  const keys = accounts.map(({ id, key }) => key ?? `${id}-key`);
  return [
    ...(sameIds.length > 0 ? sameIds : repeats("accounts", "key", keys)),
    ...repeats(
      "licences",
      "id",
      licences.map(({ id }) => id),
    ),
    ...strangers,
    ...accounts.flatMap(accountFaults),
  ];
}
