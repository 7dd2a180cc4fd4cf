// Paths here are relative, and a folder is "" or ends with a slash.
import { add } from "./add.js";

export const folderOf = (path: string): string => path.slice(0, path.lastIndexOf("/") + 1);

/** The folders that hold a path, from the nearest to the top. */
export function foldersOf(path: string): string[] {
  const folders = [folderOf(path)];
  for (let folder = folderOf(path); folder !== ""; folders.push(folder)) folder = folderOf(folder.slice(0, -1));
  return folders;
}

export const isZip = (path: string): boolean => /\.zip$/i.test(path);
export const isXml = (path: string): boolean => /\.n?xml$/i.test(path);
export const isPdf = (path: string): boolean => /\.pdf$/i.test(path);

const isTemporary = (name: string): boolean => /\.(part|partial|filepart|tmp|temp|uploading|incomplete)$/i.test(name);

/** The name in `/xfer` itself under which a path lies. */
export const topOf = (path: string): string => path.split("/", 1)[0] ?? "";

/** Whether a file keeps the upload that it is, or is in, waiting for a rename. */
export function awaitsRename(path: string): boolean {
  const top = topOf(path);
  if (top.startsWith(".") || path.split("/").some(isTemporary)) return true;
  return path === top && !isZip(path) && (!path.includes(".") || /\.zip[._-]/i.test(path));
}

/** Everything under each name in `/xfer`, that name's own entry included. */
export function byTop<Value>(entries: Iterable<[string, Value]>): Map<string, [string, Value][]> {
  const groups = new Map<string, [string, Value][]>();
  for (const entry of entries) add(groups, topOf(entry[0]), entry);
  return groups;
}
