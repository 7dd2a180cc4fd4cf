import { guard } from "./guard.js";
import { kindOf } from "./kind-of.js";
import type { Responder } from "./responder.js";
import { toResponse } from "./to-response.js";
import { toWire } from "./wire.js";

type Fetch = (input: Request | string | URL, init?: RequestInit) => Promise<Response>;

/** The origin of a request that is only a path. */
const LOCAL_ORIGIN = "http://localhost";

/** Rejects as `fetch` does once the signal aborts, since a fault can hold an answer back. */
function unlessAborted<Result>(result: Result | Promise<Result>, signal: AbortSignal): Promise<Result> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener("abort", abort, { once: true });
    Promise.resolve(result)
      .then(resolve, reject)
      .finally(() => signal.removeEventListener("abort", abort));
  });
}

/** jsdom's Blob has no `stream`, which Request relies on. */
function mayBeForeign(given: Request | undefined, init: RequestInit | undefined): boolean {
  const lacksStream = (value: unknown): boolean =>
    /^(Blob|File)$/.test(kindOf(value)) && !("stream" in (value as Blob));
  if (init?.body)
    return (kindOf(init.body) === "FormData" ? [...(init.body as FormData).values()] : [init.body]).some(lacksStream);
  // Later versions of Node take such a form for text.
  const type = given?.headers.get("content-type") ?? "";
  return lacksStream(Blob.prototype) && Boolean(given?.body) && /^(multipart\/form-data|text\/plain)/.test(type);
}

/** A responder as a `fetch` function. */
export function inProcess(respond: Responder, publicUrl?: string): Fetch {
  return async (input, init) => {
    const given = typeof input === "object" && "url" in input ? input : undefined;
    const signal = init?.signal === undefined ? given?.signal : init.signal;
    if (signal?.aborted) throw signal.reason;
    const target = given ?? (`${input}`.startsWith("/") ? LOCAL_ORIGIN + input : `${input}`);
    const native = mayBeForeign(given, init) ? await (await import("./foreign-body.js")).toNative(given, init) : init;
    // Request refuses another realm's signal, and we watch it ourselves.
    const request =
      given && !native ? given : new Request(target, native?.signal ? { ...native, signal: null } : native);
    const url = new URL(request.url);
    const refusal = guard(request, url, { publicUrl, isOnSocket: false });
    const wire = refusal ? toWire(refusal) : respond(request, url);
    return toResponse(await (signal ? unlessAborted(wire, signal) : wire), request.method);
  };
}
