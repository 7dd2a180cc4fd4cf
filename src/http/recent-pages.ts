import type { Reply } from "../apis/reply.js";
import { SECOND } from "../model/time.js";
import type { RouterState } from "../router/state.js";
import type { JournalEntry } from "./journal.js";

interface Recent {
  reply: Reply;
  entry: JournalEntry;
}

const MOST_PAGES = 1000;

/**
 * The feed pages that this second has seen, by URL. A URL holds the key and all the parameters, so until the state or
 * the page's timestamp changes, a client that polls gets the same answer without it being worked out again.
 */
export class RecentPages {
  private readonly pages = new Map<string, Recent>();
  private revision = 0;
  private second = 0;

  constructor(private readonly state: RouterState) {}

  get(url: string): Recent | undefined {
    const second = Math.floor(this.state.clock.now() / SECOND);
    const revision = this.state.revision();
    if (second === this.second && revision === this.revision) return this.pages.get(url);
    this.pages.clear();
    this.second = second;
    this.revision = revision;
    return undefined;
  }

  /** For the answer to a request for which `get` has just had nothing. */
  set(url: string, recent: Recent): void {
    if (this.pages.size < MOST_PAGES) this.pages.set(url, recent);
  }
}
