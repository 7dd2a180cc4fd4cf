import { readingCall } from "../apis/reading-call.js";
import type { Runtime } from "../http/runtime.js";
import type { Account } from "../model/config.js";
import { LimitError } from "../model/limits.js";
import type { Notification } from "../model/notification.js";
import { isLitter, isXml, isZip } from "../packages/zip/names.js";
import type { Memo } from "../router/state.js";
import { type Reading, readUpload, type Source } from "./read-upload.js";
import type { SftpNote, UploadRecord } from "./records.js";

const sizeOf = (source: Source): number =>
  "bytes" in source ? source.bytes.length : [...source.files.values()].reduce((sum, { length }) => sum + length, 0);

const withUploads = (memo: Memo, uploads: UploadRecord[]): Memo => ({
  ...memo,
  notes: [...memo.notes, ...uploads.map((upload): SftpNote => ({ type: "upload", upload }))],
});

/** A folder of zips is so many uploads. */
function uploadsIn(source: Source): Source[] {
  if ("bytes" in source) return [source];
  const files = [...source.files].filter(([path]) => !isLitter(path));
  if (files.some(([path]) => isXml(path)) || !files.some(([path]) => isZip(path))) return [source];
  return files.map(([path, bytes]) => ({ name: `${source.name}${path}`, bytes }));
}

/** Records an upload of which nothing is deposited. `clearing` takes it out of `/xfer`. */
export function refuse(
  { state }: Runtime,
  upload: Pick<UploadRecord, "publisher" | "name" | "size" | "errors" | "brokeOff">,
  clearing: Memo,
): void {
  state.remember(withUploads(clearing, [{ ...upload, at: state.clock.now(), issues: [], lost: [], articles: [] }]));
}

/** Makes deposits of an upload, records what became of it and clears it away, in one write. It throws if there is no room. */
export async function takeIn(runtime: Runtime, publisher: Account, source: Source, clearing: Memo): Promise<void> {
  const { state, quirks } = runtime;
  const call = { ...readingCall(runtime, "v1", ""), key: publisher.key, caller: publisher };
  const about = (one: Source) => ({
    publisher: publisher.id,
    name: one.name,
    size: sizeOf(one),
    at: state.clock.now(),
  });
  const readings: [Source, Reading][] = [];
  for (const one of uploadsIn(source)) readings.push([one, await readUpload(one, (id) => quirks.includes(id), call)]);

  function memoOn(notifications: Notification[]): Memo {
    let next = 0;
    const uploads = readings.map(([one, reading]) => ({
      ...about(one),
      ...reading,
      articles: reading.articles.map(({ deposit, ...article }) => ({
        ...article,
        notification: deposit && notifications[next++]?.id,
      })),
    }));
    // Messages hold slices of whole XML files, and would keep those in memory.
    return withUploads(clearing, structuredClone(uploads));
  }
  const deposits = readings.flatMap(([, { articles }]) => articles.flatMap(({ deposit }) => deposit ?? []));
  try {
    state.deposit("deepgreen", publisher, deposits, memoOn);
  } catch (error) {
    if (error instanceof LimitError) refuse(runtime, { ...about(source), errors: [error.message] }, clearing);
    throw error;
  }
}
