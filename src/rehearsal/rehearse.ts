import type { Call } from "../apis/behaviour.js";
import { readingCall } from "../apis/reading-call.js";
import type { Reply } from "../apis/reply.js";
import { exchange } from "../http/exchange.js";
import type { Runtime } from "../http/runtime.js";
import type { Account } from "../model/config.js";
import { type Finding, InputError } from "../model/errors.js";
import type { Metadata } from "../model/metadata.js";
import { currentMetadata, type Notification, type Reason } from "../model/notification.js";
import { type ApiName, serviceOf } from "../model/services.js";
import { quote } from "../model/violations.js";
import { isLitter } from "../packages/zip/names.js";
import { openZip } from "../packages/zip.js";
import { type Answer, answerOf, errorsIn, succeeded } from "./answers.js";
import { locator } from "./locate.js";
import { type FoundLoss, isGrave } from "./losses.js";
import { otherApiFor } from "./other-api.js";
import { scratchCopy } from "./scratch.js";
import { type FileSet, requestFor } from "./submissions.js";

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
  /** As a feed would show it. Its id is only an example. */
  outgoing: Record<string, unknown>;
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

const DEFAULT_ORIGIN = "http://127.0.0.1:4010";

function senderIn({ state }: Runtime, id: string | undefined): Account {
  const able = state.accounts.all().filter(({ role, enabled }) => role !== "repository" && enabled);
  const sender = id === undefined ? (able.find(({ role }) => role === "publisher") ?? able[0]) : state.accounts.get(id);
  if (sender) return sender;
  if (able.length === 0)
    throw new InputError("No account can send. Add one with the role publisher to the configuration.");
  throw new InputError(`There is no account ${quote(id)}. These can send: ${able.map((one) => one.id).join(", ")}.`);
}

function filesIn({ zip }: FileSet, { state }: Call): Outcome["files"] {
  try {
    const entries = zip ? openZip(zip.bytes, zip.name, state.limits).entries : [];
    return entries.filter(({ name }) => !isLitter(name)).map(({ name, size }) => ({ name, size }));
  } catch (error) {
    // DeepGreen as deployed takes some formats unopened.
    if (error instanceof InputError) return [];
    throw error;
  }
}

function outcomeOf(notification: Notification, set: FileSet, call: Call): Outcome {
  const { targets = [], reasons = [], notes = [] } = notification.routing ?? {};
  return {
    metadata: currentMetadata(notification),
    files: filesIn(set, call),
    article: notification.package?.article,
    repositories: targets.map((id) => ({
      id,
      organisation: call.state.accounts.get(id)?.organisation,
      reasons: reasons.flatMap(({ repository, ...reason }) => (repository === id ? reason : [])),
    })),
    notes,
    outgoing: JSON.parse(JSON.stringify(call.behaviour.retrieving.view(notification, call, "feed"))),
  };
}

const itemOf = ({ field = "" }: Finding): string | undefined => /^\[(\d+)\]/.exec(field)?.[1];

/** The deposit's errors that validation has not given. For an item of a list, a deposit joins them into one. */
function beyond(known: Finding[], errors: Finding[]): Finding[] {
  const keyOf = (finding: Finding): string => itemOf(finding) ?? finding.message;
  const first = new Map(known.toReversed().map((finding) => [keyOf(finding), finding.message]));
  return errors.filter((finding) => {
    const said = first.get(keyOf(finding));
    return said === undefined || !finding.message.startsWith(said);
  });
}

/** The positions in a list of the `count` items that were accepted. */
function acceptedIndexes({ verdict }: Reply, count: number): number[] {
  const refused = new Set(verdict?.errors.map(itemOf));
  return Array.from({ length: count + refused.size }, (_, index) => index).filter((index) => !refused.has(`${index}`));
}

/** Sends the files to a copy of the router, to be validated and then routed. By default its first publisher sends them. */
export async function rehearse(runtime: Runtime, api: ApiName, set: FileSet, publisher?: string): Promise<Rehearsal> {
  const sender = senderIn(runtime, publisher);
  const scratch = scratchCopy(runtime);
  const origin = runtime.publicUrl ?? DEFAULT_ORIGIN;
  async function send(
    action: "validate" | "notification",
  ): Promise<{ reply: Reply; answer: Answer; errors: Finding[] }> {
    const request = requestFor(set, api, action, sender.key, DEFAULT_ORIGIN);
    const reply = await exchange(scratch, request);
    const answer = answerOf(request, reply);
    return { reply, answer, errors: errorsIn(reply, answer) };
  }
  const validation = await send("validate");
  const deposit = await send("notification");

  const call = readingCall(scratch, api, origin);
  const isUnwantedList = set.kind === "list" && !call.version.takesLists;
  const routed = scratch.state.ledger(serviceOf[api]).deposits;
  const indexes = set.kind === "list" ? acceptedIndexes(deposit.reply, routed.length) : [];
  const locate = locator(set, routed[0]?.package?.article);
  const errors = [...validation.errors, ...(isUnwantedList ? [] : beyond(validation.errors, deposit.errors))];
  const hasWrongFields = deposit.reply.verdict?.errors.some(({ field }) => field !== undefined) || isUnwantedList;
  const valid = succeeded(validation.reply);
  const accepted = succeeded(deposit.reply) && deposit.errors.length === 0;
  const losses: FoundLoss[] = [];
  return {
    files: set.names,
    api,
    publisher: sender.id,
    notes: set.notes,
    passed: valid && accepted && !losses.some(isGrave),
    valid,
    accepted,
    validation: validation.answer,
    deposit: deposit.answer,
    errors: errors.map(locate),
    issues: (validation.reply.verdict?.issues ?? []).map(locate),
    losses,
    otherApi: hasWrongFields ? otherApiFor(set, api) : undefined,
    notifications: routed.map((notification, at) => ({ index: indexes[at], ...outcomeOf(notification, set, call) })),
  };
}
