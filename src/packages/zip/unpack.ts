import { crc32 } from "./crc32.js";
import { damagedEntry } from "./directory.js";
import { type PackedFile, STORED } from "./format.js";
import { nativeZlib } from "./native-zlib.js";

/** Entries up to this size are inflated in one call, which costs far less than setting up a stream. */
const CHUNK_BYTES = 1024 * 1024;

/** A file's content, verified. */
export async function unpack(file: PackedFile, zipName: string): Promise<Uint8Array<ArrayBuffer>> {
  const content = new Uint8Array(file.size);
  await verify(file, zipName, (chunk, offset) => content.set(chunk, offset));
  return content;
}

/** Checks a file's size and checksum, holding one chunk at a time and stopping as soon as it outgrows its size. */
export async function verify(
  file: PackedFile,
  zipName: string,
  onChunk?: (chunk: Uint8Array, offset: number) => void,
): Promise<void> {
  let size = 0;
  let crc = 0;
  for await (const chunk of chunksOf(file, zipName)) {
    if (size + chunk.length > file.size) throw falseSize(file, zipName);
    onChunk?.(chunk, size);
    size += chunk.length;
    crc = crc32(chunk, crc);
  }
  if (size !== file.size) throw falseSize(file, zipName);
  if (crc !== file.crc) throw damagedEntry(zipName, file.name, "its checksum (CRC) does not match its content");
}

function falseSize(file: PackedFile, zipName: string): Error {
  return damagedEntry(zipName, file.name, `its size is not the ${file.size} bytes that the zip declares`);
}

async function* chunksOf(file: PackedFile, zipName: string): AsyncGenerator<Uint8Array> {
  const zlib = nativeZlib();
  try {
    if (file.method === STORED || file.data.length === 0) yield file.data;
    else if (!zlib) yield* inflateInBrowser(file.data);
    else if (file.size > CHUNK_BYTES) yield* zlib.createInflateRaw({ chunkSize: CHUNK_BYTES }).end(file.data);
    else
      yield zlib.inflateRawSync(file.data, { maxOutputLength: file.size + 1, chunkSize: Math.max(64, file.size + 1) });
  } catch (error) {
    if (error instanceof RangeError) throw falseSize(file, zipName);
    throw damagedEntry(zipName, file.name, "its compressed data cannot be read");
  }
}

async function* inflateInBrowser(data: Uint8Array): AsyncGenerator<Uint8Array> {
  const { Inflate } = await import("fflate");
  const chunks: Uint8Array[] = [];
  const inflater = new Inflate((chunk) => chunks.push(chunk));
  // All that it is handed is inflated at once, up to a thousand times the size, so it is handed little.
  const step = 16 * 1024;
  for (let offset = 0; offset < data.length; offset += step) {
    inflater.push(data.subarray(offset, offset + step), offset + step >= data.length);
    yield* chunks.splice(0);
  }
}
