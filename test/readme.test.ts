import { cpSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, run, serve } from "./support/command.js";
import { scratchFolder } from "./support/scratch.js";

/** Runs a page's shell block that holds `marker`, as printed but for the port, against a fresh router. */
async function runBlock(page, marker) {
  const blocks = [...readFileSync(join(ROOT, page), "utf8").matchAll(/```sh\n(.*?)```/gs)].map(([, block]) => block);
  const { origin } = await serve();
  const folder = scratchFolder();
  cpSync(join(ROOT, "fixtures"), join(folder, "fixtures"), { recursive: true });
  symlinkSync(join(ROOT, "dist"), join(folder, "dist"));
  const script = blocks.find((block) => block.includes(marker)).replaceAll("http://127.0.0.1:4010", origin);
  return { ...(await run("sh", ["-ec", script], { cwd: folder })), folder, origin };
}

test("the README's first screen goes from deposit to feed, download and a green check, with a real curl", async () => {
  const { code, stdout, stderr, folder } = await runBlock("README.md", "API=");
  expect(code, stdout + stderr).toBe(0);
  expect(stdout).toMatch(/^\{"id":"100256","location":.*"notifications":\[.*\{"id":"100256","created_date"/);
  expect(readFileSync(join(folder, "download.zip"))).toEqual(readFileSync(join(ROOT, "fixtures/v3/article.zip")));
  expect(stdout).toMatch(/\d+ passed/);
  expect(stdout).not.toMatch(/[1-9]\d* (failed|skipped|warn)/);
});

test("the curl lines for v4, v1 and /config work", async () => {
  const { origin } = await runBlock("docs/apis.md", "curl");
  const { items } = await (await fetch(`${origin}/_fake/requests`)).json();
  expect(items.map(({ status }) => status)).toEqual([201, 202, 204]);
});
