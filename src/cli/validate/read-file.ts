// Nothing else runs while files are validated, and a read that does not wait costs a fraction of one that does.
import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { sep } from "node:path";
import { InputError } from "../../model/errors.js";

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  ENOTDIR: "there is no such file or folder",
  EISDIR: "it is a folder, not a file",
  EACCES: "permission to read it was denied",
};

export const nameOf = (path: string): string => path.replaceAll(sep, "/");

/** Why the file system refused. Any other error is a fault of ours, and is thrown on. */
export function causeOf(error: unknown): string {
  const { code = "", syscall, message } = error as NodeJS.ErrnoException;
  if (!syscall) throw error;
  return CAUSES[code] ?? message;
}

/** For a path that the user named, which must be readable. */
export function refusing<Result>(path: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw new InputError(`${path}: ${causeOf(error)}.`);
  }
}

/** The start of a file, or of a pipe, whose size is not known beforehand. */
export function readAtMost(path: string, most: number): Uint8Array {
  const descriptor = openSync(path, "r");
  try {
    let buffer = Buffer.allocUnsafe(Math.min(most, fstatSync(descriptor).size + 1));
    for (let length = 0; ; ) {
      const count = readSync(descriptor, buffer, length, buffer.length - length, null);
      length += count;
      if (count === 0 || length === most) return buffer.subarray(0, length);
      if (length === buffer.length) buffer = Buffer.concat([buffer], Math.min(most, Math.max(2 * length, 1 << 16)));
    }
  } finally {
    closeSync(descriptor);
  }
}
