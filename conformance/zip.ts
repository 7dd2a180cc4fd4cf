import type JSZip from "jszip";
import { joinBytes } from "./http/payloads.js";

export type Files = Map<string, Uint8Array>;

const maxEntries = 10_000;

/** jszip's types leave out the one way to stop inflating part-way. */
type Entry = JSZip.JSZipObject & { internalStream(type: "uint8array"): JSZip.JSZipStreamHelper<Uint8Array> };

const loadLibrary = async (): Promise<typeof JSZip> => (await import("jszip")).default;

/**
 * The files of a zip, or undefined if they would take more than `cap` bytes.
 *
 * @throws if it is damaged.
 */
export async function readZip(bytes: Uint8Array, cap: number): Promise<Files | undefined> {
  const library = await loadLibrary();
  const entries = Object.values((await library.loadAsync(bytes)).files) as Entry[];
  if (entries.length > maxEntries) return undefined;
  const files: Files = new Map();
  let room = cap;
  for (const entry of entries.filter(({ dir }) => !dir)) {
    const content = await inflate(entry, room);
    if (!content) return undefined;
    room -= content.length;
    files.set(entry.unsafeOriginalName ?? entry.name, content);
  }
  // Verifying inflates everything with no cap, so it waits until the sizes are known.
  await library.loadAsync(bytes, { checkCRC32: true });
  return files;
}

function inflate(entry: Entry, cap: number): Promise<Uint8Array | undefined> {
  return new Promise((resolve, reject) => {
    const stream = entry.internalStream("uint8array");
    const chunks: Uint8Array[] = [];
    let length = 0;
    stream.on("data", (chunk) => {
      length += chunk.length;
      if (length <= cap) return void chunks.push(chunk);
      stream.pause();
      resolve(undefined);
    });
    stream.on("error", reject);
    stream.on("end", () => resolve(joinBytes(chunks)));
    stream.resume();
  });
}

/** Large files are stored, since the suite's are random. */
export async function writeZip(files: Files): Promise<Uint8Array> {
  const zip = new (await loadLibrary())();
  for (const [name, content] of files)
    zip.file(name, content, { compression: content.length > 1e5 ? "STORE" : "DEFLATE" });
  return zip.generateAsync({ type: "uint8array" });
}

export function sameBytes(left: Uint8Array, right: Uint8Array | undefined): boolean {
  if (left.length !== right?.length) return false;
  for (let index = 0; index < left.length; index++) if (left[index] !== right[index]) return false;
  return true;
}
