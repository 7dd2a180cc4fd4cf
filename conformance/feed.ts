import { type Answer, Mismatch } from "./http/answer.js";
import type { Caller } from "./http/callers.js";
import type { Client, Freshness, Query } from "./http/client.js";
import { distinct, type Item } from "./item.js";
import { show } from "./json.js";
import { Page } from "./page.js";
import { calendarDay, second, sleep } from "./time.js";

/** How often to look again at what notifications that arrive in mid-request could explain. */
const moreLooks = 3;

/** Some pages of one query, from its start and from its end. */
export interface Listing {
  feed: Feed;
  first: Page;
  pages: Page[];
  items: Item[];
  /** No page was passed over. */
  complete: boolean;
}

/** How many pages to read at each end. */
type Reach = { head?: number; tail?: number };

/** `/routed` or `/routed/{repo_id}`, as one caller sees it. */
export class Feed {
  /** Every page and listing read so far, in order. */
  readonly pages: Page[] = [];
  readonly listings: Listing[] = [];
  /** Times have been seen to rise. Until then, new notifications may go to the front and move every page. */
  isOldestFirst = false;
  readonly #pageOf = new Map<Answer, Page>();
  #miscounts = false;

  constructor(
    readonly api: Client,
    readonly repositoryId: string | undefined,
    readonly as: Caller,
  ) {}

  get path(): string {
    return this.repositoryId === undefined ? "/routed" : `/routed/${encodeURIComponent(this.repositoryId)}`;
  }

  /** Another repository's feed, as the same caller sees it. */
  of(repositoryId: string | undefined): Feed {
    return new Feed(this.api, repositoryId, this.as);
  }

  /** For requests that may be refused. */
  ask(query: Query, as = this.as, freshness?: Freshness): Promise<Answer> {
    const operation = this.repositoryId === undefined ? "listRouted" : "listRoutedForRepository";
    return this.api.get(operation, this.api.url(this.path, query), as, freshness);
  }

  async read(query: Query, { as = this.as, fresh }: Freshness & { as?: Caller } = {}): Promise<Page> {
    const answer = await this.ask(query, as, { fresh });
    const known = this.#pageOf.get(answer);
    if (known) return known;
    const page = await this.#settled(new Page(this.api, query, answer));
    this.#pageOf.set(answer, page);
    this.pages.push(page);
    this.isOldestFirst ||= (page.items[0]?.analysed ?? 0) < (page.items.at(-1)?.analysed ?? 0);
    return page;
  }

  /** `total` and the list may be counted a moment apart. That explains a difference only if the feed is growing. */
  async #settled(first: Page): Promise<Page> {
    let page = first;
    let hasPaused = false;
    for (let looks = 0; !page.addsUp && !this.#miscounts; looks++) {
      if (looks === moreLooks) return Object.assign(page, { raced: true });
      const again = new Page(this.api, page.query, await this.ask(page.query, page.answer.call.as, { fresh: true }));
      const hasGrown =
        again.total > page.total || (again.total === page.total && again.items.length > page.items.length);
      if (hasGrown) page = again;
      else if (hasPaused) this.#miscounts = true;
      else {
        // A count may run ahead of the index that the list comes from.
        await sleep(Math.min(this.api.settings.waitMs, second));
        hasPaused = true;
      }
    }
    return page;
  }

  /** Reads a bounded number of pages at each end, however long the feed is. */
  async list(query: Query, reach: Reach | ((first: Page) => Reach) = {}, { fresh }: Freshness = {}): Promise<Listing> {
    const read = (page: number): Promise<Page> =>
      this.read({ pageSize: this.api.spec.maxPageSize, ...query, page }, { fresh });
    const first = await read(1);
    const { head = 3, tail = 1 } = typeof reach === "function" ? reach(first) : reach;
    const pages = [first];
    let last = first.lastNumber;
    for (let number = 2; number <= last && pages.length < head + tail + moreLooks; number++) {
      if (number > head) number = Math.max(number, last - tail + 1);
      if (number > last) break;
      const page = await read(number);
      pages.push(page);
      // What arrives at the front pushes the oldest on to further pages, and repeats others.
      if (!this.isOldestFirst) last = Math.max(last, page.lastNumber);
    }
    const items = pages.flatMap((page) => page.items);
    const listing = { feed: this, first, pages, items: distinct(items), complete: pages.length === last };
    this.listings.push(listing);
    return listing;
  }

  /** Whether the feed lists a notification now. It asks by day, which every router can do. Undefined if it cannot tell. */
  async lists({ id, analysed }: Item): Promise<boolean | undefined> {
    if (Number.isNaN(analysed)) return undefined;
    const read = (page: number): Promise<Page> =>
      this.read({ since: calendarDay(analysed), pageSize: this.api.spec.maxPageSize, page }, { fresh: true });
    const ahead = (item?: Item): number => ((item?.analysed ?? Number.NaN) - analysed) * (this.isOldestFirst ? 1 : -1);
    let page = await read(1);
    let [low, high] = [1, page.lastNumber];
    while (low < high && !page.items.some((item) => item.id === id)) {
      if (ahead(page.items.at(-1)) < 0) low = page.number + 1;
      else high = page.number;
      page = await read((low + high) >> 1);
    }
    for (let looks = 0; looks <= moreLooks; looks++) {
      if (page.items.some((item) => item.id === id)) return true;
      if (page.number >= page.lastNumber || ahead(page.items.at(-1)) > 0) return false;
      page = await read(page.number + 1);
    }
    return undefined;
  }

  get lastAnswer(): Answer {
    return (this.pages.at(-1) as Page).answer;
  }

  /** `why` completes "notification 7, which …". A feed that cannot tell passes. */
  async expectListed(item: Item, why: string, ...related: Answer[]): Promise<void> {
    if ((await this.lists(item)) === false)
      this.lastAnswer.fail(`notification ${item.id}, which ${why}`, "a feed without it", ...related);
  }

  /** Both pages list the same notifications as far as both go. The feed may have grown between the two. */
  expectAgreement(one: Page, other: Page): Promise<void> {
    let [earlier, later] = this.pages.indexOf(one) < this.pages.indexOf(other) ? [one, other] : [other, one];
    const reread = (page: Page): Promise<Page> => this.read(page.query, { as: page.answer.call.as, fresh: true });
    return this.lookingAgain(async (fresh) => {
      const previous = later;
      if (fresh) [earlier, later] = [await reread(earlier), await reread(later)];
      // Either `total` may be out by as many as arrive between one look and the next.
      const slack = Math.min(Math.abs(later.total - previous.total), later.size);
      const shifts = Array.from({ length: 2 * slack + 1 }, (_, index) => later.total - earlier.total - slack + index);
      if (this.isOldestFirst || shifts.every((shift) => later.departureFrom(earlier, shift)))
        expectUnmoved(earlier, later);
    });
  }

  /** A feed that grows at its front can shift between one request and the next, so only a fault that stays is one. */
  async lookingAgain(attempt: (fresh: boolean) => Promise<void>): Promise<void> {
    for (let looks = 0; ; looks++) {
      try {
        return await attempt(looks > 0);
      } catch (error) {
        if (!(error instanceof Mismatch) || this.isOldestFirst || looks === moreLooks) throw error;
      }
    }
  }
}

export function expectUnmoved(earlier: Page, later: Page): void {
  const found = later.departureFrom(earlier);
  if (!found) return;
  const expected = `item ${found.place + 1} of the feed to be ${show(found.was?.id)}, as on ${earlier.name}`;
  later.answer.fail(expected, `${show(found.is?.id)} on ${later.name}`, earlier.answer);
}

export function expectNoRepeats({ feed, first, pages }: Listing): void {
  // What arrives at the front pushes notifications on to the next page.
  const mayHaveShifted = !feed.isOldestFirst && pages.some(({ total }) => total !== first.total);
  const seen = new Map<string, Item>();
  for (const { items } of pages) {
    if (mayHaveShifted) seen.clear();
    for (const item of items) {
      const twin = seen.get(item.id);
      if (twin) item.fail("each notification once", "is listed twice", twin);
      seen.set(item.id, item);
    }
  }
}
