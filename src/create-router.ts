import { createRuntime } from "./create-runtime.js";
import { withDoors } from "./doors.js";
import { type Control, createControl } from "./http/control/control.js";
import { inProcess } from "./http/in-process.js";
import { INSIDE, type Inside } from "./http/inside.js";
import { createResponder } from "./http/responder.js";
import type { Runtime } from "./http/runtime.js";
import type { RouterOptions } from "./router-options.js";

export interface FakeRouter extends Control {
  /** The option of that name, without a final slash. */
  readonly publicUrl?: string;
  /** Answers a request to any origin, without a socket. It does not follow redirects. */
  fetch(input: Request | string | URL, init?: RequestInit): Promise<Response>;
  /**
   * Makes the SWORD requests that are due by the router's clock, and says how many. It does not wait for a retry.
   *
   * @example await router.push({ fetch: (url, init) => repository.fetch(new Request(url, init)) })
   */
  push(options?: {
    fetch?(url: string, init: RequestInit): Response | Promise<Response>;
  }): Promise<{ requests: number }>;
}

/** @internal */
export function routerOf(runtime: Runtime): FakeRouter {
  const { publicUrl } = runtime;
  const control = withDoors(createControl(runtime), runtime);
  const respond = createResponder(runtime, control, async (request) => {
    const { serveDashboard } = await import("./dashboard/serve.js");
    return serveDashboard(runtime, control, request as Request);
  });
  const fetch = inProcess(respond, publicUrl);
  const push: FakeRouter["push"] = async (options) => {
    const { pushOnce } = await import("./sword/sender.js");
    return pushOnce(runtime, { fetch: options?.fetch, origin: publicUrl ?? "http://localhost" });
  };
  const router = { ...control, publicUrl, fetch, push, [INSIDE]: { runtime, respond, fetch } satisfies Inside };
  return router;
}

/**
 * A router of its own, with all three APIs and no socket.
 *
 * @example
 * const router = createRouter({ routing: "instant" });
 * const response = await router.fetch("/api/v3/routed?since=2020-01-01");
 */
export function createRouter(options: RouterOptions = {}): FakeRouter {
  return routerOf(createRuntime(options));
}
