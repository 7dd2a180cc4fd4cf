import { createHash } from "node:crypto";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";

export interface KeptFile {
  /** Within the client's folder. */
  path: string;
  digest: string;
}

/** More than any of the scenarios' packages. */
const MOST_BYTES = 256 * 1024;

export const digestOf = (bytes: Uint8Array): string => createHash("sha1").update(bytes).digest("hex");

/** The files that a client has left in its folder. Links are not followed. */
export function keptFiles(folder: string, within = ""): KeptFile[] {
  return unlessUnreadable(() => readdirSync(join(folder, within), { withFileTypes: true })).flatMap((entry) => {
    const path = join(within, entry.name);
    if (entry.isDirectory()) return keptFiles(folder, path);
    const file = join(folder, path);
    return unlessUnreadable(() =>
      entry.isFile() && statSync(file).size <= MOST_BYTES ? [{ path, digest: digestOf(readFileSync(file)) }] : [],
    );
  });
}

/** A client in a container may leave files that belong to another user. */
function unlessUnreadable<Item>(read: () => Item[]): Item[] {
  try {
    return read();
  } catch {
    return [];
  }
}
