import { test as base, type TestAPI } from "vitest";
import { createRouter, type FakeRouter } from "../create-router.js";
import type { RunningServer } from "../node.js";
import type { RouterOptions } from "../router-options.js";

export interface RouterFixtures {
  /** This test's own router. */
  router: FakeRouter;
  /** That router on a free port, for as long as the test runs. It starts only if the test names it. */
  server: RunningServer;
}

// The options are not a fixture, because Vitest 3 ignores a replacement for one that another fixture depends on.
/**
 * Makes a `test` whose routers have these options.
 *
 * @example
 * const test = createTest({ asDeployed: true, routing: "instant" });
 */
export function createTest(options: RouterOptions = {}): TestAPI<RouterFixtures> {
  return base.extend<RouterFixtures>({
    // biome-ignore lint/correctness/noEmptyPattern: Vitest reads a fixture's needs from this pattern.
    router: ({}, use) => use(createRouter(options)),
    server: async ({ router }, use) => {
      const { listen } = await import("../node.js");
      const server = await listen(router);
      await use(server);
      await server.close();
    },
  });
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
export const test: TestAPI<RouterFixtures> = createTest();
