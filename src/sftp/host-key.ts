import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import type { ParsedKey } from "ssh2";
import { InputError } from "../model/errors.js";

export type Ssh = typeof import("ssh2");

export async function loadSsh(): Promise<Ssh> {
  try {
    return (await import("ssh2")).default;
  } catch (error) {
    const [cause] = (error as Error).message.split("\n");
    throw new InputError(
      `SFTP needs the optional package ssh2, which cannot be loaded (${cause}). Run: npm install ssh2`,
    );
  }
}

export function newHostKey({ utils }: Ssh): string {
  for (;;) {
    // ssh2 miswrites one key in 256: those whose public half starts with a zero byte.
    const key = utils.generateKeyPairSync("ed25519").private;
    if (!(utils.parseKey(key) instanceof Error)) return key;
  }
}

export const readHostKey = (file: string): Promise<string> =>
  readFile(file, "utf8").catch(({ code, message }: NodeJS.ErrnoException) => {
    throw new InputError(`${file}: ${code === "ENOENT" ? "there is no such file" : message}.`);
  });

/** As `ssh-keygen -l` shows it. */
export function fingerprintOf(hostKey: string, { utils }: Ssh): string {
  const key: ParsedKey | Error | undefined = utils.parseKey(hostKey);
  if (!key || key instanceof Error || !key.isPrivateKey()) {
    throw new InputError(
      'The SFTP host key is not a private key without a passphrase. Make one with: ssh-keygen -t ed25519 -N "" -f host_key',
    );
  }
  return `SHA256:${createHash("sha256").update(key.getPublicSSH()).digest("base64").replace(/=+$/, "")}`;
}
