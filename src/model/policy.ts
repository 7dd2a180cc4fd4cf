import type { Account, JournalLicence, PackageFormat } from "./config.js";
import type { JatsArticle } from "./jats-article.js";
import type { Metadata } from "./metadata.js";
import type { Lineage, Notification, Reason, Received, Routing, Submission } from "./notification.js";

/** A deposit's parts, each read but not yet put together. */
export interface Arrival {
  submission: Submission;
  package?: Received["package"];
  article?: JatsArticle;
  publisher: Account;
}

export interface RoutingContext {
  /** Those that are switched on. */
  repositories: Account[];
  publisher: Account;
  licences: JournalLicence[];
  now: number;
  /** The last routed notification with the same DOI. */
  previous?: Notification;
}

/** Who gets a notification, and on what terms. */
export interface Selection {
  targets: Account[];
  reasons: Reason[];
  notes: string[];
  lineage?: Lineage;
  /** The embargo that a journal's licence sets, in months; empty if it sets none. */
  licensedEmbargo?: string;
  stalled?: Routing["stalled"];
}

/** The decisions that a service makes for the router, which keeps the state. */
export interface Policy {
  /** A seeded deposit as this service's publishers would send it. `dice` varies it; `orcids` are what it is routed by. */
  restyle(arrival: Arrival, dice: number, orcids: (string | undefined)[]): Arrival;
  receive(arrival: Arrival): Received;
  /** Every setting of the repositories that the metadata meets. */
  match(metadata: Metadata, repositories: Account[]): Reason[];
  select(received: Received, context: RoutingContext): Selection;
  /** The metadata as repositories will get it. */
  finish(received: Received, selection: Selection, context: RoutingContext): Metadata;
  formats(targets: Account[]): PackageFormat[];
  /** The last instant at which the package can be downloaded. */
  contentKeptUntil(notification: Notification): number;
}

/** The selection without the repositories for which `objection` gives a reason, each with a note. */
export function withhold(selection: Selection, objection: (repository: Account) => string | undefined): Selection {
  const notes = [...selection.notes];
  const targets = selection.targets.filter((repository) => {
    const why = objection(repository);
    if (why) notes.push(`${repository.id} matches, but ${why}.`);
    return !why;
  });
  const kept = new Set(targets.map(({ id }) => id));
  return { ...selection, targets, notes, reasons: selection.reasons.filter(({ repository }) => kept.has(repository)) };
}
