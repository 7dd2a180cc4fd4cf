import { answer } from "../apis/answer.js";
import type { Call } from "../apis/behaviour.js";
import { versionOf } from "../apis/reading-call.js";
import { errorPage, type Reply } from "../apis/reply.js";
import { apiNames } from "../model/services.js";
import { CallBody } from "./call-body.js";
import { closeEntry, type JournalEntry, type LoggedBody, openEntry } from "./journal-entry.js";
import { matchOperation } from "./match-operation.js";
import { mediaTypeOf } from "./media-type.js";
import { originOf } from "./origin.js";
import { readQuery } from "./read-query.js";
import type { HttpRequest } from "./request.js";
import type { Runtime } from "./runtime.js";
import { suffer } from "./suffer.js";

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

/** Finds the operation, and lets a fault or the service answer. What it learns on the way goes into `entry`. */
function dispatch(
  runtime: Runtime,
  request: HttpRequest,
  url: URL,
  body: () => CallBody,
  entry: JournalEntry,
): Reply | Promise<Reply> {
  const { state } = runtime;
  const { method } = request;
  const search = url.searchParams;
  const [, named, path = ""] = API_PATH.exec(url.pathname) ?? [];
  const api = apiNames.find((name) => name === named);
  const key = search.get("api_key") || undefined;
  const caller = key === undefined ? undefined : state.accounts.withKey(key);
  entry.api = api;
  entry.account = caller?.id;
  if (!api) return noOperation(request, []);
  const version = versionOf(runtime, api);
  const match = matchOperation(version.operations, method, path);
  if ("allowed" in match) return noOperation(request, match.allowed);

  const origin = originOf(request, url, runtime.publicUrl);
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
    body: () => body().read(api),
    mediaType: method === "GET" || method === "HEAD" ? "" : mediaTypeOf(request.headers.get("content-type")),
    state,
    behaviour: runtime.behaviours[version.service],
  };
  const fault = runtime.faults.take(call);
  entry.operation = match.operation.id;
  entry.fault = fault?.id;
  return fault ? suffer(fault, call, url) : answer(call);
}

/** Takes a request under `/api/` through the spec's routes, the faults and the service, and logs it. */
export function exchange(runtime: Runtime, request: HttpRequest, url = new URL(request.url)): Reply | Promise<Reply> {
  const { state, journal } = runtime;
  const entry = openEntry(request, state.clock.now());
  let opened: CallBody | undefined;
  const body = (): CallBody => (opened ??= new CallBody(request, state));
  const logged = (reply: Reply, sent?: LoggedBody): Reply => {
    closeEntry(entry, request, reply, sent);
    journal.record(entry);
    return reply;
  };
  const reply = dispatch(runtime, request, url, body, entry);
  if (!(reply instanceof Promise || request.body)) return logged(reply);
  return Promise.resolve(reply)
    .then(async (ready) => logged(ready, request.body ? await body().log() : undefined))
    .finally(() => opened?.close());
}
