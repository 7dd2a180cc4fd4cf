import { CannotCheckError, needsOrigin, Skip } from "../errors.js";
import type { Settings } from "../options.js";
import { second, sleep } from "../time.js";
import { Answer, type Call, methodOf, type Reply } from "./answer.js";
import { keyOf } from "./callers.js";
import { joinBytes } from "./payloads.js";
import { retryAfterMs } from "./retry-after.js";
import { type Redact, redactor, withoutSecrets } from "./secrets.js";

const maxRedirects = 5;
const maxRetries = 5;
const longestRetryWait = 120 * second;

/** One request of a call. After a step to another origin none is trusted with secrets, even back on the target. */
interface Hop {
  url: URL;
  trusted: boolean;
}

/**
 * The only code that calls `fetch`. It keeps secrets to the target's origin and requests to the allowed ones, and
 * holds to `readOnly`, the rate limit and the bounds on time and size.
 */
export class Transport {
  readonly log: Answer[] = [];
  readonly #redact: Redact;
  #nextStart = 0;

  constructor(private readonly settings: Settings) {
    this.#redact = redactor(settings);
  }

  mayReach(url: string | URL): boolean {
    // A blob: URL has the origin of the one inside it.
    const { protocol, host } = URL.canParse(`${url}`) ? new URL(url) : { protocol: "", host: "" };
    return [this.settings.origin, ...this.settings.allowOrigin].includes(`${protocol}//${host}`);
  }

  /** A redirect that may not be followed is the answer. */
  async send(call: Call): Promise<Answer> {
    const method = methodOf(call);
    if (this.settings.readOnly && method !== "GET" && method !== "HEAD") {
      throw new Skip(`It sends ${method}, which --read-only forbids.`, ["without --read-only"]);
    }
    let hop = this.#hopTo(new URL(call.url), call, true);
    let answer = await this.#sendPatiently(call, hop);
    const mayFollow = !call.payload && call.operation !== "followProxyLink";
    const via: string[] = [];
    try {
      while (mayFollow && via.length < maxRedirects) {
        const to = answer.redirectTarget;
        if (!to || !this.mayReach(to)) break;
        hop = this.#hopTo(to, call, hop.trusted);
        via.push(to.href);
        answer = await this.#sendPatiently(call, hop);
      }
    } finally {
      // A redirect that is not safe to follow ends this rule, and is evidence for another.
      answer.reply.via = via;
      this.log.push(answer);
    }
    return answer;
  }

  #hopTo(url: URL, { as }: Call, trusted: boolean): Hop {
    if (!this.mayReach(url)) throw needsOrigin("It leads to another origin.", url);
    if (trusted && url.origin === this.settings.origin) {
      // A link may come with somebody's key in it, which would make the caller someone else.
      if (url.searchParams.has("api_key")) url.searchParams.delete("api_key");
      return { url, trusted };
    }
    if (this.#redact(url.pathname) !== url.pathname) {
      throw new Skip(
        `The path of an address on ${url.origin} holds a key or a --header value, so it was not requested.`,
      );
    }
    return { url: withoutSecrets(url, this.#redact, keyOf(as, this.settings)), trusted: false };
  }

  async #sendPatiently(call: Call, hop: Hop): Promise<Answer> {
    for (let retries = 0; ; retries++) {
      const reply = await this.#sendOnce(call, hop);
      // An idle connection may be closed just as it is reused. Only a read is safe to repeat after that.
      if (!call.payload && retries === 0 && /ECONNRESET|UND_ERR_SOCKET/.test(reply.silence ?? "")) continue;
      const busy = reply.status === 503 && !call.payload && reply.headers.has("retry-after") && retries < 2;
      if (reply.status !== 429 && !busy) return new Answer(call, reply);
      const asked = retryAfterMs(reply.headers);
      const wait = asked ?? 2 ** retries * second;
      if (retries === maxRetries || wait > longestRetryWait) {
        const demand = asked === undefined ? "" : ` and asks for a wait of ${Math.ceil(wait / second)}s`;
        const cause = `answers ${reply.status}${demand}, after ${retries} retries`;
        throw new CannotCheckError(`${hop.url.origin} ${cause}. Try again later, or slow the run down with --rate.`);
      }
      this.settings.onProgress?.(`The server answered ${reply.status}; trying again in ${Math.ceil(wait / second)}s`);
      this.#nextStart = Math.max(this.#nextStart, performance.now() + wait);
    }
  }

  async #sendOnce(call: Call, hop: Hop): Promise<Reply> {
    const { rate, timeoutMs } = this.settings;
    while (performance.now() < this.#nextStart) await sleep(this.#nextStart - performance.now());
    if (rate) this.#nextStart = performance.now() + second / rate;

    const proxy = this.settings.proxyFor(hop.url);
    const route = proxy ? `, through the proxy ${proxy.origin}` : "";
    const abort = new AbortController();
    let timer: ReturnType<typeof setTimeout> | undefined;
    // A race, because an injected fetch may ignore the signal.
    const deadline = new Promise<Reply>((resolve) => {
      const expire = (): void => {
        resolve(silence(hop, `no complete answer within ${timeoutMs / second}s (--timeout)${route}`));
        abort.abort();
      };
      timer = setTimeout(expire, Math.min(timeoutMs, 2 ** 31 - 1));
    });
    const exchange = this.#fetch(call, hop, abort.signal).catch((error) =>
      silence(hop, `no answer: ${causeOf(error)}${route}`),
    );
    return Promise.race([exchange, deadline]).finally(() => clearTimeout(timer));
  }

  async #fetch(call: Call, hop: Hop, signal: AbortSignal): Promise<Reply> {
    const { fetch, maxResponseBytes, gatewayHeaders } = this.settings;
    const { as, payload } = call;
    const url = new URL(hop.url);
    const key = hop.trusted ? keyOf(as, this.settings) : undefined;
    for (const one of key === undefined ? [] : call.keyTwice ? [key, key] : [key])
      url.search += `${url.search ? "&" : "?"}api_key=${encodeURIComponent(one)}`;
    const response = await fetch(url.href, {
      method: methodOf(call),
      headers: {
        "user-agent": "fakerouter-check",
        ...(hop.trusted && Object.fromEntries(new Headers(gatewayHeaders))),
        ...Object.fromEntries(new Headers(call.headers)),
        ...(payload && { "content-type": payload.type }),
      },
      body: payload?.content,
      redirect: "manual",
      signal,
    });
    const { status, headers } = response;
    return { url: hop.url.href, status, headers, ...(await read(response, maxResponseBytes, signal)) };
  }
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

function silence({ url }: Hop, reason: string): Reply {
  return { url: url.href, status: 0, headers: new Headers(), bytes: new Uint8Array(), silence: reason };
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
