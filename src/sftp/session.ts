import { posix } from "node:path";
import type { Attributes, FileEntry, SFTPWrapper } from "ssh2";
import { afterWaiting } from "../http/real-time.js";
import { InputError, StorageError } from "../model/errors.js";
import type { Limits } from "../model/limits.js";
import { formatTime, SECOND } from "../model/time.js";
import type { IncomingFile } from "./incoming-file.js";
import type { Item } from "./records.js";
import { type Xfer, XferError } from "./xfer.js";

// From version 3 of the protocol.
const STATUS = { ok: 0, end: 1, missing: 2, denied: 3, failure: 4, unsupported: 8 };
const OPEN = { write: 2, append: 4, create: 8, truncate: 16, exclusive: 32 };

const HOME = "/xfer";
const MOST_HANDLES = 256;
const LONGEST_PATH = 1024;
// These keep each answer within the packets that clients accept.
const LONGEST_READ = 32_768;
const NAMES_PER_ANSWER = 32;

type Handle = { file: IncomingFile; appends: boolean } | { bytes: Uint8Array; item: Item } | { names: FileEntry[] };

const absolute = (path: string): string => posix.resolve(HOME, path);

function inXfer(path: string, outside: XferError["kind"] = "missing"): string {
  const whole = absolute(path);
  if (!`${whole}/`.startsWith(`${HOME}/`)) throw new XferError(outside, `There is nothing but ${HOME}`);
  if (whole.length > LONGEST_PATH || /[\p{Cc}\\]/u.test(whole))
    throw new XferError("failure", "It is not a usable name");
  return whole.slice(HOME.length + 1);
}

/** Each comes after its length. */
function stringsIn(data: Buffer | undefined): string[] {
  const strings: string[] = [];
  for (let at = 0; data && at + 4 <= data.length && strings.length < 2; at += 4 + data.readUInt32BE(at)) {
    strings.push(data.toString("utf8", at + 4, at + 4 + data.readUInt32BE(at)));
  }
  return strings;
}

function attributesOf({ kind, size, at }: Item): Attributes {
  const seconds = Math.min(Math.floor(at / SECOND), 2 ** 32 - 1);
  return { mode: kind === "folder" ? 0o40755 : 0o100644, uid: 1000, gid: 1000, size, atime: seconds, mtime: seconds };
}

function listed(filename: string, item: Item): FileEntry {
  const mode = item.kind === "folder" ? "drwxr-xr-x" : "-rw-r--r--";
  const [, day, month] = new Date(item.at).toUTCString().split(" ");
  const when = `${month} ${day} ${formatTime(item.at).slice(11, 16)}`;
  const longname = `${mode} 1 xfer xfer ${`${item.size}`.padStart(10)} ${when} ${filename}`;
  return { filename, longname, attrs: attributesOf(item) };
}

/** Answers one session's requests, in order. The promise is kept once it has ended and its folders have been taken. */
export function serveSession(sftp: SFTPWrapper, xfer: Xfer, limits: Limits, hangUp: () => void): Promise<void> {
  const visit = xfer.enter();
  const handles = new Map<string, Handle>();
  let handlesMade = 0;
  let hasEnded = false;
  let queue: Promise<unknown> = Promise.resolve();
  let cancelIdle = (): void => {};

  function on<Rest extends unknown[]>(request: string, work: (id: number, ...rest: Rest) => unknown): void {
    async function answer(id: number, rest: Rest): Promise<void> {
      cancelIdle();
      try {
        // Writing touches only the session's own file, so it need not wait for the others.
        await (request === "WRITE" ? work(id, ...rest) : xfer.inTurn(() => work(id, ...rest)));
      } catch (error) {
        const isExpected = [XferError, InputError, StorageError].some((kind) => error instanceof kind);
        if (!isExpected) console.error(error);
        sftp.status(id, STATUS[error instanceof XferError ? error.kind : "failure"], (error as Error).message);
      }
      if (visit.writing.size > 0) cancelIdle = afterWaiting(limits.upload_idle_seconds * SECOND, hangUp);
    }
    sftp.on(request, (id: number, ...rest: Rest) => {
      // An answer fails only if the connection has.
      if (!hasEnded) queue = queue.then(() => answer(id, rest)).catch(hangUp);
    });
  }

  /** For a request whose only answer is that it worked. */
  function onCommand<Rest extends unknown[]>(request: string, work: (...rest: Rest) => unknown): void {
    on(request, async (id, ...rest: Rest) => {
      await work(...rest);
      sftp.status(id, STATUS.ok);
    });
  }

  function giveHandle(id: number, make: () => Handle): void {
    if (handles.size >= MOST_HANDLES) throw new XferError("failure", "Too many files are open");
    const name = `${++handlesMade}`;
    handles.set(name, make());
    sftp.handle(id, Buffer.from(name));
  }

  function handleOf(name: Buffer): Handle {
    const handle = handles.get(name.toString());
    if (!handle) throw new XferError("failure", "There is no such handle");
    return handle;
  }

  const stat = (path: string): Item => xfer.get(absolute(path) === "/" ? "" : inXfer(path));

  function open(path: string, flags: number): Handle {
    if (!(flags & OPEN.write)) return { bytes: xfer.read(inXfer(path)), item: stat(path) };
    const place = inXfer(path, "denied");
    if (!(flags & OPEN.create)) xfer.get(place);
    if (flags & OPEN.exclusive && xfer.find(place)) throw new XferError("failure", "It already exists");
    return { file: xfer.open(visit, place, !(flags & OPEN.truncate)), appends: Boolean(flags & OPEN.append) };
  }

  function namesIn(path: string): FileEntry[] {
    if (absolute(path) === "/") return [listed(HOME.slice(1), xfer.get(""))];
    return xfer.list(inXfer(path)).map((one) => listed(posix.basename(one), xfer.get(one)));
  }

  on("REALPATH", (id, path: string) =>
    sftp.name(id, [{ filename: absolute(path), longname: absolute(path) } as FileEntry]),
  );
  for (const request of ["STAT", "LSTAT"]) on(request, (id, path: string) => sftp.attrs(id, attributesOf(stat(path))));
  on("FSTAT", (id, name: Buffer) => {
    const handle = handleOf(name);
    sftp.attrs(id, attributesOf("item" in handle ? handle.item : xfer.get("file" in handle ? handle.file.path : "")));
  });
  on("OPEN", (id, path: string, flags: number) => giveHandle(id, () => open(path, flags)));
  on("OPENDIR", (id, path: string) => giveHandle(id, () => ({ names: namesIn(path) })));
  on("READDIR", (id, name: Buffer) => {
    const handle = handleOf(name);
    if (!("names" in handle)) throw new XferError("failure", "It is not a folder");
    if (handle.names.length === 0) sftp.status(id, STATUS.end);
    else sftp.name(id, handle.names.splice(0, NAMES_PER_ANSWER));
  });
  on("READ", (id, name: Buffer, offset: number, length: number) => {
    const handle = handleOf(name);
    if (!("bytes" in handle)) throw new XferError("denied", "It is not open for reading");
    if (offset >= handle.bytes.length) sftp.status(id, STATUS.end);
    else sftp.data(id, Buffer.from(handle.bytes.subarray(offset, offset + Math.min(length, LONGEST_READ))));
  });
  onCommand("WRITE", (name: Buffer, offset: number, data: Buffer) => {
    const handle = handleOf(name);
    if (!("file" in handle)) throw new XferError("denied", "It is not open for writing");
    handle.file.write(handle.appends ? handle.file.size : offset, data);
  });
  onCommand("CLOSE", (name: Buffer) => {
    const handle = handleOf(name);
    handles.delete(name.toString());
    return "file" in handle && xfer.close(visit, handle.file);
  });
  // Times and permissions mean nothing here, but clients stop if they cannot set them.
  onCommand("SETSTAT", stat);
  onCommand("FSETSTAT", (name: Buffer, { size }: Partial<Attributes>) => {
    const handle = handleOf(name);
    if ("file" in handle && size !== undefined) handle.file.resize(size);
  });
  onCommand("MKDIR", (path: string) => xfer.makeFolder(visit, inXfer(path, "denied")));
  onCommand("REMOVE", (path: string) => xfer.remove(inXfer(path), false));
  onCommand("RMDIR", (path: string) => xfer.remove(inXfer(path), true));
  const rename = (from = "", to = ""): Promise<void> => xfer.rename(visit, inXfer(from), inXfer(to, "denied"));
  onCommand("RENAME", rename);
  onCommand("EXTENDED", (name: string, data?: Buffer) => {
    if (name !== "posix-rename@openssh.com") throw new XferError("unsupported", "It is not supported");
    return rename(...stringsIn(data));
  });

  return new Promise((resolve) => sftp.on("end", resolve).on("error", resolve))
    .then(() => {
      hasEnded = true;
      return queue;
    })
    .then(() => {
      cancelIdle();
      return xfer.inTurn(() => xfer.leave(visit));
    });
}
