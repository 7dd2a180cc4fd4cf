import { gunzipSync } from "node:zlib";
import { InputError } from "../model/errors.js";
import { LimitError, type Limits } from "../model/limits.js";
import { escapesFolder, plainPath } from "../packages/zip/names.js";

const BLOCK = 512;

const textOf = (bytes: Uint8Array, start = 0, length = bytes.length): string =>
  new TextDecoder().decode(bytes.subarray(start, start + length)).split("\0")[0] ?? "";

function decompressed(bytes: Uint8Array, name: string, limits: Limits): Uint8Array {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: limits.package_bytes });
  } catch (error) {
    if (error instanceof RangeError)
      throw new LimitError(`${name} is too large once unpacked`, "package_bytes", limits);
    return bytes;
  }
}

/** The ordinary files of a tar archive by name, or undefined if it is not one. */
export function readTar(archive: Uint8Array, name: string, limits: Limits): Map<string, Uint8Array> | undefined {
  const bytes = decompressed(archive, name, limits);
  if (textOf(bytes, 257, 5) !== "ustar") return undefined;
  const files = new Map<string, Uint8Array>();
  let longName: string | undefined;
  for (let at = 0; bytes[at]; ) {
    const size = Number.parseInt(textOf(bytes, at + 124, 12), 8);
    const data = bytes.subarray(at + BLOCK, at + BLOCK + size);
    if (data.length !== size) throw new InputError(`${name} is a damaged tar archive. Send a zip.`);
    const type = textOf(bytes, at + 156, 1) || "0";
    const prefix = textOf(bytes, at + 257, 6) === "ustar" ? textOf(bytes, at + 345, 155) : "";
    const path = plainPath(longName ?? `${prefix}/${textOf(bytes, at, 100)}`);
    if (escapesFolder(path)) throw new InputError(`${name}: ${path} would be unpacked outside its folder.`);
    if (type === "0") files.set(path, data);
    if (files.size > limits.zip_entries) throw new LimitError(`${name} has too many entries`, "zip_entries", limits);
    // GNU and POSIX each put a long name in an entry of its own, before the file.
    longName = type === "L" ? textOf(data) : type === "x" ? /^\d+ path=(.*)$/m.exec(textOf(data))?.[1] : undefined;
    at += BLOCK + Math.ceil(size / BLOCK) * BLOCK;
  }
  return files;
}
