import { retryAfterMs } from "../../conformance/http/retry-after.js";
import type { Key } from "./key.js";
import { pause, whenAborted } from "./pause.js";
import { RouterError } from "./router-error.js";

export interface TransportSettings {
  fetch(request: Request): Promise<Response>;
  key: Key;
  retries: number;
  backOffMs: number;
  timeoutMs: number;
  signal?: AbortSignal;
}

export interface Answer {
  status: number;
  headers: Headers;
  bytes: Uint8Array<ArrayBuffer>;
}

/** Says what is wrong with the body of a successful answer, if anything is. */
type Inspect = (answer: Answer) => string | undefined;

const MOST_REDIRECTS = 10;
const LONGEST_WAIT_MS = 300_000;
const REDIRECTS = [301, 302, 303, 307, 308];
/** These say that the request was not acted on, so even a deposit can be sent again. */
const TURNED_AWAY = [429, 503];
const PASSING = [...TURNED_AWAY, 408, 500, 502, 504];

const isRead = ({ method }: Request): boolean => method === "GET" || method === "HEAD";

export const changesNothing = (request: Request): boolean =>
  isRead(request) || /\/validate(\/list)?$/.test(new URL(request.url).pathname);

export function describe({ method, url }: Request): string {
  const { origin, pathname } = new URL(url);
  return `${method} ${origin}${pathname}`;
}

function reasonOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return error.cause instanceof Error ? `${error.message}: ${error.cause.message}` : error.message;
}

/** Under jsdom, newer versions of Node take no signal. The request then runs on, though nothing waits for it. */
function requestFor(url: URL, init: RequestInit, signal: AbortSignal): Request {
  try {
    return new Request(url, { ...init, signal });
  } catch {
    return new Request(url, init);
  }
}

const abortOf = (signal: AbortSignal): Promise<never> =>
  new Promise((_, reject) => signal.addEventListener("abort", () => reject(signal.reason)));

/** One try, read to its end. Redirects are followed here, so that each hop gets the key only if it should. */
async function attempt(
  request: Request,
  body: ArrayBuffer | undefined,
  signal: AbortSignal,
  { fetch, key }: TransportSettings,
): Promise<Answer> {
  const { method } = request;
  let url = new URL(request.url);
  for (let hops = 0; hops <= MOST_REDIRECTS; hops++) {
    const init = { method, headers: request.headers, body, redirect: "manual" } as const;
    const response = await fetch(requestFor(key.address(url), init, signal));
    if (response.type === "opaqueredirect") {
      throw new RouterError(`${describe(request)} redirects, and a browser does not say where to.`);
    }
    const { status, headers } = response;
    const bytes = new Uint8Array(await response.arrayBuffer());
    const location = headers.get("location");
    if (!REDIRECTS.includes(status) || !location || !isRead(request)) {
      const promised = method === "HEAD" || headers.has("content-encoding") ? 0 : Number(headers.get("content-length"));
      if (bytes.length < promised) throw new Error(`only ${bytes.length} of ${promised} bytes came`);
      return { status, headers, bytes };
    }
    url = new URL(location, url);
  }
  throw new RouterError(`${describe(request)} was redirected more than ${MOST_REDIRECTS} times.`);
}

/** Gives the last whole answer, whatever its status, after trying again for as long as that is safe and may help. */
export async function send(request: Request, settings: TransportSettings, inspect?: Inspect): Promise<Answer> {
  const { key, retries, backOffMs, timeoutMs } = settings;
  const stops = [request.signal, settings.signal ?? []].flat();
  const throwIfStopped = (): void => stops.find(({ aborted }) => aborted)?.throwIfAborted();
  const isSafe = changesNothing(request);
  // Held in memory, so that each try sends all of it.
  const body = isRead(request) ? undefined : await request.arrayBuffer();
  for (let tries = 0; ; tries++) {
    throwIfStopped();
    // The random part keeps clients that failed together from returning together.
    let wait = Math.min(backOffMs * 2 ** tries * (1 + Math.random() / 2), LONGEST_WAIT_MS);
    const end = new AbortController();
    const stopListening = whenAborted(stops, () => end.abort());
    const timer = setTimeout(() => end.abort(new Error(`no whole answer came in ${timeoutMs} ms`)), timeoutMs);
    try {
      const answer = await Promise.race([abortOf(end.signal), attempt(request, body, end.signal, settings)]);
      const flaw = answer.status === 200 ? inspect?.(answer) : undefined;
      if (flaw) throw new Error(flaw);
      wait = Math.max(wait, retryAfterMs(answer.headers) ?? 0);
      const mayPass = (isSafe ? PASSING : TURNED_AWAY).includes(answer.status);
      if (!mayPass || tries >= retries || wait > LONGEST_WAIT_MS) return answer;
    } catch (error) {
      throwIfStopped();
      if (error instanceof RouterError) throw error;
      // The error is not kept as a cause, because it may hold the URL.
      const message = key.hide(`${describe(request)} failed: ${reasonOf(error)}.`);
      if (!isSafe || tries >= retries) throw new RouterError(message, { mayHaveArrived: !isSafe });
    } finally {
      clearTimeout(timer);
      stopListening();
    }
    await pause(wait, stops);
  }
}
