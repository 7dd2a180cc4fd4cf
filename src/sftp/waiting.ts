// Paths here are relative to `/xfer`.
import { groupBy } from "../model/group.js";
import { isZip } from "../packages/zip/names.js";
import type { Item } from "./records.js";

const isTemporary = (name: string): boolean => /\.(part|partial|filepart|tmp|temp|uploading|incomplete)$/i.test(name);

/** The name in `/xfer` itself under which a path lies. */
export const topOf = (path: string): string => path.split("/", 1)[0] ?? "";

/** Whether a file keeps the upload that it is, or is in, waiting for a rename. */
export function awaitsRename(path: string): boolean {
  const top = topOf(path);
  if (top.startsWith(".") || path.split("/").some(isTemporary)) return true;
  return path === top && !isZip(path) && (!path.includes(".") || /\.zip[._-]/i.test(path));
}

/** An item under its path. */
export type Placed = [path: string, item: Item];

/** Everything under each name in `/xfer`, that name's own entry included. */
export const byTop = (items: Map<string, Item>): Map<string, Placed[]> => groupBy(items, ([path]) => topOf(path));

export const sizeOf = (entries: Placed[]): number => entries.reduce((sum, [, { size }]) => sum + size, 0);
