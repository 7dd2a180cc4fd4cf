import { execFile } from "node:child_process";
import { expect, test } from "vitest";

test("describeConformance makes a test of each rule, which passes, fails or is skipped with it", async () => {
  const vitest = ["node_modules/vitest/vitest.mjs", "run", "--root", "test/conformance/described", "--reporter=json"];
  const output = await new Promise((resolve) => execFile(process.execPath, vitest, (_, stdout) => resolve(stdout)));
  const tests = JSON.parse(output).testResults[0].assertionResults;
  const named = (id) => tests.find(({ title }) => title.startsWith(`${id}: `));

  expect(tests.length).toBeGreaterThanOrEqual(60);
  expect(tests.filter(({ status }) => status === "failed")).toEqual([named("parameters.page-is-a-number")]);
  expect(named("parameters.page-is-a-number").failureMessages[0]).toMatch(
    /Expected: status 400.*Actual: status 500.*Repeat: curl/s,
  );
  expect(named("feed.oldest-first").status).toBe("passed");
  expect(named("deposit.accepts-metadata").status).toBe("skipped");
  expect(named("parameters.page-size-is-a-number").status).toBe("skipped");
});
