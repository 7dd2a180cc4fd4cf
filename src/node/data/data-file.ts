import { closeSync, openSync, rmSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { isDeepStrictEqual } from "node:util";
import { createRuntime } from "../../create-runtime.js";
import { quirksOn } from "../../differences.js";
import type { Runtime } from "../../http/runtime.js";
import { InputError, StorageError } from "../../model/errors.js";
import type { RouterOptions } from "../../router-options.js";
import { Connection, RESULT, resultCodeOf } from "./connection.js";
import { createTables, readSettings, upgrade, writeSettings } from "./format.js";
import { firstSettings, laterSettings, optionsFrom, type Settings } from "./settings.js";
import { sqliteStore } from "./sqlite-store.js";

/** A router whose state is in a file, which is locked until `close`. */
export interface DataFile {
  runtime: Runtime;
  /** Says that the server has started. If it is closed before this, the file is as it was, or gone if it was new. */
  keep(): void;
  close(): void;
  /** Text that is made once, and outlasts restarts and resets. */
  secret(name: string, make: () => string): string;
}

const REFUSALS: Record<number, string> = {
  [RESULT.busy]: "is in use by another process. Stop that one, or use another file",
  [RESULT.notSqlite]: "is not a fakerouter data file, nor any SQLite database. Give --data a file of its own",
  [RESULT.readOnly]: "cannot be written. Allow writing to it and to its folder",
  [RESULT.cannotOpen]: "cannot be opened. Allow reading and writing to it and to its folder",
  [RESULT.full]: "cannot be written, as its disk is full. Make some room",
};

function refusal(error: unknown, name: string): unknown {
  if (error instanceof InputError) return error;
  const { message } = error as Error;
  const code = resultCodeOf(error) ?? 0;
  if (error instanceof StorageError || code === RESULT.inputOutput) {
    return new InputError(`${name} cannot be written, as its disk is full or failing. Make some room.`);
  }
  const damaged = `is damaged (${message}). Restore a copy, or use a new file`;
  return code || error instanceof SyntaxError ? new InputError(`${name} ${REFUSALS[code] ?? damaged}.`) : error;
}

/** Makes the file if it is not there, and says whether it did. Only its owner may read it, since it will hold keys. */
function create(path: string, name: string): boolean {
  try {
    closeSync(openSync(path, "wx", 0o600));
    return true;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === "EEXIST" && statSync(path, { throwIfNoEntry: false })?.isFile()) return false;
    if (code === "EEXIST") throw new InputError(`${name} is not a file. Give --data a file, such as router.db.`);
    const hasNoFolder = code === "ENOENT" || code === "ENOTDIR";
    const cause = hasNoFolder ? `there is no folder ${dirname(name)}. Make it first` : message;
    throw new InputError(`${name} cannot be made: ${cause}.`);
  }
}

/** Refuses what it can without locking the file or finishing an interrupted write, either of which may change it. */
function peek(connection: Connection, url: string, options: RouterOptions, name: string): void {
  try {
    // After a crash the header may promise more pages than the file has. This setting makes SQLite bear with that.
    connection.exec("PRAGMA writable_schema = ON");
    connection.attach(`${url}?immutable=1`);
    laterSettings(readSettings(connection, name), options, name);
  } catch (error) {
    // Anything else may be only a write in progress, and will come up again under the lock if it is not.
    if (error instanceof InputError || resultCodeOf(error) === RESULT.notSqlite) throw error;
  } finally {
    connection.exec("PRAGMA writable_schema = OFF");
    connection.detach();
  }
}

/** The lock is the system's, so it ends with the process however that ends. */
function lock(connection: Connection, url: string): void {
  connection.attach(url);
  connection.exec(`
    PRAGMA kept.locking_mode = EXCLUSIVE;
    PRAGMA kept.synchronous = FULL;
    PRAGMA kept.fullfsync = ON;
    BEGIN EXCLUSIVE;
  `);
}

function resume(connection: Connection, path: string, options: RouterOptions, name: string): Runtime {
  const kept = statSync(path).size > 0 ? readSettings(connection, name) : undefined;
  const settings = kept ? laterSettings(kept, options, name) : firstSettings(options);
  if (!kept) createTables(connection);
  upgrade(connection);
  const store = sqliteStore(connection, path);
  const runtimeWith = (these: Settings): Runtime =>
    createRuntime({ ...optionsFrom(these), publicUrl: options.publicUrl }, { store, ...these.fixed });
  if (isDeepStrictEqual(settings, kept)) return runtimeWith(settings);

  if (kept) {
    // What fell due before the change is routed by the settings under which it did.
    const { state } = runtimeWith(kept);
    state.routeDue();
    if (settings.routing !== kept.routing && state.ledger("pubrouter").queued + state.ledger("deepgreen").queued > 0) {
      throw new InputError(
        `${name} has deposits queued under --routing ${kept.routing}. Start without --routing ${settings.routing}, and POST /_fake/route before changing it.`,
      );
    }
  }
  writeSettings(connection, settings);
  return runtimeWith(settings);
}

/** Opens or makes a `--data` file. Options that are not given are taken from it. */
export async function openDataFile(name: string, options: RouterOptions): Promise<DataFile> {
  if (name === "") throw new InputError("--data is empty. Give it a file, such as router.db.");
  // A misspelt quirk should be called that, not a contradiction.
  quirksOn(options);
  const connection = await Connection.load();
  const path = resolve(name);
  const url = pathToFileURL(path).href;
  let isUnused = create(path, name);
  function close(): void {
    connection.detach();
    if (isUnused) rmSync(path, { force: true });
  }
  function orRefuse<Result>(step: () => Result): Result {
    try {
      return step();
    } catch (error) {
      // A server that started at the same moment has taken the new file.
      if (resultCodeOf(error) === RESULT.busy) isUnused = false;
      close();
      throw refusal(error, name);
    }
  }
  const runtime = orRefuse(() => {
    const { size } = statSync(path);
    // SQLite takes a file of one byte for an empty database.
    if (size === 1) throw new InputError(`${name} ${REFUSALS[RESULT.notSqlite]}.`);
    if (size > 0) peek(connection, url, options, name);
    lock(connection, url);
    return resume(connection, path, options, name);
  });
  function keep(): void {
    orRefuse(() => connection.exec("COMMIT"));
    isUnused = false;
  }
  function secret(key: string, make: () => string): string {
    const known = connection.value<string>("SELECT text FROM secrets WHERE name = ?", key);
    if (known !== undefined) return known;
    const text = make();
    orRefuse(() => connection.run("INSERT INTO secrets VALUES (?, ?)", key, text));
    return text;
  }
  return { runtime, keep, close, secret };
}
