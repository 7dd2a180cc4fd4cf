import { InputError } from "../model/errors.js";
import { LimitError, type Limits } from "../model/limits.js";
import { SECOND } from "../model/time.js";
import type { HttpRequest } from "./request.js";

async function nextChunk(
  reader: ReadableStreamDefaultReader<Uint8Array>,
  limits: Limits,
): Promise<Uint8Array | undefined> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  try {
    return await new Promise((resolve, reject) => {
      const stalled = (): void => reject(new LimitError("The upload has stalled", "upload_idle_seconds", limits));
      timer = setTimeout(stalled, Math.min(limits.upload_idle_seconds * SECOND, 2 ** 31 - 1));
      reader.read().then(
        ({ value }) => resolve(value),
        () => reject(new InputError("The connection closed before the whole body had arrived.")),
      );
    });
  } finally {
    clearTimeout(timer);
  }
}

/** A request's whole body in one buffer. `reserve` is told of each chunk, and may refuse it. */
export async function readBytes(
  request: HttpRequest,
  limit: "json_bytes" | "package_bytes",
  limits: Limits,
  reserve: (bytes: number) => void = () => {},
): Promise<Uint8Array> {
  const tooLarge = (): LimitError => new LimitError("The request body is too large", limit, limits);
  const declared = Math.max(0, Math.floor(Number(request.headers.get("content-length")))) || 0;
  if (declared > limits[limit]) throw tooLarge();
  const reader = request.body?.getReader();
  if (!reader) return new Uint8Array();

  // Memory that has not been written to costs nothing, so a false length gains a client nothing.
  let buffer = new Uint8Array(declared);
  let length = 0;
  for (let chunk = await nextChunk(reader, limits); chunk; chunk = await nextChunk(reader, limits)) {
    const needed = length + chunk.length;
    if (needed > limits[limit]) throw tooLarge();
    reserve(chunk.length);
    if (needed > buffer.length) {
      const larger = new Uint8Array(Math.min(limits[limit], Math.max(needed, buffer.length * 2)));
      larger.set(buffer.subarray(0, length));
      buffer = larger;
    }
    buffer.set(chunk, length);
    length = needed;
  }
  return buffer.subarray(0, length);
}
