import type { Account, JournalLicence, MatchParameters } from "../model/config.js";
import { StorageError } from "../model/errors.js";
import { LimitError, type Limits } from "../model/limits.js";
import type { Notification, Received } from "../model/notification.js";
import { pause } from "../model/pause.js";
import type { Policy } from "../model/policy.js";
import { type ServiceName, serviceNames } from "../model/services.js";
import { SeededFeed } from "../seed/feed.js";
import { seededLicence } from "../seed/plan.js";
import { Accounts, activeRepositories } from "./accounts.js";
import { Cache } from "./cache.js";
import { Clock } from "./clock.js";
import type { FeedPage, FeedRequest } from "./feed-page.js";
import { Ledger } from "./ledger.js";
import { extraWeight, nextRoutings, USUAL_RESULT } from "./next-routings.js";
import type { Change, Delivery, Files, Store } from "./store.js";
import { weigh } from "./weigh.js";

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
  route?: string;
}

/** What an adapter has the router remember for it, until a reset. */
export interface Memo {
  topic: string;
  notes: object[];
  files?: Files;
}

/** Other requests are let in after this many, which take a fraction of a second. */
const GENERATED_AT_ONCE = 200;

/** The state of both services, and all that can be done to it. Whatever is due happens when it is next looked at. */
export class RouterState {
  readonly clock: Clock;
  readonly limits: Limits;
  /** For bodies and packages that can be made again. */
  readonly cache: Cache<{ bytes: Uint8Array }>;
  accounts!: Accounts;
  deliveries!: Delivery[];
  /** Puts back what the router was started with, beyond its seed. */
  afterReset?: () => void;
  private ledgers!: Record<ServiceName, Ledger>;
  private readonly seeded: Record<ServiceName, SeededFeed>;
  readonly licences: JournalLicence[];
  private storedBytes = 0;
  private reservedBytes = 0;
  private topics!: Map<string, object[]>;

  constructor(readonly settings: RouterSettings) {
    const { accounts, licences } = settings.seededFrom ?? settings;
    this.clock = new Clock(settings.frozenAt);
    this.limits = settings.limits;
    this.cache = new Cache(this.limits.cache_bytes);
    this.licences = [...settings.licences, seededLicence];
    const seedFor = (service: ServiceName): SeededFeed => this.seedFor(service, accounts, licences);
    this.seeded = { pubrouter: seedFor("pubrouter"), deepgreen: seedFor("deepgreen") };
    this.startAfresh();
    for (const change of settings.store.history()) this.apply(change);
  }

  /** Queues all of the deposits, or none. A memo about them is stored in the same step. */
  deposit(
    service: ServiceName,
    publisher: Account,
    deposits: Deposit[],
    memoOn?: (notifications: Notification[]) => Memo,
  ): Notification[] {
    const created = this.clock.now();
    const unused = this.ledgers[service].unused();
    const files: Files = new Map();
    const notifications = deposits.map(({ received, zip, route }): Notification => {
      const { serial, id } = unused.next().value;
      if (zip) files.set(id, zip);
      // Text read from JATS is a slice of the whole file, and would keep all of it in memory.
      const own = zip ? structuredClone(received) : received;
      return { ...own, service, serial, id, publisher: publisher.id, created, route };
    });
    this.admit(notifications, files, memoOn?.(notifications));
    return notifications;
  }

  /** Stores all of this, or if there is no room none. Notes alone always have room, since they record what has happened. */
  admit(notifications: Notification[], packages: Files, memo?: Memo): void {
    const { store } = this.settings;
    const files = new Map([...packages, ...(memo?.files ?? [])]);
    let bytes = notifications.reduce((sum, notification) => sum + weightOf(notification), 0);
    for (const [key, file] of store.heldBytes === undefined ? [] : files) {
      bytes += (file?.length ?? 0) - (store.read(key)?.length ?? 0);
    }
    if (bytes > 0) this.checkRoom(bytes);
    const added = notifications.map(
      (notification): Change => ({ type: notification.given ? "given" : "deposit", notification }),
    );
    const noted = memo?.notes.map((note): Change => ({ type: "note", topic: memo.topic, note })) ?? [];
    this.commit([...added, ...noted], files);
  }

  remember(memo: Memo): void {
    this.admit([], new Map(), memo);
  }

  /** Oldest first. The list grows, and after a reset it is another. */
  notes<Note extends object>(topic: string): readonly Note[] {
    if (!this.topics.has(topic)) this.topics.set(topic, []);
    return this.topics.get(topic) as Note[];
  }

  file(key: string): Uint8Array | undefined {
    return this.settings.store.read(key);
  }

  /** Deposits `count` seeded articles with a service, for the accounts as they are now. */
  async generate(service: ServiceName, count: number): Promise<Notification[]> {
    const { packageOf } = await import("../seed/package.js");
    const inventor = this.seedFor(service, this.accounts.all(), this.settings.licences);
    const made: Notification[] = [];
    while (made.length < count) {
      const { serial } = this.ledgers[service].unused().next().value;
      const { publisher, received, source } = inventor.invent(serial, this.clock.now());
      made.push(...this.deposit(service, publisher, [{ received, zip: received.package && packageOf(source) }]));
      if (made.length % GENERATED_AT_ONCE === 0) await pause();
    }
    return made;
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
    return this.ledger(service).find(id);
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

  hasExpired(notification: Notification): boolean {
    const { service, given } = notification;
    return !given && this.clock.now() > this.settings.policies[service].contentKeptUntil(notification);
  }

  /** The package as it was sent, whether or not it has expired. */
  async packageOf(notification: Notification): Promise<Uint8Array | undefined> {
    if (!notification.package) return undefined;
    const { service, serial, id, given, submission } = notification;
    const seeded = this.seeded[service];
    if (given?.zip || serial > seeded.size) return this.file(given?.zip ?? id);
    const { packageOf } = await import("../seed/package.js");
    return this.cached(`package ${service} ${id}`, async () =>
      packageOf(given ? submission.metadata : seeded.sourceOf(serial)),
    );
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
    if (bytes > 0) this.checkRoom(this.reservedBytes + bytes);
    this.reservedBytes += bytes;
  }

  reset(): void {
    this.settings.store.clear();
    this.startAfresh();
    this.afterReset?.();
  }

  private startAfresh(): void {
    this.accounts = new Accounts(this.settings.accounts, this.settings.seededAt);
    const ledgerOf = (service: ServiceName): Ledger => new Ledger(this.seeded[service], service, this.settings.seed);
    this.ledgers = { pubrouter: ledgerOf("pubrouter"), deepgreen: ledgerOf("deepgreen") };
    this.deliveries = [];
    this.clock.offset = 0;
    this.storedBytes = 0;
    this.topics = new Map();
    this.cache.clear();
  }

  private seedFor(service: ServiceName, accounts: Account[], licences: JournalLicence[]): SeededFeed {
    const { seed, count, seededAt: end, policies } = this.settings;
    const repositories = activeRepositories(accounts);
    return new SeededFeed({
      service,
      seed,
      count,
      end,
      accounts,
      repositories,
      policy: policies[service],
      licences: [...licences, seededLicence],
    });
  }

  private get room(): number {
    return this.limits.memory_bytes - this.storedBytes - (this.settings.store.heldBytes ?? 0);
  }

  private checkRoom(bytes: number): void {
    if (bytes > this.room) throw new LimitError("The router is full", "memory_bytes", this.limits);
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
    const { accounts, licences, limits } = this;
    let routed = 0;
    for (const service of serviceNames) {
      const setting = { policy: this.settings.policies[service], accounts, licences, limits };
      for (;;) {
        const changes = nextRoutings(this.ledgers[service], { ...setting, room: this.room }, timeFor);
        if (changes.length === 0) break;
        this.commit(changes);
        routed += changes.length;
      }
    }
    return routed;
  }

  private commit(changes: Change[], files?: Files): void {
    this.settings.store.append(changes, files);
    for (const change of changes) this.apply(change);
  }

  private apply(change: Change): void {
    if (change.type === "deposit" || change.type === "given") {
      this.ledgers[change.notification.service].add(change.notification);
      this.storedBytes += weightOf(change.notification);
    } else if (change.type === "routing") {
      this.ledgers[change.service].settleNext(change.routing);
      this.storedBytes += extraWeight(change.routing);
    } else if (change.type === "note") {
      (this.notes(change.topic) as object[]).push(change.note);
      this.storedBytes += weigh(change.note);
    } else if (change.type === "matching") this.accounts.setMatch(change.account, change.match, change.at);
    else if (change.type === "delivery") this.deliveries.push(change.delivery);
    else this.clock.offset = change.offset;
  }
}

/** Routing may make a second copy of the metadata, though one that shares most of its text. */
const weightOf = (notification: Notification): number => 1.25 * weigh(notification) + USUAL_RESULT;
