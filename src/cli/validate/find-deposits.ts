import { readdirSync, realpathSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Limits } from "../../model/limits.js";
import { HEAD_BYTES } from "../../packages/read-jats.js";
import { type Pairing, pairUp } from "../../rehearsal/pairing.js";
import { kindOf, type NamedFile, type Recognised, recognise } from "../../rehearsal/recognise.js";
import { type FileSet, toFileSet } from "../../rehearsal/submissions.js";
import { causeOf, nameOf, readAtMost, refusing } from "./read-file.js";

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
  hasFolder?: boolean;
}

const SYSTEM_NAME = /^(\..*|__MACOSX|Thumbs\.db|desktop\.ini|node_modules)$/i;
const byName = new Intl.Collator("en", { numeric: true }).compare;

/** One byte past the limits is enough for the router to refuse a file, however large it is. */
const readWhole = (path: string, limits: Limits): Uint8Array =>
  readAtMost(path, Math.max(limits.package_bytes, limits.json_bytes, limits.xml_bytes) + 1);

function inspect(name: string, limits: Limits): Recognised {
  const head = { name, bytes: readAtMost(name, HEAD_BYTES) };
  const needsRest = head.bytes.length === HEAD_BYTES && ["notification", "list"].includes(kindOf(head));
  return recognise(needsRest ? { name, bytes: readAtMost(name, limits.json_bytes + 1) } : head);
}

/**
 * Finds the deposits among files and folders, without keeping their bytes. The files in `except` have another use.
 * `onFile` is told of each file it opens.
 */
export function findDeposits(paths: string[], except: string[], limits: Limits, onFile: () => void): Search {
  const search: Search = { deposits: [], passedOver: [], unreadable: [] };
  const seen = new Set(except.map((path) => resolve(path)));
  const isNew = (key: string): boolean => !seen.has(key) && Boolean(seen.add(key));
  const inFolders: FoundFile[] = [];

  function visit(path: string): void {
    const stats = statSync(path);
    if (stats.isDirectory()) walk(path);
    else if (isNew(resolve(path))) {
      onFile();
      const file = stats.isFile() ? inspect(nameOf(path), limits) : undefined;
      if (file && !file.stranger) inFolders.push(file);
      else search.passedOver.push({ file: nameOf(path), reason: file?.stranger ?? "not an ordinary file" });
    }
  }

  function walk(folder: string): void {
    if (!isNew(realpathSync(folder))) return;
    for (const entry of readdirSync(folder).sort(byName)) {
      const path = join(folder, entry);
      const file = nameOf(path);
      try {
        if (SYSTEM_NAME.test(entry)) search.passedOver.push({ file, reason: "hidden, or a system's own" });
        else visit(path);
      } catch (error) {
        search.unreadable.push({ file, reason: causeOf(error) });
      }
    }
  }

  const named: FoundFile[] = [];
  const folders: string[] = [];
  function take(path: string): void {
    const [name, stats] = [nameOf(path), statSync(path)];
    if (stats.isDirectory()) folders.push(path);
    else if (isNew(resolve(path))) {
      onFile();
      const bytes = stats.isFile() ? undefined : readWhole(path, limits);
      named.push(bytes ? { ...recognise({ name, bytes }), bytes } : inspect(name, limits));
    }
  }
  for (const path of paths) refusing(path, () => take(path));
  for (const folder of folders) refusing(folder, () => walk(folder));
  return { ...search, deposits: [...pairUp(named, true), ...pairUp(inFolders, false)], hasFolder: folders.length > 0 };
}

export function loadDeposit({ json, content, note }: Pairing<FoundFile>, limits: Limits): FileSet {
  const load = (file?: FoundFile): NamedFile | undefined =>
    file && { name: file.name, bytes: file.bytes ?? readWhole(file.name, limits) };
  return toFileSet({ json: load(json), content: load(content), note });
}
