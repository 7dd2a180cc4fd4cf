import { InputError } from "../model/errors.js";
import { idOf } from "../model/ids.js";
import { doiOf, type Metadata } from "../model/metadata.js";
import { isRouted, type Notification, type Reason } from "../model/notification.js";
import { DAY, SECOND } from "../model/time.js";
import { type Invention, Plan, type SeedSettings, type Slot } from "./plan.js";
import { mix } from "./random.js";

const SPAN_SECONDS = (120 * DAY) / SECOND;
const STRAYS = 5;
/** In each run of this many notifications the first three share a second. With pages of 25, one such run is split. */
const RUN = 12;

/** A feed's serials, in order, without a list of them. */
export interface Sequence {
  length: number;
  serialAt(position: number): number;
}

/** A service's seeded notifications. Each is a function of the seed and its serial; none is stored. */
export class SeededFeed {
  private madePlan?: Plan;
  private readonly sequences = new Map<string | undefined, Sequence>();

  constructor(private readonly settings: SeedSettings) {}

  /** Serials from 1 to this are routed. There are none if no repository can be reached. */
  get routed(): number {
    return this.settings.count > 0 && this.plan.slots.length > 0 ? this.settings.count : 0;
  }

  /** The routed ones, and after them a few that matched nobody. */
  get size(): number {
    return this.routed > 0 && this.plan.stray.targets.length === 0 ? this.routed + STRAYS : this.routed;
  }

  get lastAnalysis(): number {
    return this.size > 0 ? this.analysedAt(this.size) : Number.NEGATIVE_INFINITY;
  }

  analysedAt(serial: number): number {
    const { seed, count, end } = this.settings;
    const lastSecond = Math.floor(end / SECOND);
    if (serial > count) return (lastSecond - (count + STRAYS + 1 - serial) * 10) * SECOND;
    const index = (serial - 1) % RUN < 3 ? serial - 1 - ((serial - 1) % RUN) : serial - 1;
    const share = (index + mix(seed, index) / 2 ** 32) / count;
    return (lastSecond - SPAN_SECONDS + Math.floor(share * (SPAN_SECONDS - 60))) * SECOND;
  }

  feedOf(repository: string | undefined): Sequence {
    if (this.routed === 0) return { length: 0, serialAt: () => 0 };
    const known = this.sequences.get(repository);
    if (known) return known;
    const { slots } = this.plan;
    const places = slots.flatMap(({ targets }, at) =>
      repository === undefined || targets.includes(repository) ? at : [],
    );
    const cycles = Math.floor(this.routed / slots.length);
    const sequence: Sequence = {
      length: cycles * places.length + places.filter((place) => place < this.routed % slots.length).length,
      serialAt: (position) =>
        Math.floor(position / places.length) * slots.length + (places[position % places.length] as number) + 1,
    };
    // Anyone can ask for any id, so only those with a feed are remembered.
    if (places.length > 0) this.sequences.set(repository, sequence);
    return sequence;
  }

  get(serial: number): Notification {
    const { service, seed, policy } = this.settings;
    const slot = this.slotOf(serial);
    const at = this.analysedAt(serial);
    const created = this.createdAt(serial);
    const { received } = this.plan.invent(slot, serial, created);
    const context = this.plan.contextFor(slot, at);
    const metadata = policy.finish(received, slot.selection, context);
    const reasons = (): Reason[] => policy.select(received, context).reasons;
    return {
      service,
      serial,
      id: idOf(service, serial, seed),
      publisher: slot.publisher.id,
      created,
      submission: received.submission,
      package: received.package,
      packageFacts: received.packageFacts,
      routing: new SeededRouting(at, slot, metadata, reasons),
    };
  }

  /** What the JATS in a seeded notification's package says. */
  sourceOf(serial: number): Metadata {
    return this.plan.invent(this.slotOf(serial), serial, this.createdAt(serial)).source;
  }

  /** A seeded DOI ends in its serial. */
  withDoi(doi: string): Notification | undefined {
    const serial = Number(/^10\.5555\/.*\.([1-9]\d{0,8})$/.exec(doi)?.[1]);
    const found = serial <= this.routed ? this.get(serial) : undefined;
    return found && isRouted(found) && doiOf(found.submission.metadata)?.toLowerCase() === doi ? found : undefined;
  }

  /** A further article, to be deposited like any other. */
  invent(serial: number, now: number): Invention {
    const { slots } = this.plan;
    const slot = slots[(serial - 1) % slots.length];
    if (!slot) throw new InputError("No repository could receive anything. Give one some matching parameters.");
    return this.plan.invent(slot, serial, now);
  }

  private get plan(): Plan {
    this.madePlan ??= new Plan(this.settings);
    return this.madePlan;
  }

  private slotOf(serial: number): Slot {
    const { slots, stray } = this.plan;
    return serial > this.routed ? stray : (slots[(serial - 1) % slots.length] as Slot);
  }

  /** Real routing follows receipt by between a few seconds and half an hour. */
  private createdAt(serial: number): number {
    return this.analysedAt(serial) - (16 + (mix(serial, this.settings.seed) % 1800)) * SECOND;
  }
}

/** No feed shows the reasons, so they are found only when asked for. */
class SeededRouting {
  readonly targets: string[];
  readonly notes: string[];
  readonly formats: Slot["formats"];

  constructor(
    readonly at: number,
    slot: Slot,
    readonly metadata: Metadata,
    private readonly findReasons: () => Reason[],
  ) {
    this.targets = slot.targets;
    this.notes = slot.selection.notes;
    this.formats = slot.formats;
  }

  get reasons(): Reason[] {
    return this.findReasons();
  }
}
