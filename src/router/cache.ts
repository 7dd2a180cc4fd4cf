import { hashText } from "../seed/random.js";

const MOST_OFFERS = 10_000;

/** Byte strings that can be made again, up to a total size. The least recently used go first. */
export class Cache<Entry extends { bytes: Uint8Array }> {
  private readonly entries = new Map<string, Entry>();
  /** Hashes of keys, so that long ones take no more room. */
  private readonly offered = new Set<number>();
  private size = 0;

  constructor(private readonly capacity: number) {}

  get(key: string): Entry | undefined {
    const entry = this.entries.get(key);
    if (entry && this.entries.delete(key)) this.entries.set(key, entry);
    return entry;
  }

  set(key: string, entry: Entry): void {
    this.remove(key);
    if (weigh(key, entry) > this.capacity) return;
    this.entries.set(key, entry);
    this.size += weigh(key, entry);
    for (const oldest of this.entries.keys()) {
      if (this.size <= this.capacity) break;
      this.remove(oldest);
    }
  }

  /** Keeps an entry only if its key has come before, so that one pass through a long feed pushes nothing out. */
  offer(key: string, entry: Entry): void {
    const hash = hashText(key) >>> 2;
    if (this.offered.has(hash) || this.entries.has(key)) this.set(key, entry);
    else if (this.offered.add(hash).size > MOST_OFFERS) this.offered.clear();
  }

  clear(): void {
    this.offered.clear();
    this.entries.clear();
    this.size = 0;
  }

  private remove(key: string): void {
    const entry = this.entries.get(key);
    if (entry && this.entries.delete(key)) this.size -= weigh(key, entry);
  }
}

const OVERHEAD = 512;
const weigh = (key: string, entry: { bytes: Uint8Array }): number => entry.bytes.length + key.length + OVERHEAD;
