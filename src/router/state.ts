import type { Account, JournalLicence, MatchParameters } from "../model/config.js";
import { StorageError } from "../model/errors.js";
import { idOf, serialOf } from "../model/ids.js";
import { LimitError, type Limits } from "../model/limits.js";
import type { Notification, Received } from "../model/notification.js";
import type { Policy } from "../model/policy.js";
import { type ServiceName, serviceNames } from "../model/services.js";
import { SeededFeed } from "../seed/feed.js";
import { seededLicence } from "../seed/plan.js";
import { Accounts, activeRepositories } from "./accounts.js";
import { Cache } from "./cache.js";
import { Clock } from "./clock.js";
import { type FeedPage, type FeedRequest, Ledger } from "./ledger.js";
import { nextRoutings } from "./next-routings.js";
import type { Change, Delivery, Store } from "./store.js";

export interface RouterSettings {
  accounts: Account[];
  licences: JournalLicence[];
  limits: Limits;
  policies: Record<ServiceName, Policy>;
  store: Store;
  seed: number;
  /** How many routed notifications each service starts with. */
  count: number;
  /** When the seeded feeds end. */
  seededAt: number;
  /** What the seeded feeds are made from, if not `accounts` and `licences`. */
  seededFrom?: Pick<RouterSettings, "accounts" | "licences">;
  frozenAt?: number;
  /** How long a deposit waits to be routed; infinite if it waits to be told. */
  routingDelay: number;
}

export interface Deposit {
  received: Received;
  zip?: Uint8Array;
}

/** A routed notification takes about this many bytes, and this many more for each character of its JSON. */
const BYTES_PER_NOTIFICATION = 768;
const BYTES_PER_CHARACTER = 3;

/** The state of both services, and all that can be done to it. Whatever is due happens when it is next looked at. */
export class RouterState {
  readonly clock: Clock;
  readonly limits: Limits;
  /** For bodies and packages that can be made again. */
  readonly cache: Cache<{ bytes: Uint8Array; head?: string; tail?: string }>;
  accounts!: Accounts;
  deliveries!: Delivery[];
  private ledgers!: Record<ServiceName, Ledger>;
  private readonly seeded: Record<ServiceName, SeededFeed>;
  private readonly licences: JournalLicence[];
  private storedBytes = 0;
  private reservedBytes = 0;
  private changes = 0;

  constructor(readonly settings: RouterSettings) {
    const { limits, policies, seed, count, seededAt } = settings;
    const { accounts, licences } = settings.seededFrom ?? settings;
    this.clock = new Clock(settings.frozenAt);
    this.limits = limits;
    this.cache = new Cache(limits.cache_bytes);
    this.licences = [...settings.licences, seededLicence];
    const shared = { seed, count, end: seededAt, accounts, licences: [...licences, seededLicence] };
    const seedFor = (service: ServiceName): SeededFeed =>
      new SeededFeed({ ...shared, service, policy: policies[service], repositories: activeRepositories(accounts) });
    this.seeded = { pubrouter: seedFor("pubrouter"), deepgreen: seedFor("deepgreen") };
    this.startAfresh();
    for (const change of settings.store.history()) this.apply(change);
  }

  /** Queues all of the deposits, or none. */
  deposit(service: ServiceName, publisher: Account, deposits: Deposit[]): Notification[] {
    const { seed, store } = this.settings;
    const created = this.clock.now();
    const first = this.ledgers[service].size + 1;
    const packages = new Map<string, Uint8Array>();
    let bytes = 0;
    const notifications = deposits.map(({ received, zip }, index): Notification => {
      const id = idOf(service, first + index, seed);
      if (zip) packages.set(id, zip);
      if (zip && store.keepsPackagesInMemory) bytes += zip.length;
      bytes += sizeOf(received);
      // Text read from JATS is a slice of the whole file, and would keep all of it in memory.
      const own = zip ? structuredClone(received) : received;
      return { ...own, service, serial: first + index, id, publisher: publisher.id, created };
    });
    this.checkRoom(this.storedBytes + bytes);
    const changes = notifications.map((notification): Change => ({ type: "deposit", notification }));
    this.commit(changes, packages);
    if (store.keepsPackagesInMemory) for (const zip of packages.values()) this.storedBytes += zip.length;
    return notifications;
  }

  /** Deposits `count` seeded articles with a service. */
  async generate(service: ServiceName, count: number): Promise<Notification[]> {
    const { packageOf } = await import("../seed/package.js");
    const notifications: Notification[] = [];
    while (notifications.length < count) {
      const serial = this.ledgers[service].size + 1;
      const { publisher, received, source } = this.seeded[service].invent(serial, this.clock.now());
      notifications.push(
        ...this.deposit(service, publisher, [{ received, zip: received.package && packageOf(source) }]),
      );
    }
    return notifications;
  }

  /** Routes all that is queued, due or not, and says how much that was. */
  routeAll(): number {
    this.routeDue();
    return this.routeWhile(() => this.clock.now());
  }

  /** Comes before any change that would route them differently, and fails if they cannot be stored. */
  routeDue(): void {
    if (this.ledgers.pubrouter.queued + this.ledgers.deepgreen.queued === 0) return;
    const now = this.clock.now();
    this.routeWhile(({ created }) => {
      const due = created + this.settings.routingDelay;
      return due <= now ? due : undefined;
    });
  }

  find(service: ServiceName, id: string): Notification | undefined {
    const serial = serialOf(service, id, this.settings.seed);
    return serial === undefined ? undefined : this.ledger(service).get(serial);
  }

  /** The services' ids have different shapes, so an id alone is enough. */
  findAnywhere(id: string): Notification | undefined {
    return this.find("pubrouter", id) ?? this.find("deepgreen", id);
  }

  page(service: ServiceName, request: FeedRequest): FeedPage {
    return this.ledger(service).page(request);
  }

  ledger(service: ServiceName): Ledger {
    this.settle();
    return this.ledgers[service];
  }

  /** A number that changes whenever the state does. */
  revision(): number {
    this.settle();
    return this.changes;
  }

  hasExpired(notification: Notification): boolean {
    return this.clock.now() > this.settings.policies[notification.service].contentKeptUntil(notification);
  }

  /** The package as it was sent, whether or not it has expired. */
  async packageOf({ service, serial, id, package: contents }: Notification): Promise<Uint8Array | undefined> {
    if (!contents) return undefined;
    const seeded = this.seeded[service];
    if (serial > seeded.size) return this.settings.store.readPackage(id);
    const { packageOf } = await import("../seed/package.js");
    return this.cached(`package ${id}`, async () => packageOf(seeded.sourceOf(serial)));
  }

  async cached(key: string, make: () => Promise<Uint8Array>): Promise<Uint8Array> {
    const known = this.cache.get(key);
    if (known) return known.bytes;
    const ledgers = this.ledgers;
    const bytes = await make();
    // After a reset the same key names something else.
    if (ledgers === this.ledgers) this.cache.set(key, { bytes });
    return bytes;
  }

  logDelivery(delivery: Omit<Delivery, "at">): void {
    this.commit([{ type: "delivery", delivery: { ...delivery, at: this.clock.now() } }]);
  }

  setMatch(account: string, match: MatchParameters): void {
    this.routeDue();
    this.commit([{ type: "matching", account, match, at: this.clock.now() }]);
  }

  setClock(time: number): void {
    this.routeDue();
    this.commit([{ type: "clock", offset: this.clock.offsetFor(time) }]);
  }

  /** Counts bytes on their way in against the memory limit; a negative number gives them back. */
  reserve(bytes: number): void {
    if (bytes > 0) this.checkRoom(this.storedBytes + this.reservedBytes + bytes);
    this.reservedBytes += bytes;
  }

  reset(): void {
    this.settings.store.clear();
    this.startAfresh();
  }

  private startAfresh(): void {
    this.accounts = new Accounts(this.settings.accounts, this.settings.seededAt);
    this.ledgers = { pubrouter: new Ledger(this.seeded.pubrouter), deepgreen: new Ledger(this.seeded.deepgreen) };
    this.deliveries = [];
    this.clock.offset = 0;
    this.storedBytes = 0;
    this.changes++;
    this.cache.clear();
  }

  private checkRoom(bytes: number): void {
    if (bytes > this.limits.memory_bytes) throw new LimitError("The router is full", "memory_bytes", this.limits);
  }

  private settle(): void {
    try {
      this.routeDue();
    } catch (error) {
      // Reading goes on when the disk is full; the queue waits for room.
      if (!(error instanceof StorageError)) throw error;
    }
  }

  /** Routes from the head of each queue for as long as `timeFor` gives a time. */
  private routeWhile(timeFor: (notification: Notification) => number | undefined): number {
    let routed = 0;
    for (const service of serviceNames) {
      const setting = { policy: this.settings.policies[service], accounts: this.accounts, licences: this.licences };
      for (;;) {
        const changes = nextRoutings(this.ledgers[service], setting, timeFor);
        if (changes.length === 0) break;
        this.commit(changes);
        routed += changes.length;
      }
    }
    return routed;
  }

  private commit(changes: Change[], packages?: Map<string, Uint8Array>): void {
    this.settings.store.append(changes, packages);
    for (const change of changes) this.apply(change);
  }

  private apply(change: Change): void {
    this.changes++;
    if (change.type === "deposit") {
      this.ledgers[change.notification.service].deposits.push(change.notification);
      this.storedBytes += sizeOf(change.notification);
    } else if (change.type === "routing") this.ledgers[change.service].settleNext(change.routing);
    else if (change.type === "matching") this.accounts.setMatch(change.account, change.match, change.at);
    else if (change.type === "delivery") this.deliveries.push(change.delivery);
    else this.clock.offset = change.offset;
  }
}

const sizeOf = (received: Received): number =>
  BYTES_PER_NOTIFICATION + JSON.stringify(received).length * BYTES_PER_CHARACTER;
