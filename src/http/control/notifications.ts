import type { components, operations } from "../../generated/control.js";
import { defaults } from "../../generated/control-operations.js";
import { InputError } from "../../model/errors.js";
import { displayName, doiOf } from "../../model/metadata.js";
import { normalise } from "../../model/normalise.js";
import { isRouted, type Notification } from "../../model/notification.js";
import { serviceNames } from "../../model/services.js";
import { formatTime } from "../../model/time.js";
import type { Ledger } from "../../router/ledger.js";
import type { RouterState } from "../../router/state.js";

export type NotificationSummary = components["schemas"]["NotificationSummary"];
export type NotificationPage = components["schemas"]["NotificationPage"];
export type NotificationQuery = NonNullable<operations["notifications"]["parameters"]["query"]>;

/** Seeded notifications have to be made before they can be searched, so a search looks at this many at most. */
const SEARCH_DEPTH = 20_000;

export function statusOf(notification: Notification, state: RouterState): NotificationSummary["status"] {
  if (!notification.routing) return "queued";
  if (!isRouted(notification)) return "unmatched";
  return notification.package && state.hasExpired(notification) ? "expired" : "routed";
}

export function summarise(notification: Notification, state: RouterState): NotificationSummary {
  const { id, service, publisher, created, routing, submission } = notification;
  return {
    id,
    service,
    status: statusOf(notification, state),
    publisher,
    created: formatTime(created),
    analysed: routing && formatTime(routing.at),
    title: submission.metadata.article?.title,
    doi: doiOf(submission.metadata),
    hasPackage: notification.package !== undefined,
    repositories: [...(routing?.targets ?? [])],
    reasons: structuredClone(routing?.reasons ?? []),
    notes: [...(routing?.notes ?? [])],
  };
}

const fold = (text: string): string => normalise(text, "NFKD").replace(/\p{M}/gu, "").toLowerCase();

function hasWords({ id, publisher, routing, submission: { metadata } }: Notification, words: string[]): boolean {
  const { article, journal, author = [] } = metadata;
  const fields = [
    id,
    publisher,
    routing?.targets,
    article?.title,
    doiOf(metadata),
    journal?.title,
    author.map(displayName),
  ];
  const text = fold(fields.join(" "));
  return words.every((word) => text.includes(word));
}

/** The seeded notification at a place in the services' feeds, taken newest first and in turn. */
function seededAt(ledgers: Ledger[], place: number): Notification {
  const [longer, shorter] = ledgers.toSorted((a, b) => b.seeded.size - a.seeded.size) as [Ledger, Ledger?];
  const shared = shorter?.seeded.size ?? 0;
  const [ledger, back] = place < 2 * shared ? [ledgers[place % 2] as Ledger, place >> 1] : [longer, place - shared];
  return ledger.seeded.get(ledger.seeded.size - back);
}

export function listNotifications(state: RouterState, query: NotificationQuery): NotificationPage {
  const { id, service, status, repository, q = "", page = 1, pageSize = defaults.pageSize } = query;
  for (const [name, value] of Object.entries({ page, pageSize })) {
    if (!Number.isInteger(value) || value < 1)
      throw new InputError(`${name} is ${value}. It must be a whole number, at least 1.`);
  }
  const words = fold(q).split(/\s+/).filter(Boolean);
  const ledgers = (service ? [service] : serviceNames).map((name) => state.ledger(name));
  const deposits = ledgers
    .flatMap((ledger) => [...ledger.deposits, ...ledger.given])
    .sort((a, b) => a.created - b.created)
    .reverse();
  const size = ledgers.reduce((sum, ledger) => sum + ledger.size, 0);
  const at = (place: number): Notification => deposits[place] ?? seededAt(ledgers, place - deposits.length);
  const offset = (page - 1) * pageSize;
  const pageOf = (total: number, item: (place: number) => Notification, complete = true): NotificationPage => {
    const length = Math.max(0, Math.min(pageSize, total - offset));
    const items = Array.from({ length }, (_, index) => summarise(item(offset + index), state));
    return { page, pageSize, total, complete, items };
  };
  const fits = (notification: Notification): boolean =>
    (!service || notification.service === service) &&
    (!status || statusOf(notification, state) === status) &&
    (!repository || Boolean(notification.routing?.targets.includes(repository))) &&
    (words.length === 0 || hasWords(notification, words));

  if (id !== undefined) {
    const found = state.findAnywhere(id);
    return found && fits(found) ? pageOf(1, () => found) : pageOf(0, at);
  }
  if (!status && !repository && words.length === 0) return pageOf(size, at);
  const depth = Math.min(size, deposits.length + (status === "queued" ? 0 : SEARCH_DEPTH));
  const places = Array.from({ length: depth }, (_, place) => place).filter((place) => fits(at(place)));
  return pageOf(places.length, (index) => at(places[index] as number), depth === size || status === "queued");
}
