import type { Visit } from "./visit.js";

/** More than any sane number of retries, or of pages fetched ahead. */
const LOOP_LENGTH = 25;

/** Empty pages of one query count as one request, whatever their numbers. */
function signatureOf({ method, url, listing, sent }: Visit): string {
  const query = new URLSearchParams(url.search);
  if (listing?.ids.length === 0) query.delete("page");
  return `${method} ${url.origin}${url.pathname}?${query} ${sent.map(({ fingerprint }) => fingerprint)}`;
}

/** Notices a client that keeps asking the same thing, and nothing new in between. */
export class Repeats {
  /** The request that has been made most often since the client last made a new one. */
  longest: Visit[] = [];
  private readonly known = new Set<string>();
  private readonly recent = new Map<string, Visit[]>();

  get isLoop(): boolean {
    return this.longest.length >= LOOP_LENGTH;
  }

  add(visit: Visit): void {
    if (this.isLoop) return;
    const signature = signatureOf(visit);
    if (!this.known.has(signature)) {
      this.known.add(signature);
      this.recent.clear();
      this.longest = [];
    }
    const same = [...(this.recent.get(signature) ?? []), visit];
    this.recent.set(signature, same);
    if (same.length > this.longest.length) this.longest = same;
  }
}
