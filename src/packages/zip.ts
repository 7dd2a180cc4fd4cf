import type { Limits } from "../model/limits.js";
import { assemble, pack } from "./zip/assemble.js";
import { readDirectory } from "./zip/directory.js";
import { flatNames, isLitter } from "./zip/names.js";
import { unpack } from "./zip/unpack.js";

export interface Zip {
  /** The files, in archive order. Folders are not listed. */
  entries: ZipEntry[];
}

export interface ZipEntry {
  /** A relative path with forward slashes. */
  name: string;
  size: number;
  /** The content, once its size and checksum are verified. */
  read(): Promise<Uint8Array<ArrayBuffer>>;
}

const UNNAMED = "The package";

/** Lists a zip without inflating or copying anything. */
export function openZip(bytes: Uint8Array, name: string, limits: Limits): Zip {
  const files = readDirectory(bytes, name, limits);
  return { entries: files.map((file) => ({ name: file.name, size: file.size, read: () => unpack(file, name) })) };
}

/** A zip of the entries to which `rename` gives a name, copied still compressed, followed by `extra`. */
export function repackZip(
  bytes: Uint8Array,
  limits: Limits,
  rename: (entryName: string) => string | undefined,
  extra: { name: string; bytes: Uint8Array }[] = [],
): Uint8Array<ArrayBuffer> {
  const kept = readDirectory(bytes, UNNAMED, limits).flatMap((file) => {
    const name = rename(file.name);
    return name === undefined ? [] : [{ ...file, name }];
  });
  return assemble([...kept, ...extra.map(pack)]);
}

/** The same files as SimpleZip: no folders and no litter. A second `figure.tif` becomes `figure-2.tif`. */
export function flattenZip(bytes: Uint8Array, limits: Limits): Uint8Array<ArrayBuffer> {
  const files = readDirectory(bytes, UNNAMED, limits).filter(({ name }) => !isLitter(name));
  const names = flatNames(files.map(({ name }) => name));
  return assemble(files.map((file) => ({ ...file, name: names.get(file.name) ?? file.name })));
}
