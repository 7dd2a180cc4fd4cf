import type { Call, ReadDeposit } from "../apis/behaviour.js";
import { assemble } from "../apis/deposit.js";
import { readingCall } from "../apis/reading-call.js";
import { EarlyReply } from "../apis/refusal.js";
import { InputError } from "../model/errors.js";
import type { Metadata } from "../model/metadata.js";
import type { Notification, Submission } from "../model/notification.js";
import type { ApiName } from "../model/services.js";
import { type FoundLoss, lossesOf } from "../rehearsal/losses.js";
import { scratchCopy } from "../rehearsal/scratch.js";
import { type Visit, wasDeposited } from "./visit.js";
import { apisOf } from "./wire-view.js";

/** A deposit's JSON is stored merged with its JATS. It is taken to have said whatever the JATS alone does not. */
function beyond(merged: Metadata, jats: Metadata): Metadata {
  const members = Object.entries(merged).flatMap(([name, value]) => {
    const known = new Set([jats[name as keyof Metadata]].flat().map((item) => JSON.stringify(item)));
    const added = [value].flat().filter((item) => !known.has(JSON.stringify(item)));
    return added.length > 0 ? [[name, Array.isArray(value) ? added : value]] : [];
  });
  return Object.fromEntries(members);
}

async function readAgain(notification: Notification, bytes: Uint8Array | undefined, call: Call): Promise<ReadDeposit> {
  const { id, submission, queuedMetadata } = notification;
  const zip = bytes && { name: `${id}.zip`, bytes };
  const opened = zip && (await call.behaviour.sending.openPackage(zip, submission.content?.packaging_format, call));
  const bare = assemble({ ...submission, metadata: {} }, opened, call);
  const metadata = queuedMetadata ?? beyond(submission.metadata, bare.received.submission.metadata);
  return {
    ...bare,
    zip,
    arrival: { ...bare.arrival, submission: { ...submission, metadata } },
    received: notification,
  };
}

async function findLosses({ runtime, origin }: Visit, notification: Notification): Promise<FoundLoss[]> {
  const { state } = runtime;
  const publisher = state.accounts.get(notification.publisher);
  if (!publisher) throw new InputError("Its sender's account is no longer in the configuration.");
  // In the router itself, the notification would count as a repeat of its own DOI.
  const scratch = scratchCopy(runtime);
  const call = { ...readingCall(scratch, apisOf(notification)[0] as ApiName, origin), caller: publisher };
  const deposit = await readAgain(notification, await state.packageOf(notification), call);
  const at = notification.routing?.at ?? state.clock.now();
  const context = { repositories: state.accounts.activeRepositories(), publisher, licences: state.licences, now: at };
  // A repository that has changed its parameters since, and would get it now, was not lost by the file.
  const { targets } = call.behaviour.routing.select(notification, context, call.behaviour);
  return lossesOf(scratch, deposit, call, {
    targets: [...targets.map(({ id }) => id), ...(notification.routing?.targets ?? [])],
    at,
  });
}

/** The losses, or why they cannot be told. */
export type StoredLosses = FoundLoss[] | string;

/** An open page asks every second, and the answer means reading the package again. */
const known = new WeakMap<Submission, Promise<StoredLosses>>();

/** What the quirks cost a notification that has been deposited. */
export async function storedLosses(visit: Visit, notification: Notification): Promise<StoredLosses> {
  const { submission, packageFacts } = notification;
  if (visit.runtime.quirks.length === 0 || !wasDeposited(visit, notification) || packageFacts?.seeded) return [];
  const losses =
    known.get(submission) ??
    findLosses(visit, notification).catch((error) => {
      if (error instanceof InputError) return error.message;
      if (error instanceof EarlyReply) return "The real server fails on its package.";
      throw error;
    });
  known.set(submission, losses);
  return losses;
}
