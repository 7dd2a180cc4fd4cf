import type { Detail, JournalEntry } from "./journal-entry.js";

const MOST_DETAIL_BYTES = 16 * 2 ** 20;

/** No character takes more than two bytes. */
const weigh = (detail?: Detail): number =>
  detail
    ? 2 *
      (detail.headers.length + (detail.answer?.length ?? 0) + (detail.sent ? JSON.stringify(detail.sent).length : 0))
    : 0;

/** The latest requests, in a ring. When their details take too much room, the oldest lose theirs. */
export class Journal {
  private ring: JournalEntry[] = [];
  private count = 0;
  /** How many entries, from the first, have lost their detail. */
  private bare = 0;
  private detailBytes = 0;

  constructor(private readonly capacity: number) {}

  record(entry: JournalEntry): void {
    if (this.count - this.bare === this.capacity) this.dropOldestDetail();
    this.ring[this.count % this.capacity] = entry;
    entry.id = ++this.count;
    this.detailBytes += weigh(entry.detail);
    while (this.detailBytes > MOST_DETAIL_BYTES) this.dropOldestDetail();
  }

  /** Oldest first. */
  entries(): JournalEntry[] {
    const oldest = this.count % this.capacity;
    return [...this.ring.slice(oldest), ...this.ring.slice(0, oldest)];
  }

  clear(): void {
    this.ring = [];
    this.count = 0;
    this.bare = 0;
    this.detailBytes = 0;
  }

  private dropOldestDetail(): void {
    const entry = this.ring[this.bare++ % this.capacity] as JournalEntry;
    this.detailBytes -= weigh(entry.detail);
    entry.detail = undefined;
  }
}
