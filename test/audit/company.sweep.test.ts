import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { fakerouter } from "../support/command.js";
import { scratchFolder } from "../support/scratch.js";

/** Sound, and notes its starts and ends in a file. With "lock", it refuses to run beside itself. */
const CLIENT = `
  const fs = require("node:fs");
  const [log, habit] = process.argv.slice(1);
  const depth = () => [...(fs.existsSync(log) ? fs.readFileSync(log, "utf8") : "")].reduce((sum, sign) => sum + +(sign + 1), 0);
  const url = process.env.FAKEROUTER_URL + "/routed?since=2020-01-01&pageSize=2&page=";
  const get = (page) => fetch(url + page).then((answer) => answer.json()).then(({ notifications }) => notifications.length);
  if (habit === "lock" && depth() > 0) process.exit(1);
  fs.appendFileSync(log, "+");
  process.on("exit", () => fs.appendFileSync(log, "-"));
  const retry = (page) => new Promise((done) => setTimeout(done, 1200)).then(() => get(page));
  (async () => { for (let page = 1; await get(page).catch(() => retry(page)); page++); })();`;

test.each([
  ["free", false],
  ["lock", true],
])("a client's waits overlap, unless that disturbs it: %s", async (habit, isAlone) => {
  const log = join(scratchFolder(), "log");
  const flags = ["--scenario", "failing-pages,empty-feed"];
  const { code, stdout, stderr } = await fakerouter(
    "audit",
    ...flags,
    "--",
    process.execPath,
    "-e",
    CLIENT,
    log,
    habit,
  );
  expect([code, stdout]).toEqual([0, expect.stringContaining("Passed: 2 passed.")]);
  expect(stderr.includes("each will now run alone")).toBe(isAlone);
  expect(readFileSync(log, "utf8").includes("++")).toBe(!isAlone);
});
