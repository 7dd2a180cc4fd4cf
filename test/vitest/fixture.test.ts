import { describe, expect, onTestFinished } from "vitest";
import { createTest, test } from "../../src/vitest.js";

const FEED = "/api/v3/routed?since=2020-01-01";

test.for([1, 2])(
  "each test starts with an untouched router, which its server serves (%i)",
  async (_, { router, server }) => {
    expect([router.faults(), router.requests()]).toEqual([[], []]);
    router.addFault({ status: 503 });
    expect((await fetch(server.url + FEED)).status).toBe(503);
  },
);

test("the server is closed when its test has finished", ({ server }) => {
  onTestFinished(async () => {
    await expect(fetch(server.url + FEED)).rejects.toMatchObject({ cause: { code: "ECONNREFUSED" } });
  });
});

describe("with options of its own", () => {
  const manual = createTest({ routing: "manual" });

  manual("the router is made with them", ({ router }) => {
    expect(router.health().routing).toBe("manual");
  });
});
