import type { Answer } from "./http/answer.js";
import type { Caller } from "./http/callers.js";
import type { Client, Freshness, Query } from "./http/client.js";
import { Item } from "./item.js";
import { at, countAt, isObject, show } from "./json.js";
import { timeOf } from "./time.js";

/** A feed's answer to a well-formed request. */
export class Page {
  readonly items: Item[];
  readonly total: number;
  /** The server's clock, which is the only one that rules go by. */
  readonly now: number;
  /** The number and size that were asked for, whatever the envelope says. */
  readonly number: number;
  readonly size: number;

  constructor(
    readonly feed: Feed,
    readonly query: Query,
    readonly answer: Answer,
  ) {
    const { json } = answer.expectStatus(200);
    const list = at(json, "notifications");
    this.total = countAt(json, "total");
    if (!Array.isArray(list) || !list.every((entry) => isObject(entry) && entry.id !== undefined)) {
      answer.reject("JSON with a list of `notifications`, each with an `id`", answer.gist);
    }
    if (!Number.isSafeInteger(this.total)) answer.reject("a `total`", show(at(json, "total")));
    this.items = list.map((entry) => new Item(entry, answer, feed.api.dialect));
    this.now = timeOf(at(json, "timestamp"));
    this.number = Number(query.page ?? 1);
    this.size = Number(query.pageSize ?? feed.api.spec.defaultPageSize);
  }

  get offset(): number {
    return (this.number - 1) * this.size;
  }

  get lastNumber(): number {
    return Math.max(1, Math.ceil(this.total / this.size));
  }

  get name(): string {
    return `page ${this.number} at pageSize ${this.size}`;
  }

  /** Both pages list the same notifications as far as both go. A feed may have grown between the two. */
  expectSameAs(other: Page): void {
    const [earlier, later] =
      this.feed.pages.indexOf(this) < this.feed.pages.indexOf(other) ? [this, other] : [other, this];
    const end = Math.min(earlier.total, earlier.offset + earlier.size, later.offset + later.size);
    for (let place = Math.max(this.offset, other.offset); place < end; place++) {
      const [mine, theirs] = [this.items[place - this.offset]?.id, other.items[place - other.offset]?.id];
      if (mine === theirs) continue;
      const expected = `item ${place + 1} of the feed to be ${theirs ?? "absent"}, as on ${other.name}`;
      this.answer.fail(expected, `${mine ?? "nothing"} on ${this.name}`, other.answer);
    }
  }
}

/** Some pages of one query, from its start and from its end. */
export interface Listing {
  first: Page;
  pages: Page[];
  items: Item[];
  /** No page was passed over. */
  complete: boolean;
}

/** `/routed` or `/routed/{repo_id}`, as one caller sees it. */
export class Feed {
  /** Every page read so far. */
  readonly pages: Page[] = [];

  constructor(
    readonly api: Client,
    readonly repositoryId: string | undefined,
    readonly as: Caller,
  ) {}

  get path(): string {
    return this.repositoryId === undefined ? "/routed" : `/routed/${encodeURIComponent(this.repositoryId)}`;
  }

  /** For requests that may be refused. */
  ask(query: Query, as = this.as, freshness?: Freshness): Promise<Answer> {
    const operation = this.repositoryId === undefined ? "listRouted" : "listRoutedForRepository";
    return this.api.get(operation, this.api.url(this.path, query), as, freshness);
  }

  async read(query: Query, { as = this.as, fresh }: Freshness & { as?: Caller } = {}): Promise<Page> {
    const answer = await this.ask(query, as, { fresh });
    const known = this.pages.find((page) => page.answer === answer);
    if (known) return known;
    const page = new Page(this, query, answer);
    this.pages.push(page);
    return page;
  }

  /** Reads at most `head` pages from the start and `tail` from the end, however long the feed is. */
  async list(query: Query, { head = 3, tail = 1, fresh = false } = {}): Promise<Listing> {
    const read = (page: number): Promise<Page> =>
      this.read({ pageSize: this.api.spec.maxPageSize, ...query, page }, { fresh });
    const first = await read(1);
    const pages = [first];
    const last = first.lastNumber;
    for (let number = 2; number <= last; number++) {
      if (number > head) number = Math.max(number, last - tail + 1);
      if (number <= last) pages.push(await read(number));
    }
    return { first, pages, items: pages.flatMap(({ items }) => items), complete: pages.length === last };
  }
}
