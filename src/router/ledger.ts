import { append } from "../model/group.js";
import { idOf, serialOf } from "../model/ids.js";
import { doiOf } from "../model/metadata.js";
import { isRouted, type Notification, type Received } from "../model/notification.js";
import type { ServiceName } from "../model/services.js";
import type { SeededFeed } from "../seed/feed.js";
import { type FeedPage, type FeedRequest, pageOf } from "./feed-page.js";
import type { StoredRouting } from "./store.js";

export const doiKey = (notification: Received): string | undefined =>
  doiOf(notification.submission.metadata)?.trim().toLowerCase();

/**
 * One service's notifications: the seeded ones, which are derived, and then the deposited ones. Deposits are routed
 * in order of arrival, so every feed is in order of both serial and time, and only ever grows at its end. Given
 * ones stand apart, and are put in their places when a page is asked for.
 */
export class Ledger {
  readonly deposits: Notification[] = [];
  readonly given: Notification[] = [];
  private analysed = 0;
  private readonly bySerial = new Map<number, Notification>();
  private readonly givenById = new Map<string, Notification>();
  private readonly feeds = new Map<string | undefined, number[]>();
  private readonly latestByDoi = new Map<string, Notification>();

  constructor(
    readonly seeded: SeededFeed,
    private readonly service: ServiceName,
    private readonly seed: number,
  ) {}

  get size(): number {
    return this.seeded.size + this.deposits.length + this.given.length;
  }

  get lastSerial(): number {
    return this.deposits.at(-1)?.serial ?? this.seeded.size;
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
    return serial > 0 && serial <= this.seeded.size ? this.seeded.get(serial) : this.bySerial.get(serial);
  }

  givenWithId(id: string): Notification | undefined {
    return this.givenById.get(id);
  }

  find(id: string): Notification | undefined {
    return this.givenById.get(id) ?? this.get(serialOf(this.service, id, this.seed) ?? 0);
  }

  /** The serials that come next, with their ids, passing over those whose ids given notifications have taken. */
  *unused(): Generator<{ serial: number; id: string }, never> {
    for (let serial = this.lastSerial + 1; ; serial++) {
      const id = idOf(this.service, serial, this.seed);
      if (!this.givenById.has(id)) yield { serial, id };
    }
  }

  add(notification: Notification): void {
    this.bySerial.set(notification.serial, notification);
    (notification.given ? this.given : this.deposits).push(notification);
    if (notification.given) this.givenById.set(notification.id, notification);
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
    for (const repository of [undefined, ...routing.targets]) append(this.feeds, repository, notification.serial);
    const doi = doiKey(notification);
    if (doi) this.latestByDoi.set(doi, notification);
  }

  page(request: FeedRequest): FeedPage {
    const seeded = this.seeded.feedOf(request.repository);
    const deposited = this.feeds.get(request.repository) ?? [];
    const length = seeded.length + deposited.length;
    const serialAt = (position: number): number =>
      position < seeded.length ? seeded.serialAt(position) : (deposited[position - seeded.length] as number);
    const timeAt = (position: number): number =>
      position < seeded.length
        ? this.seeded.analysedAt(serialAt(position))
        : (this.get(serialAt(position))?.routing?.at as number);
    return pageOf({ length, serialAt, timeAt }, this.given, request);
  }
}
