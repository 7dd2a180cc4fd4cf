import { guard } from "./guard.js";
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
    signal.addEventListener("abort", abort, { once: true });
    Promise.resolve(result)
      .then(resolve, reject)
      .finally(() => signal.removeEventListener("abort", abort));
  });
}

/** A responder as a `fetch` function. */
export function inProcess(respond: Responder, publicUrl?: string): Fetch {
  return async (input, init) => {
    const isPath = typeof input === "string" && input.startsWith("/");
    const request =
      typeof input === "object" && "url" in input && !init
        ? input
        : new Request(isPath ? LOCAL_ORIGIN + input : input, init);
    request.signal.throwIfAborted();
    const url = new URL(request.url);
    const refusal = guard(request, url, { publicUrl, isOnSocket: false });
    const wire = refusal ? toWire(refusal) : await unlessAborted(respond(request, url), request.signal);
    return toResponse(wire, request.method);
  };
}
