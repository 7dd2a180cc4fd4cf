import { isObject } from "../apis/structure.js";
import { bytesBeforeCut, DroppedConnection } from "../http/broken-connection.js";
import { type Call, callOf } from "./call.js";
import { digestOf } from "./kept-files.js";
import { Repeats } from "./repeats.js";
import { parsed, readSent, withOutcomes } from "./sent.js";
import type { Stage } from "./stage.js";
import type { Listing, Visit } from "./visit.js";

export const spellingsOf = (key: string): string[] => [key, encodeURIComponent(key)];

function findKey(key: string, { url, headers }: Request, body?: Uint8Array): string | undefined {
  const basic = /^Basic (.+)/i.exec(headers.get("authorization") ?? "")?.[1] ?? "";
  const places: [string, string][] = [
    ["the URL", url],
    ...Array.from(headers, ([name, value]): [string, string] => [`the header ${name}`, value]),
    ["the header authorization", Buffer.from(basic, "base64").toString()],
    ["the body", new TextDecoder().decode(body)],
  ];
  return places.find(([, text]) => spellingsOf(key).some((spelling) => text.includes(spelling)))?.[0];
}

function listingOf({ notifications, total, since, upto }: Record<string, unknown>): Listing {
  return {
    ids: (notifications as { id: unknown }[]).map(({ id }) => `${id}`),
    total: Number(total),
    since: Date.parse(`${since}`) || 0,
    until: Date.parse(`${upto}`) || Number.POSITIVE_INFINITY,
  };
}

const unlessDropped = (error: unknown): Promise<never> | undefined =>
  error instanceof DroppedConnection ? undefined : Promise.reject(error);

function flawOf(response: Response | undefined, { kind }: Call): Visit["flaw"] {
  if (!response) return "dropped";
  if (bytesBeforeCut(response)) return "cut short";
  const isPage = response.status === 200 && response.headers.get("content-type")?.startsWith("text/html");
  return isPage && kind !== "other" ? "an HTML page" : undefined;
}

/** Stands between a client and a stage, and keeps what passes. */
export class Traffic {
  readonly visits: Visit[] = [];
  readonly repeats = new Repeats();
  private readonly start = performance.now();
  private readonly halt = new AbortController();
  /** Aborts when the client should be stopped, with "loop" or "requests" as the reason. */
  readonly enough = this.halt.signal;

  constructor(
    private readonly stage: Stage,
    private readonly mostRequests: number,
  ) {}

  elapsed(): number {
    return performance.now() - this.start;
  }

  readonly toRouter = (request: Request): Promise<Response> => this.pass(request, false);
  readonly toOtherOrigin = (request: Request): Promise<Response> => this.pass(request, true);

  private async pass(request: Request, elsewhere: boolean): Promise<Response> {
    if (this.visits.length >= this.mostRequests) this.halt.abort("requests");
    if (this.enough.aborted) return Response.json({ error: "The audit has stopped this run." }, { status: 503 });
    const asked = this.elapsed();
    const { stage } = this;
    const { url, method, headers } = request;
    const call: Call = elsewhere ? { ...callOf(request), kind: "other" } : callOf(request);
    // A body that breaks off is, for our purposes, one that was never sent.
    const read = (): Promise<ArrayBuffer> => request.arrayBuffer().catch(() => new ArrayBuffer(0));
    const body = method === "GET" || method === "HEAD" ? undefined : new Uint8Array(await read());
    const isSending = body && call.kind !== "other";
    const sent = isSending ? await readSent(body, headers.get("content-type") ?? "") : [];

    const copy = new Request(url, { method, headers, body });
    const response = await (elsewhere ? stage.fetchElsewhere(copy) : stage.fetch(copy, asked)).catch(unlessDropped);
    const flaw = flawOf(response, call);
    const bytes = response?.body && !flaw ? new Uint8Array(await response.arrayBuffer()) : undefined;
    const { status = 0, headers: fields } = response ?? {};
    const ok = response?.ok === true && !flaw;
    const isJson = fields?.get("content-type") === "application/json";
    const answer = isJson ? parsed(new TextDecoder().decode(bytes)) : undefined;
    const json = isObject(answer) ? answer : {};
    const [error] = [json.error ?? json.errors ?? json.last_error ?? []].flat();
    const visit: Visit = {
      ...call,
      number: this.visits.length + 1,
      asked,
      answered: this.elapsed(),
      elsewhere,
      keyIn: elsewhere ? findKey(stage.account.key, request, body) : undefined,
      status,
      flaw,
      digest: ["download", "notification"].includes(call.kind) && ok && bytes ? digestOf(bytes) : undefined,
      retryAfter: fields?.has("retry-after") ? Number(fields.get("retry-after")) : undefined,
      error: typeof error === "string" && status !== 429 && status < 500 ? error : undefined,
      listing: call.kind === "feed" && ok ? listingOf(json) : undefined,
      sent: call.kind === "validate" ? sent : withOutcomes(sent, ok, json),
    };
    this.visits.push(visit);
    // A publisher may watch its deposit until it is routed, which one that matches nobody never is.
    if (stage.scenario.role !== "publisher" || call.kind !== "notification") this.repeats.add(visit);
    if (this.repeats.isLoop) this.halt.abort("loop");
    if (!response) throw new DroppedConnection();
    return bytes ? new Response(bytes, response) : response;
  }
}
