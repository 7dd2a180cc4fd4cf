import { statSync } from "node:fs";
import { StorageError } from "../../model/errors.js";
import type { Change, Store } from "../../router/store.js";
import { type Connection, RESULT, resultCodeOf } from "./connection.js";

/** Packages are kept in pieces, since the driver copies each value several times. */
const PIECE_BYTES = 256 * 1024;

function storageError(error: unknown, doing: string): unknown {
  const code = resultCodeOf(error);
  if (code === undefined) return error;
  const { message } = error as Error;
  const cause = code === RESULT.full ? "its disk is full" : `its disk is full or failing (${message})`;
  return new StorageError(
    `The router cannot ${doing} its data file: ${cause}. Tell its operator, and try again later.`,
  );
}

/** A store in the open file at `path`. Whatever it is given is on the disk when the call returns. */
export function sqliteStore(connection: Connection, path: string): Store {
  const inode = (): bigint | undefined => statSync(path, { bigint: true, throwIfNoEntry: false })?.ino;
  const opened = inode();

  function write(work: () => void): void {
    // Writes to a deleted file succeed, and are lost.
    if (inode() !== opened) {
      throw new StorageError("The router's data file has been moved or deleted. Ask its operator to restart it.");
    }
    try {
      // Unlike BEGIN, this also works inside the transaction in which the server starts.
      connection.exec("SAVEPOINT change");
      work();
      connection.exec("RELEASE change");
    } catch (error) {
      connection.rollBack();
      throw storageError(error, "write to");
    }
  }

  function insertPackage(id: string, zip: Uint8Array): void {
    for (let start = 0; start === 0 || start < zip.length; start += PIECE_BYTES) {
      connection.run("INSERT INTO packages VALUES (?, ?, ?)", id, start, zip.subarray(start, start + PIECE_BYTES));
    }
  }

  function selectPackage(id: string): Uint8Array | undefined {
    const size = connection.value<number | null>("SELECT sum(length(bytes)) FROM packages WHERE notification = ?", id);
    if (typeof size !== "number") return undefined;
    const zip = new Uint8Array(size);
    const pieces = connection.column<Uint8Array>(
      "SELECT bytes FROM packages WHERE notification = ? ORDER BY start",
      id,
    );
    let filled = 0;
    for (const piece of pieces) {
      zip.set(piece, filled);
      filled += piece.length;
    }
    return zip;
  }

  function erase(): void {
    write(() => connection.exec("DELETE FROM changes; DELETE FROM packages"));
    try {
      connection.exec("VACUUM kept");
    } catch {
      // Without room to shrink, the file keeps its size, and its space is used again.
    }
  }

  return {
    *history() {
      for (const json of connection.column<string>("SELECT json FROM changes ORDER BY position")) {
        yield JSON.parse(json) as Change;
      }
    },
    append: (changes, files) =>
      write(() => {
        for (const change of changes) connection.run("INSERT INTO changes (json) VALUES (?)", JSON.stringify(change));
        for (const [key, bytes] of files ?? []) {
          connection.run("DELETE FROM packages WHERE notification = ?", key);
          if (bytes) insertPackage(key, bytes);
        }
      }),
    read(key) {
      try {
        return selectPackage(key);
      } catch (error) {
        throw storageError(error, "read");
      }
    },
    clear() {
      try {
        erase();
      } catch (error) {
        if (!(error instanceof StorageError)) throw error;
        // A journal on the disk needs room, and this is the only way to make some. One in memory would not survive a
        // crash, so it is the last resort.
        connection.exec("PRAGMA kept.journal_mode = MEMORY");
        try {
          erase();
        } finally {
          connection.exec("PRAGMA kept.journal_mode = DELETE");
        }
      }
    },
  };
}
