import { test as base, type TestAPI } from "vitest";
import { createRouter, type FakeRouter, type RouterOptions } from "../create-router.js";
import type { RunningServer } from "../node.js";

export interface RouterFixtures {
  /** What `router` is made with. Replace it through `test.extend`. */
  routerOptions: RouterOptions;
  /** This test's own router. */
  router: FakeRouter;
  /** That router on a free port, for as long as the test runs. It starts only if the test names it. */
  server: RunningServer;
}

/**
 * Vitest's `test`, with a fresh router for each test.
 *
 * @example
 * test("gives up on a dead router", async ({ router, server }) => {
 *   router.addFault({ status: 503 });
 *   await expect(harvest(`${server.url}/api/v3`)).rejects.toThrow();
 * });
 */
export const test: TestAPI<RouterFixtures> = base.extend<RouterFixtures>({
  routerOptions: {},
  router: ({ routerOptions }, use) => use(createRouter(routerOptions)),
  server: async ({ router }, use) => {
    const { listen } = await import("../node.js");
    const server = await listen(router);
    await use(server);
    await server.close();
  },
});
