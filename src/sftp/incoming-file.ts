import { LimitError } from "../model/limits.js";
import type { RouterState } from "../router/state.js";

/** A file between its open and its close. It counts against the limit on memory until it is released. */
export class IncomingFile {
  size = 0;
  /** Why a write was refused. The file then has a gap, and is of no use. */
  fault?: LimitError;
  private buffer = new Uint8Array();

  constructor(
    readonly path: string,
    private readonly state: RouterState,
  ) {}

  get bytes(): Uint8Array {
    return this.buffer.subarray(0, this.size);
  }

  write(offset: number, data: Uint8Array): void {
    this.resize(Math.max(this.size, offset + data.length));
    this.buffer.set(data, offset);
  }

  resize(size: number): void {
    if (this.fault) throw this.fault;
    const { limits } = this.state;
    try {
      if (size > limits.package_bytes) throw new LimitError(`${this.path} is too large`, "package_bytes", limits);
      this.state.reserve(size - this.size);
    } catch (error) {
      this.fault = error as LimitError;
      this.release();
      throw error;
    }
    if (size > this.buffer.length) {
      // Memory that has not been written to costs nothing.
      const larger = new Uint8Array(Math.min(limits.package_bytes, Math.max(size, 2 * this.buffer.length)));
      larger.set(this.bytes);
      this.buffer = larger;
    }
    this.buffer.fill(0, size, this.size);
    this.size = size;
  }

  release(): void {
    this.state.reserve(-this.size);
    this.size = 0;
    this.buffer = new Uint8Array();
  }
}
