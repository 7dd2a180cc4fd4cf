import { CannotCheckError } from "../errors.js";
import type { Settings } from "../options.js";
import { second, sleep } from "../time.js";
import { Answer, type Call, type Reply } from "./answer.js";
import { keyOf } from "./callers.js";
import { joinBytes } from "./payloads.js";

const maxRedirects = 5;
const maxRetries = 5;
const longestRetryWait = 120 * second;

/** The only code that calls `fetch`. It keeps to the target's origin, its rate limit and the bounds on time and size. */
export class Transport {
  readonly log: Answer[] = [];
  readonly origin: string;
  #nextStart = 0;

  constructor(private readonly settings: Settings) {
    this.origin = new URL(settings.baseUrl).origin;
  }

  async send(call: Call): Promise<Answer> {
    let answer = await this.#sendPatiently(call, new URL(call.url));
    let url = new URL(call.url);
    for (let hop = 0; hop < maxRedirects && answer.isRedirect && mayFollow(call); hop++) {
      const location = answer.header("location") ?? "";
      if (!URL.canParse(location, url) || new URL(location, url).origin !== this.origin) break;
      url = new URL(location, url);
      answer = await this.#sendPatiently(call, url);
    }
    this.log.push(answer);
    return answer;
  }

  async #sendPatiently(call: Call, url: URL): Promise<Answer> {
    for (let retries = 0; ; retries++) {
      const reply = await this.#sendOnce(call, url);
      // An idle connection may be closed just as it is reused. Only a read is safe to repeat after that.
      if (!call.payload && retries === 0 && /ECONNRESET|UND_ERR_SOCKET/.test(reply.silence ?? "")) continue;
      const busy = reply.status === 503 && !call.payload && reply.headers.has("retry-after") && retries < 2;
      if (reply.status !== 429 && !busy) return new Answer(call, reply);
      const wait = retryWait(reply.headers) ?? 2 ** retries * second;
      if (retries === maxRetries || wait > longestRetryWait) {
        const cause = `answers ${reply.status} and asks for a wait of ${Math.ceil(wait / second)}s, after ${retries} retries`;
        throw new CannotCheckError(`${this.origin} ${cause}. Try again later, or slow the run down with --rate.`);
      }
      this.settings.onProgress?.(`The server answered ${reply.status}; trying again in ${Math.ceil(wait / second)}s`);
      this.#nextStart = Math.max(this.#nextStart, performance.now() + wait);
    }
  }

  async #sendOnce(call: Call, url: URL): Promise<Reply> {
    const { rate, timeoutMs } = this.settings;
    while (performance.now() < this.#nextStart) await sleep(this.#nextStart - performance.now());
    if (rate) this.#nextStart = performance.now() + second / rate;

    const abort = new AbortController();
    let timer: ReturnType<typeof setTimeout> | undefined;
    // A race, because an injected fetch may ignore the signal.
    const deadline = new Promise<Reply>((resolve) => {
      const expire = (): void => {
        resolve(silence(`no complete answer within ${timeoutMs / second}s (--timeout)`));
        abort.abort();
      };
      timer = setTimeout(expire, Math.min(timeoutMs, 2 ** 31 - 1));
    });
    const exchange = this.#fetch(call, url, abort.signal).catch((error) => silence(`no answer: ${causeOf(error)}`));
    return Promise.race([exchange, deadline]).finally(() => clearTimeout(timer));
  }

  async #fetch({ as, payload }: Call, target: URL, signal: AbortSignal): Promise<Reply> {
    const { fetch, maxResponseBytes } = this.settings;
    const url = new URL(target);
    const key = keyOf(as, this.settings);
    // A link may come with somebody's key in it, which would make the caller someone else.
    if (url.searchParams.has("api_key")) url.searchParams.delete("api_key");
    if (key) url.search += `${url.search ? "&" : "?"}api_key=${encodeURIComponent(key)}`;
    const response = await fetch(url.href, {
      method: payload ? "POST" : "GET",
      headers: { "user-agent": "fakerouter-check", ...(payload && { "content-type": payload.type }) },
      body: payload?.content,
      redirect: "manual",
      signal,
    });
    return { status: response.status, headers: response.headers, ...(await read(response, maxResponseBytes, signal)) };
  }
}

function mayFollow({ operation, payload }: Call): boolean {
  return !payload && operation !== "followProxyLink";
}

async function read(response: Response, cap: number, signal: AbortSignal): Promise<Pick<Reply, "bytes" | "cut">> {
  const reader = response.body?.getReader();
  const chunks: Uint8Array[] = [];
  let length = 0;
  while (reader) {
    const { done, value } = await reader.read();
    if (done) break;
    chunks.push(value);
    length += value.length;
    if (length > cap || signal.aborted) {
      reader.cancel().catch(() => undefined);
      return { bytes: joinBytes(chunks).subarray(0, cap), cut: true };
    }
  }
  return { bytes: joinBytes(chunks) };
}

function retryWait(headers: Headers): number | undefined {
  const value = headers.get("retry-after") ?? "";
  if (/^\d+$/.test(value)) return Number(value) * second;
  const wait = Date.parse(value) - Date.now();
  return Number.isNaN(wait) ? undefined : Math.max(wait, 0);
}

function silence(reason: string): Reply {
  return { status: 0, headers: new Headers(), bytes: new Uint8Array(), silence: reason };
}

/** `fetch` says only "fetch failed", and keeps the reason in `cause`. */
function causeOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  if (error.cause) return causeOf(error.cause);
  if (error instanceof AggregateError) return causeOf(error.errors[0]);
  const { code = "", reason = error.message } = error as { code?: string; reason?: string };
  const tls = /CERT|SSL|TLS|UNABLE_TO_VERIFY/.test(code) ? "TLS failed: " : "";
  return `${tls}${reason}${code && !reason.includes(code) ? ` (${code})` : ""}`;
}
