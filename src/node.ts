import type { FakeRouter } from "./create-router.js";
import type { ListenOptions, RunningServer } from "./node/running-server.js";
import { serveHttp } from "./node/server.js";

export type { ListenOptions, RunningServer };

/**
 * Serves a router over HTTP, on a free port unless one is given.
 *
 * @example
 * const server = await listen(createRouter());
 * await fetch(`${server.url}/api/v3/routed?since=2020-01-01`);
 * await server.close();
 */
export function listen(
  router: Pick<FakeRouter, "fetch" | "publicUrl">,
  options: ListenOptions = {},
): Promise<RunningServer> {
  return serveHttp(router, options);
}
