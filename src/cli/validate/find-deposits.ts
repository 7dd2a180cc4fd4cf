import { createReadStream } from "node:fs";
import { readdir, realpath, stat } from "node:fs/promises";
import { join, resolve, sep } from "node:path";
import { InputError } from "../../model/errors.js";
import type { Limits } from "../../model/limits.js";
import { type Pairing, pairUp } from "../../rehearsal/pairing.js";
import { HEAD_BYTES, kindOf, type NamedFile, type Recognised, recognise } from "../../rehearsal/recognise.js";
import { type FileSet, toFileSet } from "../../rehearsal/submissions.js";

export interface FoundFile extends Recognised {
  /** Kept only for a pipe, which cannot be read again. */
  bytes?: Uint8Array;
}

export interface LeftOut {
  file: string;
  reason: string;
}

export interface Search {
  deposits: Pairing<FoundFile>[];
  /** What was in a folder but is no deposit. */
  passedOver: LeftOut[];
  unreadable: LeftOut[];
}

const SYSTEM_NAME = /^(\..*|__MACOSX|Thumbs\.db|desktop\.ini|node_modules)$/i;
const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  ENOTDIR: "there is no such file or folder",
  EACCES: "permission to read it was denied",
};
const byName = new Intl.Collator("en", { numeric: true }).compare;

const nameOf = (path: string): string => path.replaceAll(sep, "/");

/** Why the file system refused. Any other error is a fault of ours, and is thrown on. */
export function causeOf(error: unknown): string {
  const { code = "", syscall, message } = error as NodeJS.ErrnoException;
  if (!syscall) throw error;
  return CAUSES[code] ?? message;
}

async function readAtMost(path: string, most: number): Promise<Uint8Array> {
  const chunks: Buffer[] = await createReadStream(path, {
    end: most - 1,
    highWaterMark: Math.min(most, 1 << 20),
  }).toArray();
  return Buffer.concat(chunks);
}

/** One byte past the limits is enough for the router to refuse a file, however large it is. */
const readWhole = (path: string, limits: Limits): Promise<Uint8Array> =>
  readAtMost(path, Math.max(limits.package_bytes, limits.json_bytes, limits.xml_bytes) + 1);

async function inspect(name: string, limits: Limits): Promise<Recognised> {
  const head = { name, bytes: await readAtMost(name, HEAD_BYTES) };
  const needsRest = head.bytes.length === HEAD_BYTES && ["notification", "list"].includes(kindOf(head));
  return recognise(needsRest ? { name, bytes: await readAtMost(name, limits.json_bytes + 1) } : head);
}

/** Finds the deposits among files and folders, without keeping their bytes. `onFile` is told of each file it opens. */
export async function findDeposits(paths: string[], limits: Limits, onFile: () => void): Promise<Search> {
  const search: Search = { deposits: [], passedOver: [], unreadable: [] };
  const seen = new Set<string>();
  const isNew = (key: string): boolean => !seen.has(key) && Boolean(seen.add(key));
  const inFolders: FoundFile[] = [];

  async function visit(path: string): Promise<void> {
    const stats = await stat(path);
    if (stats.isDirectory()) return walk(path);
    if (!isNew(resolve(path))) return;
    onFile();
    const file = stats.isFile() ? await inspect(nameOf(path), limits) : undefined;
    if (file && !file.stranger) inFolders.push(file);
    else search.passedOver.push({ file: nameOf(path), reason: file?.stranger ?? "not an ordinary file" });
  }

  async function walk(folder: string): Promise<void> {
    if (!isNew(await realpath(folder))) return;
    for (const entry of (await readdir(folder)).sort(byName)) {
      const path = join(folder, entry);
      const file = nameOf(path);
      if (SYSTEM_NAME.test(entry)) search.passedOver.push({ file, reason: "hidden, or a system's own" });
      else await visit(path).catch((error) => search.unreadable.push({ file, reason: causeOf(error) }));
    }
  }

  const named: FoundFile[] = [];
  const folders: string[] = [];
  async function take(path: string): Promise<void> {
    const [name, stats] = [nameOf(path), await stat(path)];
    if (stats.isDirectory()) return void folders.push(path);
    if (!isNew(resolve(path))) return;
    onFile();
    const bytes = stats.isFile() ? undefined : await readWhole(path, limits);
    named.push(bytes ? { ...recognise({ name, bytes }), bytes } : await inspect(name, limits));
  }
  const refuse = (path: string) => (error: unknown) => {
    throw new InputError(`${path}: ${causeOf(error)}.`);
  };
  for (const path of paths) await take(path).catch(refuse(path));
  for (const folder of folders) await walk(folder).catch(refuse(folder));
  return { ...search, deposits: [...pairUp(named, true), ...pairUp(inFolders, false)] };
}

export async function loadDeposit({ json, content, note }: Pairing<FoundFile>, limits: Limits): Promise<FileSet> {
  const load = async (file?: FoundFile): Promise<NamedFile | undefined> =>
    file && { name: file.name, bytes: file.bytes ?? (await readWhole(file.name, limits)) };
  return toFileSet({ json: await load(json), content: await load(content), note });
}
