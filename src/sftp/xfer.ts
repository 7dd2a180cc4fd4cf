import type { Runtime } from "../http/runtime.js";
import type { Account } from "../model/config.js";
import { StorageError } from "../model/errors.js";
import { LimitError } from "../model/limits.js";
import { folderOf, isZip } from "../packages/zip/names.js";
import type { Memo } from "../router/state.js";
import type { Files } from "../router/store.js";
import { IncomingFile } from "./incoming-file.js";
import { refuse, takeIn } from "./intake.js";
import { type Item, type Placing, recordsOf, TOPIC } from "./records.js";
import { awaitsRename, byTop, type Placed, sizeOf, topOf } from "./waiting.js";

/** What the client is told when it asks for something that cannot be. */
export class XferError extends Error {
  constructor(
    readonly kind: "missing" | "denied" | "failure" | "unsupported",
    message: string,
  ) {
    super(message);
  }
}

/** What one session has done to the folder. */
export class Visit {
  /** The names in `/xfer` under which it has written. They are not taken while it lasts. */
  readonly holds = new Set<string>();
  readonly writing = new Map<string, IncomingFile>();
  /** Zips that are already deposits. They seem to stay, since clients look for a file that they have just sent. */
  readonly taken = new Map<string, Item>();
}

const missing = (): XferError => new XferError("missing", "No such file or folder");

/** One publisher's `/xfer`, which its sessions share. Paths are relative to it, and never reach the machine's files. */
export class Xfer {
  private readonly visits = new Set<Visit>();
  private turn: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly runtime: Runtime,
    private readonly publisher: Account,
  ) {}

  /** Taking an upload in is not instant, so whatever changes the folder waits for its turn. */
  inTurn<Result>(work: () => Result | Promise<Result>): Promise<Result> {
    const result = this.turn.then(work);
    this.turn = result.catch(() => {});
    return result;
  }

  enter(): Visit {
    const visit = new Visit();
    this.visits.add(visit);
    return visit;
  }

  leave(visit: Visit): Promise<void> {
    for (const file of visit.writing.values()) file.release();
    this.visits.delete(visit);
    return this.takeWhatIsReady();
  }

  find(path: string): Item | undefined {
    if (path === "") return this.item("folder");
    const visits = [...this.visits];
    const file = visits.map(({ writing }) => writing.get(path)).find(Boolean);
    if (file) return this.item("unfinished", file.size);
    return this.items.get(path) ?? visits.map(({ taken }) => taken.get(path)).find(Boolean);
  }

  get(path: string): Item {
    const item = this.find(path);
    if (!item) throw missing();
    return item;
  }

  /** The paths directly in a folder. */
  list(path: string): string[] {
    if (this.get(path).kind !== "folder") throw new XferError("failure", "It is not a folder");
    const passing = [...this.visits].flatMap(({ writing, taken }) => [...writing.keys(), ...taken.keys()]);
    return [...new Set([...this.items.keys(), ...passing])].filter((one) => folderOf(one) === (path && `${path}/`));
  }

  read(path: string): Uint8Array {
    const { kind, key } = this.get(path);
    const bytes = key === undefined ? undefined : this.runtime.state.file(key);
    if (bytes) return bytes;
    throw new XferError("denied", kind === "file" ? "The router has already taken it" : "It is not a finished file");
  }

  open(visit: Visit, path: string, keepsContent: boolean): IncomingFile {
    this.checkPlace(path);
    const file = new IncomingFile(path, this.runtime.state);
    if (keepsContent && this.items.get(path)?.key) file.write(0, this.read(path));
    try {
      if (path.includes("/")) this.place([[path, this.item("unfinished")]]);
    } catch (error) {
      file.release();
      throw error;
    }
    visit.holds.add(topOf(path));
    visit.writing.set(path, file);
    return file;
  }

  /** Once this returns, the file is stored. */
  async close(visit: Visit, file: IncomingFile): Promise<void> {
    const { path, bytes, fault } = file;
    visit.writing.delete(path);
    try {
      this.checkPlace(path);
      if (fault && path.includes("/")) this.place([[path, { ...this.item("unfinished"), fault: fault.message }]]);
      else if (fault) this.refuse(path, [], fault.message);
      if (fault) throw fault;
      if (isFinishedZip(path)) return await this.takeZip(visit, path, bytes, [path]);
      const key = `${TOPIC} ${crypto.randomUUID()}`;
      this.place([[path, { ...this.item("file", bytes.length), key }]], [[key, bytes]]);
    } finally {
      file.release();
    }
  }

  makeFolder(visit: Visit, path: string): void {
    if (this.find(path)) throw new XferError("failure", "It already exists");
    this.checkPlace(path);
    this.place([[path, this.item("folder")]]);
    visit.holds.add(topOf(path));
  }

  remove(path: string, isFolder: boolean): void {
    this.checkIdle(path);
    if (isFolder && this.list(path).length > 0) throw new XferError("failure", "The folder is not empty");
    if (!isFolder && this.get(path).kind === "folder") throw new XferError("failure", "It is a folder");
    if (this.items.has(path)) this.place([[path, undefined]]);
    for (const { taken } of this.visits) taken.delete(path);
  }

  async rename(visit: Visit, from: string, to: string): Promise<void> {
    const item = this.get(from);
    this.checkIdle(from);
    if (from === to) return;
    this.checkPlace(to);
    if (to.startsWith(`${from}/`) || (item.kind === "folder" && this.find(to))) {
      throw new XferError("failure", "The folder cannot go there");
    }
    const moved = [...this.items].filter(([path]) => `${path}/`.startsWith(`${from}/`));
    if (moved.length === 0) visit.taken.set(to, item);
    else if (item.kind === "file" && isFinishedZip(to)) await this.takeZip(visit, to, this.read(from), [from, to]);
    else {
      this.place([
        ...moved.map(([path]): Change => [path, undefined]),
        ...moved.map(([path, one]): Change => [to + path.slice(from.length), one]),
      ]);
    }
    for (const { taken } of this.visits) taken.delete(from);
    visit.holds.add(topOf(to));
  }

  /** Takes the folders and loose files in which no session is at work. */
  async takeWhatIsReady(): Promise<void> {
    for (const [top, entries] of byTop(this.items)) {
      const files = entries.filter(([, { kind }]) => kind !== "folder");
      if (files.length === 0 || [...this.visits].some(({ holds }) => holds.has(top))) continue;
      try {
        await this.takeWaiting(top, entries, files);
      } catch (error) {
        // A refusal is on record. What could not be stored waits for the next session's end. A reset may have taken it.
        if (![LimitError, StorageError, XferError].some((kind) => error instanceof kind)) throw error;
      }
    }
  }

  private get items(): Map<string, Item> {
    return recordsOf(this.runtime.state).items.get(this.publisher.id) ?? new Map();
  }

  private item(kind: Item["kind"], size = 0): Item {
    return { kind, size, at: this.runtime.state.clock.now() };
  }

  private checkIdle(path: string): void {
    if (path === "") throw new XferError("denied", "/xfer itself cannot be changed");
    const open = [...this.visits].flatMap(({ writing }) => [...writing.keys()]);
    if (open.some((one) => `${one}/`.startsWith(`${path}/`))) throw new XferError("failure", "It is being written");
  }

  /** Throws unless a file can be put at the path. */
  private checkPlace(path: string): void {
    const { limits } = this.runtime.state;
    this.checkIdle(path);
    if (this.get(folderOf(path).slice(0, -1)).kind !== "folder") throw missing();
    if (this.find(path)?.kind === "folder") throw new XferError("failure", "It is a folder");
    if (!this.items.has(path) && this.items.size >= limits.zip_entries) {
      throw new LimitError("Too many files are waiting in /xfer", "zip_entries", limits);
    }
  }

  private changing(changes: Change[], added: [string, Uint8Array][] = []): Memo {
    const notes = changes.map(([path, item]): Placing => ({ type: "item", publisher: this.publisher.id, path, item }));
    const files: Files = new Map(added);
    const kept = new Set(changes.map(([, item]) => item?.key));
    for (const key of changes.map(([path]) => this.items.get(path)?.key)) {
      if (key && !kept.has(key)) files.set(key, undefined);
    }
    return { topic: TOPIC, notes, files };
  }

  private clearing(paths: string[]): Memo {
    return this.changing(paths.filter((path) => this.items.has(path)).map((path) => [path, undefined]));
  }

  private place(changes: Change[], added?: [string, Uint8Array][]): void {
    this.runtime.state.remember(this.changing(changes, added));
  }

  private refuse(name: string, entries: Placed[], error: string, brokeOff = false): void {
    const size = sizeOf(entries);
    const upload = { publisher: this.publisher.id, name, size, errors: [error], brokeOff: brokeOff || undefined };
    refuse(this.runtime, upload, this.clearing(entries.map(([path]) => path)));
  }

  private async takeZip(visit: Visit, name: string, bytes: Uint8Array, replaced: string[]): Promise<void> {
    await takeIn(this.runtime, this.publisher, { name, bytes }, this.clearing(replaced));
    visit.taken.set(name, this.item("file", bytes.length));
  }

  /** `entries` are all that is under the name `top`, and `files` those of them that are not folders. */
  private async takeWaiting(top: string, entries: Placed[], files: Placed[]): Promise<void> {
    const { limits } = this.runtime.state;
    const broken = files.find(([, { kind }]) => kind === "unfinished");
    if (broken) {
      const [path, { fault }] = broken;
      const why = fault ?? `The upload of ${path} broke off.`;
      return this.refuse(`${top}/`, entries, `${why} Nothing of the folder was kept: send all of it again.`, !fault);
    }
    if (files.some(([path]) => awaitsRename(path))) return;
    if (sizeOf(files) > limits.inflated_bytes) {
      return this.refuse(`${top}/`, entries, new LimitError(`${top} is too large`, "inflated_bytes", limits).message);
    }
    const source =
      this.get(top).kind === "file"
        ? { name: top, bytes: this.read(top) }
        : { name: `${top}/`, files: new Map(files.map(([path]) => [path.slice(top.length + 1), this.read(path)])) };
    await takeIn(this.runtime, this.publisher, source, this.clearing(entries.map(([path]) => path)));
  }
}

type Change = [path: string, item: Item | undefined];

/** A zip in a folder may be a supplement, so it waits for the session's end. */
const isFinishedZip = (path: string): boolean => isZip(path) && !path.includes("/") && !awaitsRename(path);
