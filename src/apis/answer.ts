import { findReasons } from "../matching/match.js";
import type { Account } from "../model/config.js";
import { InputError, StorageError } from "../model/errors.js";
import { LimitError } from "../model/limits.js";
import type { Policy } from "../model/policy.js";
import type { Behaviour, Handler, OperationId } from "./behaviour.js";
import type { Call } from "./call.js";
import { EarlyReply, Refusal } from "./refusal.js";
import { errorReply, type Reply } from "./reply.js";

function explain(error: unknown, call: Call): Reply {
  if (error instanceof EarlyReply) return error.reply;
  if (error instanceof Refusal) return call.behaviour.refuse(error, call);
  if (error instanceof StorageError) return errorReply(507, error.message);
  if (!(error instanceof InputError)) throw error;
  const reply = error instanceof LimitError ? errorReply(413, error.message) : call.behaviour.reject(error, call);
  return { verdict: { errors: error.findings, issues: [] }, ...reply };
}

/** Serves a call. It is not `async`, since most reads have nothing to wait for. */
export function answer(call: Call): Reply | Promise<Reply> {
  try {
    const reply = call.behaviour.serve(call);
    return reply instanceof Promise ? reply.catch((error) => explain(error, call)) : reply;
  } catch (error) {
    return explain(error, call);
  }
}

export function callerOf({ key, caller }: Call): Account {
  if (!caller) throw new Refusal(key ? "wrong-key" : "no-key");
  return caller;
}

export const serve: Handler = (call) => {
  if (call.operation.keyRequired) callerOf(call);
  return (call.behaviour.handlers[call.operation.id as OperationId] as Handler)(call);
};

/** The part of a behaviour that the router needs. */
export function policyOf(behaviour: Behaviour): Policy {
  return {
    receive: (arrival) => behaviour.receive(arrival, behaviour),
    match: (metadata, repositories) => findReasons(metadata, repositories, behaviour.comparisons),
    select: (received, context) => behaviour.select(received, context, behaviour),
    finish: behaviour.finish,
    formats: behaviour.formats,
    contentKeptUntil: behaviour.contentKeptUntil,
  };
}
