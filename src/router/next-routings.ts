import type { JournalLicence } from "../model/config.js";
import type { Notification, Routing } from "../model/notification.js";
import type { Policy, RoutingContext } from "../model/policy.js";
import { type Accounts, toAccount } from "./accounts.js";
import { doiKey, type Ledger } from "./ledger.js";
import type { Change } from "./store.js";

/** This many are stored together: enough to share the cost of a sync, and little to waste if the disk is full. */
const BATCH = 500;

function decide(notification: Notification, policy: Policy, context: RoutingContext): Routing {
  const selection = policy.select(notification, context);
  const { targets, reasons, notes, lineage } = selection;
  const metadata = policy.finish(notification, selection, context);
  const formats = policy.formats(targets);
  return { at: context.now, targets: targets.map(({ id }) => id), reasons, notes, formats, metadata, lineage };
}

/** How the head of the queue is to be routed, as far as `timeFor` gives a time. Nothing changes until it is stored. */
export function nextRoutings(
  ledger: Ledger,
  { policy, accounts, licences }: { policy: Policy; accounts: Accounts; licences: JournalLicence[] },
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
    const routing = decide(next, policy, {
      repositories: accounts.activeRepositories(),
      publisher: accounts.get(publisher) ?? toAccount({ id: publisher, role: "publisher" }),
      licences,
      now,
      previous: latestByDoi.get(doi) ?? ledger.previous(next),
    });
    if (doi && routing.targets.length > 0) latestByDoi.set(doi, { ...next, routing });
    const metadata = routing.metadata === submission.metadata ? undefined : routing.metadata;
    changes.push({ type: "routing", service, serial, routing: { ...routing, metadata } });
  }
  return changes;
}
