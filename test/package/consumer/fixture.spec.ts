// A user's test file.
import { createRouter } from "fakerouter";
import { createTest, describeConformance } from "fakerouter/vitest";
import { expect } from "vitest";

const test = createTest({ count: 7 });

test("has a router on a port", async ({ router, server }) => {
  const response = await fetch(`${server.url}/api/v3/routed?since=2000-01-01`);
  expect((await response.json()).total).toBe(7);
  // @ts-expect-error
  expect(router.nonsense).toBeUndefined();
});

describeConformance({ baseUrl: "http://router.example/api/v3", fetch: createRouter().fetch, only: ["paging"] });
