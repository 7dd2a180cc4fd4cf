import type { AuthContext, ParsedKey } from "ssh2";
import type { Account } from "../model/config.js";
import { InputError } from "../model/errors.js";
import type { Ssh } from "./host-key.js";

function publicKeysOf({ id, ssh_keys = [] }: Account, { utils }: Ssh): ParsedKey[] {
  return ssh_keys.map((line, index) => {
    const key = utils.parseKey(line.trim());
    if (!(key instanceof Error)) return key;
    throw new InputError(`«ssh_keys[${index}]» of ${id} is damaged. Copy the whole line from its .pub file.`);
  });
}

/** Gives the publisher whom a request to sign in proves, or would prove if its key were signed. */
export function doorkeeper(accounts: Account[], ssh: Ssh): (context: AuthContext) => Account | undefined {
  const publishers = accounts.filter(({ role, enabled }) => role === "publisher" && enabled);
  const known = new Map(publishers.map((account) => [account.id, { account, keys: publicKeysOf(account, ssh) }]));
  return (context) => {
    const { account, keys = [] } = known.get(context.username) ?? {};
    if (context.method === "password") return context.password === account?.key ? account : undefined;
    if (context.method !== "publickey") return undefined;
    const { blob, signature, hashAlgo } = context;
    const key = keys.find((one) => one.getPublicSSH().equals(context.key.data));
    // `verify` may also return an Error.
    return key && (!signature || key.verify(blob as Buffer, signature, hashAlgo) === true) ? account : undefined;
  };
}
