import { findReasons } from "../matching/match.js";
import type { Account } from "../model/config.js";
import { InputError, StorageError } from "../model/errors.js";
import { LimitError } from "../model/limits.js";
import type { Policy } from "../model/policy.js";
import { unmarkNumbers } from "../text/spelled-numbers.js";
import type { Behaviour, Call, Handler, OperationId } from "./behaviour.js";
import { EarlyReply, Refusal } from "./refusal.js";
import { errorPage, errorReply, type Reply } from "./reply.js";

function explain(error: unknown, call: Call): Reply {
  if (error instanceof EarlyReply) return error.reply;
  if (error instanceof Refusal) return call.behaviour.refuse(error, call);
  if (error instanceof StorageError) return errorReply(507, error.message);
  if (!(error instanceof InputError)) throw error;
  const reply = error instanceof LimitError ? errorReply(413, error.message) : call.behaviour.reject(error, call);
  return { verdict: { errors: error.findings, issues: [] }, ...reply };
}

export const whenReady = <T, U>(value: T | Promise<T>, next: (value: T) => U | Promise<U>): U | Promise<U> =>
  value instanceof Promise ? value.then(next) : next(value);

function explaining(call: Call, attempt: () => Reply | Promise<Reply>): Reply | Promise<Reply> {
  try {
    const reply = attempt();
    return reply instanceof Promise ? reply.catch((error) => explain(error, call)) : reply;
  } catch (error) {
    return explain(error, call);
  }
}

function serveWithKey(sent: Call, key: string | undefined): Reply | Promise<Reply> {
  if (!key) return sent.behaviour.serve(sent);
  const call = { ...sent, key, caller: sent.state.accounts.withKey(key) };
  const reply = explaining(call, () => call.behaviour.serve(call));
  return whenReady(reply, (ready) => ({ ...ready, account: call.caller?.id }));
}

/** Serves a call. It is not `async`, since most reads have nothing to wait for. */
export function answer(call: Call): Reply | Promise<Reply> {
  const { behaviour } = call;
  const reply = explaining(call, () =>
    call.key ? behaviour.serve(call) : whenReady(behaviour.findKey(call), (key) => serveWithKey(call, key)),
  );
  return whenReady(reply, (ready) =>
    ready.json ? { ...ready, body: unmarkNumbers(behaviour.writeJson(ready.json)) } : ready,
  );
}

export const refuse: Behaviour["refuse"] = ({ kind, message }, { version, operation }) => {
  const { status, body } = version.refusals[kind];
  if (body === "page" && operation.id === "getNotification") return errorPage(status, message);
  return body === "json" ? errorReply(status, message) : { status };
};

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
    restyle: behaviour.sending.restyle,
    receive: (arrival) => behaviour.sending.receive(arrival, behaviour),
    match: (metadata, repositories) => findReasons(metadata, repositories, behaviour.routing.comparisons),
    select: (received, context) => behaviour.routing.select(received, context, behaviour),
    finish: behaviour.routing.finish,
    formats: behaviour.routing.formats,
    contentKeptUntil: behaviour.retrieving.contentKeptUntil,
  };
}
