import { expect, test } from "vitest";
import { serving } from "../http/servers.js";
import { runTraffic } from "./traffic.js";

test("64 clients that deposit and harvest at once lose, repeat and change nothing", async () => {
  const { origin } = await serving("--count", "0");
  const { deposits, downloads } = await runTraffic(origin, 64, (accepted) => accepted < 150);
  expect(deposits).toBeGreaterThanOrEqual(150);
  expect(downloads).toBeGreaterThan(0);
});
