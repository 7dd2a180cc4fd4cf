import type { Call } from "../apis/behaviour.js";
import { readingCall } from "../apis/reading-call.js";
import { EarlyReply } from "../apis/refusal.js";
import type { Runtime } from "../http/runtime.js";
import type { Account } from "../model/config.js";
import { type Finding, InputError } from "../model/errors.js";
import type { Metadata } from "../model/metadata.js";
import { currentMetadata, type Notification, type Reason, type Routing } from "../model/notification.js";
import type { ApiName } from "../model/services.js";
import { quote } from "../model/violations.js";
import { isLitter } from "../packages/zip/names.js";
import { openZip } from "../packages/zip.js";
import { type Answer, succeeded } from "./answers.js";
import { findingsOf } from "./findings.js";
import { type FoundLoss, isGrave, lossesOf } from "./losses.js";
import { otherApiFor } from "./other-api.js";
import type { FileSet } from "./submissions.js";
import { DEFAULT_ORIGIN, type Trial, tryOut } from "./trial.js";

/** What would become of one notification. */
export interface Outcome {
  /** Its position, if it came in a list. */
  index?: number;
  metadata: Metadata;
  /** The package's files, and which of them was read as the article. */
  files: { name: string; size: number }[];
  article?: string;
  repositories: { id: string; organisation?: string; reasons: Omit<Reason, "repository">[] }[];
  /** Why other repositories, or all of them, would not receive it. */
  notes: string[];
  /** Set if the real server's routing would stop on an error. */
  stalled?: true;
  /** As a feed would show it, and empty if none could. Its id is only an example. */
  readonly outgoing: Record<string, unknown>;
}

export interface Rehearsal {
  files: string[];
  api: ApiName;
  /** The sender's account id. */
  publisher: string;
  /** How the files were put together. */
  notes: string[];
  /** Whether it is valid, is accepted, and would neither stall nor break a feed. */
  passed: boolean;
  /** Whether `/validate` passes. */
  valid: boolean;
  /** Whether `/notification` takes it; of a list, every item. */
  accepted: boolean;
  validation: Answer;
  deposit: Answer;
  /** Those of `/validate`, and then any that only `/notification` has. */
  errors: Finding[];
  issues: Finding[];
  /** What the real server would drop or break without saying so: stalls and broken feeds, recipients, then the rest. */
  losses: FoundLoss[];
  /** The API for which the JSON seems to have been written, if it was refused for that. */
  otherApi?: ApiName;
  /** One for each notification that would be accepted. */
  notifications: Outcome[];
}

function senderIn({ state }: Runtime, id: string | undefined): Account {
  const able = state.accounts.all().filter(({ role, enabled }) => role !== "repository" && enabled);
  const sender = id === undefined ? (able.find(({ role }) => role === "publisher") ?? able[0]) : state.accounts.get(id);
  if (sender) return sender;
  if (able.length === 0)
    throw new InputError("No account can send. Add one with the role publisher to the configuration.");
  throw new InputError(`There is no account ${quote(id)}. These can send: ${able.map((one) => one.id).join(", ")}.`);
}

function outgoingOf(notification: Notification, call: Call): Outcome["outgoing"] {
  try {
    return JSON.parse(JSON.stringify(call.behaviour.retrieving.view(notification, call, "feed")));
  } catch (error) {
    if (error instanceof EarlyReply) return {};
    throw error;
  }
}

function outcomeOf({ notification, index }: Trial["routed"][number], files: Outcome["files"], call: Call): Outcome {
  const { targets = [], reasons = [], notes = [], stalled } = notification.routing ?? {};
  return {
    index,
    metadata: currentMetadata(notification),
    files,
    article: notification.package?.article,
    repositories: targets.map((id) => ({
      id,
      organisation: call.state.accounts.get(id)?.organisation,
      reasons: reasons.flatMap(({ repository, ...reason }) => (repository === id ? reason : [])),
    })),
    notes,
    stalled,
    get outgoing() {
      return outgoingOf(notification, call);
    },
  };
}

function filesIn({ zip }: FileSet, { contents }: Trial, { state }: Call): Outcome["files"] {
  if (contents || !zip) return contents?.files ?? [];
  // DeepGreen as deployed takes some formats unopened.
  try {
    const { entries } = openZip(zip.bytes, zip.name, state.limits);
    return entries.filter(({ name }) => !isLitter(name)).map(({ name, size }) => ({ name, size }));
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

/** Sends the files to a copy of the router, to be validated and then routed. By default its first publisher sends them. */
export async function rehearse(runtime: Runtime, api: ApiName, set: FileSet, publisher?: string): Promise<Rehearsal> {
  const sender = senderIn(runtime, publisher);
  const trial = await tryOut(runtime, api, set, sender);
  const { validation, sending, routed } = trial;
  const call = readingCall(runtime, api, runtime.publicUrl ?? DEFAULT_ORIGIN);
  const losses: FoundLoss[] = [];
  const notes = [...set.notes];
  for (const { notification, deposit, index } of routed) {
    try {
      for (const loss of await lossesOf(runtime, deposit, call, notification.routing as Routing))
        losses.push({ ...loss, index });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      notes.push(`What it would lose could not be worked out. ${error.message}`);
    }
  }

  const isUnwantedList = set.kind === "list" && !call.version.takesLists;
  const hasWrongFields = sending.reply.verdict?.errors.some(({ field }) => field !== undefined) || isUnwantedList;
  const valid = succeeded(validation.reply);
  const accepted = succeeded(sending.reply) && sending.errors.length === 0;
  const stalls = routed.some(({ notification }) => notification.routing?.stalled);
  return {
    files: set.names,
    api,
    publisher: sender.id,
    notes,
    passed: valid && accepted && !stalls && !losses.some(isGrave),
    valid,
    accepted,
    validation: validation.answer,
    deposit: sending.answer,
    ...findingsOf(set, trial, isUnwantedList),
    losses,
    otherApi: hasWrongFields ? otherApiFor(set, api) : undefined,
    notifications: routed.map((one) => outcomeOf(one, filesIn(set, trial, call), call)),
  };
}
