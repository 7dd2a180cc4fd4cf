import type { Operation } from "../model/contract.js";
import type { Notification } from "../model/notification.js";
import type { Behaviour, Call, Handler, OperationId, Retrieving, Routing, Sending, Serving } from "./behaviour.js";
import { EarlyReply, Refusal, type RefusalKind } from "./refusal.js";
import { errorPage, type Reply, withHeaders } from "./reply.js";
import type { Version } from "./version.js";

export const QUIRK_HEADER = "fakerouter-quirk";

/** Ways to answer that name the quirk in a header, so that a developer can see why. */
export interface Blame {
  sign(reply: Reply): Reply;
  /** Ends the call with this reply. */
  stop(reply: Reply): never;
  /** Ends the call with a 500, as the real server would. */
  crash(cause: string): never;
}

/** What someone is doing when they meet a quirk. The manual groups them by this. */
export type Topic =
  | "access"
  | "feeds"
  | "output"
  | "content"
  | "requests"
  | "validation"
  | "packages"
  | "routing"
  | "config"
  | "sftp"
  | "sword";

/** A named way in which a real server differs from its documents. */
export interface Difference {
  id: string;
  topic?: Topic;
  documented: string;
  deployed: string;
  /** Set if it is known only from reading the server's source, not from running it. */
  unobserved?: true;
}

/** Gives the members to replace in one part of a behaviour. `base` is that part, with the quirks so far. */
type Replacing<Part> = (base: Part, blame: Blame) => Partial<Part>;

/** It has a member for each part of a behaviour that it changes. */
export interface Quirk extends Difference {
  /** The quirks that must be in `base`, and so be listed before this one. Otherwise order does not matter. */
  wraps?: string[];
  serving?: Replacing<Serving>;
  sending?: Replacing<Sending>;
  routing?: Replacing<Routing>;
  retrieving?: Replacing<Retrieving>;
}

export const quirk = (definition: Quirk): Quirk => definition;

/** Gives the topic to those that name none. */
export const about = <T extends Difference>(topic: Topic, list: T[]): T[] => list.map((one) => ({ topic, ...one }));

export function applyQuirk(base: Behaviour, { id, serving, sending, routing, retrieving }: Quirk): Behaviour {
  const sign = (reply: Reply): Reply => withHeaders(reply, { [QUIRK_HEADER]: id });
  const stop = (reply: Reply): never => {
    throw new EarlyReply(sign(reply));
  };
  const crash = (cause: string): never => stop(errorPage(500, `The real server fails here. ${cause}`));
  const blame = { sign, stop, crash };
  return {
    ...base,
    ...serving?.(base, blame),
    sending: { ...base.sending, ...sending?.(base.sending, blame) },
    routing: { ...base.routing, ...routing?.(base.routing, blame) },
    retrieving: { ...base.retrieving, ...retrieving?.(base.retrieving, blame) },
  };
}

/** Puts `wrapper` around some operations' handlers. */
export function around(
  base: Serving,
  ids: OperationId[],
  wrapper: (call: Call, next: Handler) => Reply | Promise<Reply>,
): Pick<Serving, "handlers"> {
  const handlers = { ...base.handlers };
  for (const id of ids) {
    const next = base.handlers[id];
    if (next) handlers[id] = (call) => wrapper(call, next);
  }
  return { handlers };
}

/** Changes the answer to some refusals. Where `reply` gives none, it stays as it was. */
export function refusing(
  base: Serving,
  kinds: RefusalKind[],
  reply: (refusal: Refusal, call: Call) => Reply | false,
): Pick<Serving, "refuse"> {
  return {
    refuse: (refusal, call) => (kinds.includes(refusal.kind) && reply(refusal, call)) || base.refuse(refusal, call),
  };
}

/** Makes some notifications unknown to whoever asks for them by id. */
export function hiding(base: Retrieving, isHidden: (found: Notification, call: Call) => boolean): Retrieving["find"] {
  return (call) => {
    const notification = base.find(call);
    if (isHidden(notification, call)) throw new Refusal("unknown-notification");
    return notification;
  };
}

/** Changes what a feed lists or echoes, after the quirks so far have had their say. */
export const refiningFeed = (base: Retrieving, refine: Retrieving["refineFeed"]): Partial<Retrieving> => ({
  refineFeed: (asked, parameters, call) => refine(base.refineFeed(asked, parameters, call), parameters, call),
});

/** Changes facts in the description of each of the service's versions. */
export function withVersions(base: Serving, change: (version: Version) => Partial<Version>): Pick<Serving, "versions"> {
  return { versions: base.versions.map((version) => ({ ...version, ...change(version) })) };
}

export const withOperations = (
  base: Serving,
  change: (operations: Operation[], version: Version) => Operation[],
): Pick<Serving, "versions"> => withVersions(base, (version) => ({ operations: change(version.operations, version) }));

export const isValidating = ({ operation }: Call): boolean => operation.id.startsWith("validate");
