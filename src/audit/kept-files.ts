import { createHash } from "node:crypto";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { defaultLimits } from "../model/limits.js";
import { UnwelcomeEntry } from "../packages/zip/directory.js";
import { isZip } from "../packages/zip/names.js";
import { openZip } from "../packages/zip.js";

export interface KeptFile {
  /** Within the client's folder. */
  path: string;
  digest: string;
  /** It is called a zip, and is damaged, or is none. */
  isBroken?: boolean;
}

/** More than any of the scenarios' packages. */
const MOST_BYTES = 256 * 1024;

export const digestOf = (bytes: Uint8Array): string => createHash("sha1").update(bytes).digest("hex");

/** Nothing, if the zip is damaged. One that is whole but not for us to unpack, such as in LZMA, shows no entries. */
async function entriesOf(path: string, bytes: Uint8Array): Promise<KeptFile[] | undefined> {
  try {
    const { entries } = openZip(bytes, "", defaultLimits);
    return await Promise.all(
      entries.map(async ({ name, read }) => ({ path: join(path, name), digest: digestOf(await read()) })),
    );
  } catch (error) {
    return error instanceof UnwelcomeEntry ? [] : undefined;
  }
}

/** The files, and those in zips of the client's own making. `served` has the digests of what the router sent. */
export async function examine(files: Iterable<[string, Uint8Array]>, served: Set<unknown>): Promise<KeptFile[]> {
  const kept: KeptFile[] = [];
  for (const [path, bytes] of files) {
    const digest = digestOf(bytes);
    const entries = isZip(path) && !served.has(digest) ? await entriesOf(path, bytes) : [];
    kept.push({ path, digest, isBroken: !entries }, ...(entries ?? []));
  }
  return kept;
}

/** The files that a client has left in its folder. Links are not followed. */
export function* filesIn(folder: string, within = ""): Generator<[string, Uint8Array]> {
  for (const entry of unlessUnreadable(() => readdirSync(join(folder, within), { withFileTypes: true })) ?? []) {
    const path = join(within, entry.name);
    const file = join(folder, path);
    if (entry.isDirectory()) yield* filesIn(folder, path);
    const bytes = entry.isFile() && unlessUnreadable(() => statSync(file).size <= MOST_BYTES && readFileSync(file));
    if (bytes) yield [path, bytes];
  }
}

/** A client in a container may leave files that belong to another user. */
function unlessUnreadable<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
