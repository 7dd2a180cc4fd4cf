import { createRuntime } from "./create-runtime.js";
import { createApp } from "./http/app.js";
import { type Control, createControl } from "./http/control/control.js";
import type { RouterOptions } from "./router-options.js";

export interface FakeRouter extends Control {
  /** The option of that name, without a final slash. */
  readonly publicUrl?: string;
  /** Answers a request to any origin, without a socket. It does not follow redirects. */
  fetch(input: Request | string | URL, init?: RequestInit): Promise<Response>;
}

/** The origin of a request that is only a path. */
const LOCAL_ORIGIN = "http://localhost";

/** Rejects as `fetch` does once the signal aborts, since a fault can hold an answer back. */
function unlessAborted(response: Response | Promise<Response>, signal: AbortSignal): Promise<Response> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    signal.addEventListener("abort", abort, { once: true });
    Promise.resolve(response)
      .then(resolve, reject)
      .finally(() => signal.removeEventListener("abort", abort));
  });
}

/**
 * A router of its own, with all three APIs and no socket.
 *
 * @example
 * const router = createRouter({ routing: "instant" });
 * const response = await router.fetch("/api/v3/routed?since=2020-01-01");
 */
export function createRouter(options: RouterOptions = {}): FakeRouter {
  const runtime = createRuntime(options);
  const control = createControl(runtime);
  const app = createApp(runtime, control);
  return {
    ...control,
    publicUrl: runtime.publicUrl,
    async fetch(input, init) {
      const isPath = typeof input === "string" && input.startsWith("/");
      const request =
        typeof input === "object" && "url" in input && !init
          ? input
          : new Request(isPath ? LOCAL_ORIGIN + input : input, init);
      request.signal.throwIfAborted();
      return unlessAborted(app.fetch(request), request.signal);
    },
  };
}
