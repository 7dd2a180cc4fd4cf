import type { JournalLicence } from "../model/config.js";
import { LimitError, type Limits } from "../model/limits.js";
import type { Notification } from "../model/notification.js";
import type { Policy, RoutingContext } from "../model/policy.js";
import { type Accounts, toAccount } from "./accounts.js";
import { doiKey, type Ledger } from "./ledger.js";
import type { Change, StoredRouting } from "./store.js";
import { weigh } from "./weigh.js";

/** This many are stored together: enough to share the cost of a sync, and little to waste if the disk is full. */
const BATCH = 500;

/** Results of up to this many bytes are allowed for when a deposit is accepted, so they always have room. */
export const USUAL_RESULT = 4096;

function decide(notification: Notification, policy: Policy, context: RoutingContext): StoredRouting {
  const selection = policy.select(notification, context);
  const { targets, reasons, notes, lineage, stalled } = selection;
  const finished = policy.finish(notification, selection, context);
  const metadata = finished === notification.submission.metadata ? undefined : finished;
  const formats = policy.formats(targets);
  return { at: context.now, targets: targets.map(({ id }) => id), reasons, notes, formats, metadata, lineage, stalled };
}

const setAside = (at: number, why: string): StoredRouting => ({
  at,
  targets: [],
  reasons: [],
  notes: [`It could not be routed, and was set aside. ${why}`],
  formats: [],
  stalled: true,
});

/** The bytes that a result needs beyond those that were counted with its deposit. */
export const extraWeight = ({ metadata: _, ...result }: StoredRouting, most?: number): number =>
  Math.max(0, weigh(result, most) - USUAL_RESULT);

interface Setting {
  policy: Policy;
  accounts: Accounts;
  licences: JournalLicence[];
  limits: Limits;
  /** How much memory is left. */
  room: number;
}

/** How the head of the queue is to be routed, as far as `timeFor` gives a time. Nothing changes until it is stored. */
export function nextRoutings(
  ledger: Ledger,
  { policy, accounts, licences, limits, room }: Setting,
  timeFor: (notification: Notification) => number | undefined,
): Change[] {
  const changes: Change[] = [];
  const latestByDoi = new Map<string | undefined, Notification>();
  let now = Number.NEGATIVE_INFINITY;
  for (let next = ledger.queuedAt(0); next && changes.length < BATCH; next = ledger.queuedAt(changes.length)) {
    const time = timeFor(next);
    if (time === undefined) break;
    now = Math.max(now, time, next.created, ledger.lastAnalysis);
    const { service, serial, publisher, submission } = next;
    const doi = doiKey(next);
    const context = {
      repositories: accounts.activeRepositories(),
      publisher: accounts.get(publisher) ?? toAccount({ id: publisher, role: "publisher" }),
      licences,
      now,
      previous: latestByDoi.get(doi) ?? ledger.previous(next),
    };
    let routing: StoredRouting;
    try {
      routing = decide(next, policy, context);
      const weight = extraWeight(routing, limits.json_bytes + USUAL_RESULT);
      if (weight > limits.json_bytes) throw new LimitError("What it matches is too much to keep", "json_bytes", limits);
      if (weight > Math.max(0, room)) throw new LimitError("The router is full", "memory_bytes", limits);
      room -= weight;
    } catch (error) {
      // Whatever the cause, it would come up again at every look, and nothing behind this one would ever be routed.
      routing = setAside(now, (error as Error).message);
    }
    if (doi && routing.targets.length > 0) {
      latestByDoi.set(doi, { ...next, routing: { ...routing, metadata: routing.metadata ?? submission.metadata } });
    }
    changes.push({ type: "routing", service, serial, routing });
  }
  return changes;
}
