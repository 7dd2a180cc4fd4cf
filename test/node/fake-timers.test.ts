import { afterAll, expect, test, vi } from "vitest";

// As a setup file would, before the router is loaded.
vi.useFakeTimers();
afterAll(() => vi.useRealTimers());

test("under fake timers a server answers, ends a delay and closes", async () => {
  const { listening, sendAsWritten } = await import("../http/servers.js");
  const { origin, router } = await listening({ count: 0 });
  router.addFault({ delay: "5ms", times: 1 });
  for (const method of ["GET", "GET", "POST"]) {
    expect((await sendAsWritten(origin, "/api/v3/config", { method })).status).toBe(401);
  }
});
