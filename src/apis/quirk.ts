import type { Operation } from "../model/contract.js";
import type { ApiName } from "../model/services.js";
import type { Behaviour, Handler, OperationId } from "./behaviour.js";
import type { Call } from "./call.js";
import { EarlyReply, type Refusal, type RefusalReason } from "./refusal.js";
import { errorPage, type Reply, withHeaders } from "./reply.js";

export const QUIRK_HEADER = "fakerouter-quirk";

/** Ways to answer that name the quirk in a header, so that a developer can see why. */
export interface Blame {
  sign(reply: Reply): Reply;
  /** Ends the call with this reply. */
  stop(reply: Reply): never;
  /** Ends the call with a 500, as the real server would. */
  crash(cause: string): never;
}

/** A named way in which a real server differs from its documents. */
export interface Quirk {
  id: string;
  documented: string;
  deployed: string;
  /** Set if it is known only from reading the server's source, not from running it. */
  unobserved?: true;
  apply(base: Behaviour, blame: Blame): Partial<Behaviour>;
}

export const quirk = (definition: Quirk): Quirk => definition;

export function applyQuirk(base: Behaviour, { id, apply }: Quirk): Behaviour {
  const sign = (reply: Reply): Reply => withHeaders(reply, { [QUIRK_HEADER]: id });
  const stop = (reply: Reply): never => {
    throw new EarlyReply(sign(reply));
  };
  const crash = (cause: string): never => stop(errorPage(500, `The real server fails here. ${cause}`));
  return { ...base, ...apply(base, { sign, stop, crash }) };
}

/** Puts `wrapper` around some operations' handlers. */
export function around(
  base: Behaviour,
  ids: OperationId[],
  wrapper: (call: Call, next: Handler) => Reply | Promise<Reply>,
): Pick<Behaviour, "handlers"> {
  const handlers = { ...base.handlers };
  for (const id of ids) {
    const next = base.handlers[id];
    if (next) handlers[id] = (call) => wrapper(call, next);
  }
  return { handlers };
}

/** Changes the answer to some refusals. Where `reply` gives none, it stays as it was. */
export function refusing(
  base: Behaviour,
  reasons: RefusalReason[],
  reply: (refusal: Refusal, call: Call) => Reply | false,
): Pick<Behaviour, "refuse"> {
  return {
    refuse: (refusal, call) => (reasons.includes(refusal.reason) && reply(refusal, call)) || base.refuse(refusal, call),
  };
}

export function withOperations(
  base: Behaviour,
  change: (operations: Operation[], api: ApiName) => Operation[],
): Pick<Behaviour, "operations"> {
  const entries = Object.entries(base.operations).map(([api, operations]) => [api, change(operations, api as ApiName)]);
  return { operations: Object.fromEntries(entries) };
}

export const isValidating = ({ operation }: Call): boolean => operation.id.startsWith("validate");
