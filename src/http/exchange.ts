import { answer } from "../apis/answer.js";
import type { Call } from "../apis/behaviour.js";
import type { Body } from "../apis/body.js";
import { QUIRK_HEADER } from "../apis/quirk.js";
import { versionOf } from "../apis/reading-call.js";
import { causeOf, errorPage, type Reply } from "../apis/reply.js";
import { type ApiName, apiNames, serviceOf } from "../model/services.js";
import { suffer } from "./faults.js";
import type { JournalEntry } from "./journal.js";
import { matchOperation } from "./match-operation.js";
import { mediaTypeOf } from "./media-type.js";
import { readQuery } from "./read-query.js";
import type { HttpRequest } from "./request.js";
import type { Runtime } from "./runtime.js";

const API_PATH = /^\/api\/(v\d)(\/.*)$/;

function noOperation(request: HttpRequest, allowed: string[]): Reply {
  if (allowed.length === 0)
    return errorPage(404, `There is no such path. The APIs are under /api/${apiNames.join(", /api/")}.`);
  const allow = [...allowed, "OPTIONS"].join(", ");
  if (request.method !== "OPTIONS") return errorPage(405, `This path takes ${allow}.`, { allow });
  const asked = request.headers.get("access-control-request-headers") ?? "*";
  const isPreflight = request.headers.get("access-control-request-method") !== null;
  const preflight = { "access-control-allow-methods": allow, "access-control-allow-headers": asked };
  return isPreflight ? { status: 204, headers: preflight } : { status: 200, headers: { allow } };
}

function errorIn(reply: Reply): string | undefined {
  return reply.status < 400 ? undefined : (reply.verdict?.errors[0]?.message ?? causeOf(reply));
}

/** Takes a request under `/api/` through the spec's routes, the faults and the service, and logs it. */
export function exchange(
  runtime: Runtime,
  request: HttpRequest,
  address = new URL(request.url),
): Reply | Promise<Reply> {
  const { state, journal } = runtime;
  const { method, url } = request;
  const { origin: ownOrigin, pathname, searchParams: search } = address;
  const [, named, path = ""] = API_PATH.exec(pathname) ?? [];
  const api = apiNames.find((name) => name === named);
  const key = search.get("api_key") || undefined;
  const caller = key === undefined ? undefined : state.accounts.withKey(key);
  const entry: JournalEntry = { id: 0, at: state.clock.now(), method, url, api, account: caller?.id, status: 0 };
  const logged = (reply: Reply): Reply => {
    entry.status = reply.status;
    entry.error = errorIn(reply);
    entry.quirk = reply.headers?.[QUIRK_HEADER];
    journal.record(entry);
    return reply;
  };
  if (!api) return logged(noOperation(request, []));
  const behaviour = runtime.behaviours[serviceOf[api]];
  const version = versionOf(runtime, api);
  const match = matchOperation(version.operations, method, path);
  if ("allowed" in match) return logged(noOperation(request, match.allowed));

  let body: Promise<Body> | undefined;
  let reserved = 0;
  const reserve = (bytes: number): void => {
    state.reserve(bytes);
    reserved += bytes;
  };
  const origin = runtime.publicUrl ?? ownOrigin;
  const call: Call = {
    api,
    version,
    operation: match.operation,
    method,
    origin,
    base: `${origin}/api/${api}`,
    params: match.params,
    search,
    key,
    caller,
    query: (parameters) => readQuery(match.operation.query, parameters),
    body: () => (body ??= loadBody(request, api, runtime, reserve)),
    mediaType: method === "GET" || method === "HEAD" ? "" : mediaTypeOf(request.headers.get("content-type")),
    state,
    behaviour,
  };
  const fault = runtime.faults.take(call);
  entry.operation = match.operation.id;
  entry.fault = fault?.id;
  const finished = (reply: Reply): Reply => {
    // A quirk may have found the key somewhere else.
    entry.account = reply.account ?? caller?.id;
    return logged(reply);
  };
  const reply = fault ? suffer(fault, () => answer(call)) : answer(call);
  return reply instanceof Promise ? reply.then(finished).finally(() => state.reserve(-reserved)) : finished(reply);
}

async function loadBody(
  request: HttpRequest,
  api: ApiName,
  { state }: Runtime,
  reserve: (bytes: number) => void,
): Promise<Body> {
  const { readBody } = await import("./read-body.js");
  return readBody(request, api, state.limits, reserve);
}
