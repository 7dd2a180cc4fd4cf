import { doiOf } from "../model/metadata.js";
import { isRouted, type Notification, type Received } from "../model/notification.js";
import type { SeededFeed } from "../seed/feed.js";
import type { StoredRouting } from "./store.js";

export interface FeedRequest {
  /** All routed notifications, unless given. */
  repository?: string;
  /** Both ends are included. */
  since?: number;
  until?: number;
  afterSerial?: number;
  newestFirst?: boolean;
  offset: number;
  limit: number;
}

export interface FeedPage {
  total: number;
  serials: number[];
}

/** The first position below `length` at which `passed` holds, given that it then holds from there on. */
function firstWhere(length: number, passed: (position: number) => boolean): number {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (passed(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

export const doiKey = (notification: Received): string | undefined =>
  doiOf(notification.submission.metadata)?.trim().toLowerCase();

/**
 * One service's notifications: the seeded ones, which are derived, and then the deposited ones. Deposits are routed
 * in order of arrival, so every feed is in order of both serial and time, and only ever grows at its end.
 */
export class Ledger {
  readonly deposits: Notification[] = [];
  private analysed = 0;
  private readonly feeds = new Map<string | undefined, number[]>();
  private readonly latestByDoi = new Map<string, Notification>();

  constructor(readonly seeded: SeededFeed) {}

  get size(): number {
    return this.seeded.size + this.deposits.length;
  }

  get queued(): number {
    return this.deposits.length - this.analysed;
  }

  /** The notification that has this many ahead of it in the queue. */
  queuedAt(place: number): Notification | undefined {
    return this.deposits[this.analysed + place];
  }

  /** Nothing may be routed before this, even if the clock has been set back. */
  get lastAnalysis(): number {
    return this.deposits[this.analysed - 1]?.routing?.at ?? this.seeded.lastAnalysis;
  }

  get(serial: number): Notification | undefined {
    return serial <= this.seeded.size ? this.seeded.get(serial) : this.deposits[serial - this.seeded.size - 1];
  }

  /** The last routed notification with the same DOI as this one. */
  previous(notification: Received): Notification | undefined {
    const doi = doiKey(notification);
    return doi ? (this.latestByDoi.get(doi) ?? this.seeded.withDoi(doi)) : undefined;
  }

  /** Records how the next queued notification was routed. */
  settleNext(routing: StoredRouting): void {
    const notification = this.deposits[this.analysed++] as Notification;
    notification.routing = { ...routing, metadata: routing.metadata ?? notification.submission.metadata };
    if (!isRouted(notification)) return;
    for (const repository of [undefined, ...routing.targets]) {
      const feed = this.feeds.get(repository) ?? [];
      this.feeds.set(repository, feed);
      feed.push(notification.serial);
    }
    const doi = doiKey(notification);
    if (doi) this.latestByDoi.set(doi, notification);
  }

  page({ repository, since, until, afterSerial, newestFirst, offset, limit }: FeedRequest): FeedPage {
    const seeded = this.seeded.feedOf(repository);
    const deposited = this.feeds.get(repository) ?? [];
    const length = seeded.length + deposited.length;
    const serialAt = (position: number): number =>
      position < seeded.length ? seeded.serialAt(position) : (deposited[position - seeded.length] as number);
    const timeAt = (position: number): number =>
      position < seeded.length
        ? this.seeded.analysedAt(serialAt(position))
        : (this.get(serialAt(position))?.routing?.at as number);

    const start = Math.max(
      since === undefined ? 0 : firstWhere(length, (position) => timeAt(position) >= since),
      afterSerial === undefined ? 0 : firstWhere(length, (position) => serialAt(position) > afterSerial),
    );
    const end = until === undefined ? length : firstWhere(length, (position) => timeAt(position) > until);
    const total = Math.max(0, end - start);
    const serials: number[] = [];
    for (let index = offset; index < Math.min(total, offset + limit); index++) {
      serials.push(serialAt(newestFirst ? end - 1 - index : start + index));
    }
    return { total, serials };
  }
}
