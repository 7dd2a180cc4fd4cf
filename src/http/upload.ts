import { InputError } from "../model/errors.js";
import { LimitError, type Limits } from "../model/limits.js";
import { SECOND } from "../model/time.js";
import { afterWaiting } from "./real-time.js";
import type { HttpRequest } from "./request.js";

type SizeLimit = "json_bytes" | "package_bytes";

/** A request's body, as it arrives in one buffer. Until it is released it counts against `memory`, which may refuse it. */
export class Upload {
  /** Whether the end has been reached. */
  isWhole = false;
  private reader?: ReadableStreamDefaultReader<Uint8Array>;
  private buffer = new Uint8Array();
  private length = 0;

  constructor(
    private readonly request: HttpRequest,
    private readonly limits: Limits,
    private readonly memory?: { reserve(bytes: number): void },
  ) {}

  /** What has arrived. */
  get bytes(): Uint8Array {
    return this.buffer.subarray(0, this.length);
  }

  async readAll(limit: SizeLimit): Promise<Uint8Array> {
    const { limits } = this;
    const tooLarge = (): LimitError => new LimitError("The request body is too large", limit, limits);
    const declared = Math.max(0, Math.floor(Number(this.request.headers.get("content-length")))) || 0;
    if (declared > limits[limit]) throw tooLarge();
    // A body for which there is no room is refused before it is sent, but a false length holds no room.
    this.memory?.reserve(declared);
    this.memory?.reserve(-declared);
    // Memory that has not been written to costs nothing.
    this.buffer = new Uint8Array(declared);
    const patience = limits.upload_idle_seconds * SECOND;
    for (let chunk = await this.next(patience); chunk; chunk = await this.next(patience)) {
      if (this.length + chunk.length > limits[limit]) throw tooLarge();
      this.keep(chunk, limits[limit]);
    }
    return this.bytes;
  }

  /** Reads what comes of a body until it has this many bytes, or this much time has passed. */
  async readStart(bytes: number, milliseconds: number): Promise<void> {
    const end = performance.now() + milliseconds;
    try {
      for (let left = milliseconds; left > 0 && this.length <= bytes; left = end - performance.now()) {
        const chunk = await this.next(left);
        if (!chunk) return;
        this.keep(chunk.subarray(0, bytes + 1 - this.length), bytes + 1);
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }

  release(): void {
    this.memory?.reserve(-this.length);
  }

  private keep(chunk: Uint8Array, most: number): void {
    const needed = this.length + chunk.length;
    this.memory?.reserve(chunk.length);
    if (needed > this.buffer.length) {
      const larger = new Uint8Array(Math.min(most, Math.max(needed, this.buffer.length * 2)));
      larger.set(this.bytes);
      this.buffer = larger;
    }
    this.buffer.set(chunk, this.length);
    this.length = needed;
  }

  private async next(patience: number): Promise<Uint8Array | undefined> {
    this.reader ??= this.request.body?.getReader();
    const { reader, limits } = this;
    let cancel = (): void => {};
    const chunk = await new Promise<Uint8Array | undefined>((resolve, reject) => {
      if (!reader) return resolve(undefined);
      cancel = afterWaiting(patience, () =>
        reject(new LimitError("The upload has stalled", "upload_idle_seconds", limits)),
      );
      reader.read().then(
        ({ value }) => resolve(value),
        () => reject(new InputError("The connection closed before the whole body had arrived.")),
      );
    }).finally(() => cancel());
    this.isWhole = !chunk;
    return chunk;
  }
}
