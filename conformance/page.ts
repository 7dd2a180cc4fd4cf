import type { Answer } from "./http/answer.js";
import type { Client, Query } from "./http/client.js";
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
  /** Notifications arrived between the count and the list, however often it was asked for. */
  raced = false;

  constructor(
    api: Client,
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
    this.items = list.map((entry) => new Item(entry, answer, api.dialect));
    this.now = timeOf(at(json, "timestamp"));
    this.number = Number(query.page ?? 1);
    this.size = Number(query.pageSize ?? api.spec.defaultPageSize);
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

  /** How many notifications `total` implies for this page. */
  get due(): number {
    return Math.max(0, Math.min(this.size, this.total - this.offset));
  }

  get addsUp(): boolean {
    return this.raced || this.items.length === this.due;
  }

  /** The first place at which it lists something else than a page that was read before, if that one is moved by `shift`. */
  departureFrom(earlier: Page, shift = 0): { place: number; was?: Item; is?: Item } | undefined {
    const endOf = (page: Page): number => page.offset + (page.raced ? page.items.length : page.size);
    const end = Math.min(earlier.total, endOf(earlier), endOf(this) - shift);
    for (let place = Math.max(earlier.offset, this.offset - shift); place < end; place++) {
      const [was, is] = [earlier.items[place - earlier.offset], this.items[place + shift - this.offset]];
      // What arrives at the front of a feed may go anywhere among those of its own second.
      if (was?.id !== is?.id && !(shift !== 0 && was?.analysed === is?.analysed)) return { place, was, is };
    }
    return undefined;
  }
}
