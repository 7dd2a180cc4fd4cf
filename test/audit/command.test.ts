import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test, vi } from "vitest";
import { CLI, fakerouter, ROOT, serve } from "../support/command.js";

const folder = mkdtempSync(join(tmpdir(), "audit-test-"));
afterAll(() => rmSync(folder, { recursive: true }));

const node = (source, ...args) => ["--", process.execPath, "--input-type=module", "-e", source, ...args];

const OWN_CLIENT = `
  import { createClient } from "fakerouter/client";
  const { FAKEROUTER_URL: baseUrl, FAKEROUTER_API_KEY: apiKey, FAKEROUTER_REPOSITORY_ID: repository } = process.env;
  const client = createClient({ api: "v1", baseUrl, apiKey, backOffMs: 100 });
  for await (const notification of client.harvest({ repository })) await client.download(notification);`;

const CARELESS_CLIENT = `
  const [url, key, repository] = process.argv.slice(1);
  const page = await (await fetch(url + "/routed/" + repository + "?since=2020-01-01&api_key=" + key)).json();
  for (const { links } of page.notifications) {
    await (await fetch(links[0].url + "?api_key=" + key)).arrayBuffer().catch(() => console.log("Oh well, " + key));
  }`;

/** Starts a process of its own, ignores SIGTERM, says who they are once it has made a request, and stays. */
const STUBBORN_CLIENT = `
  import { spawn, spawnSync } from "node:child_process";
  import { writeFileSync } from "node:fs";
  process.on("SIGTERM", () => {});
  const { pid } = spawn(process.execPath, ["-e", "setTimeout(() => {}, 60000)"]);
  const ask = () => fetch(process.env.FAKEROUTER_URL + "/routed?since=2020-01-01").then((answer) => answer.text());
  await ask();
  writeFileSync(process.argv[1], JSON.stringify([process.pid, pid]));
  while (process.argv[2] === "loop") await ask();`;

/** A process that has died but that nobody has yet collected does not count. */
function isRunning(pid) {
  try {
    process.kill(pid, 0);
    return !existsSync("/proc") || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}

const pidsIn = (file) => vi.waitFor(() => JSON.parse(readFileSync(file, "utf8")), 30_000);
const expectGone = (pids) => vi.waitFor(() => expect(pids.filter(isRunning)).toEqual([]), 5000);

test.concurrent("our client passes as a command, given the environment", async () => {
  const scenarios = ["--scenario", "truncated-download,other-origin"];
  const { code, stdout } = await fakerouter("audit", "--api", "v1", "--as-deployed", ...scenarios, ...node(OWN_CLIENT));
  expect([code, stdout]).toEqual([0, expect.stringContaining("Passed: 2 passed.")]);
});

test.concurrent("a faulty client, given placeholders, gets exit 1 and all three reports", async () => {
  const [json, junit] = [join(folder, "new/audit.json"), join(folder, "audit.xml")];
  const options = ["--scenario", "truncated-download", "--scenario", "other-origin", "--json", json, "--junit", junit];
  const { code, stdout } = await fakerouter(
    "audit",
    ...options,
    ...node(CARELESS_CLIENT, "{url}", "{key}", "{repository}"),
  );
  expect(code).toBe(1);
  expect(stdout).toMatch(/content\?api_key=\{key\} -> 200 \(cut short\)[\s\S]*Oh well, \{key\}[\s\S]*Advice/);
  expect(JSON.parse(readFileSync(json, "utf8")).results.map(({ id, status }) => [id, status])).toEqual([
    ["truncated-download.failure-reported-as-success", "fail"],
    ["other-origin.key-sent-with-package-link", "warn"],
  ]);
  expect(readFileSync(junit, "utf8")).toContain('tests="2" failures="1"');
});

test.concurrent("a baseline excuses a fault, and fails the run once the fault has gone", async () => {
  const file = join(folder, "known.json");
  const audit = (client, ...flags) =>
    fakerouter("audit", "--api", "v1", "--scenario", "truncated-download", "--baseline", file, ...flags, ...client);
  const careless = node(CARELESS_CLIENT, "{url}", "{key}", "{repository}");
  expect((await audit(careless, "--update-baseline")).code).toBe(0);
  expect(JSON.parse(readFileSync(file, "utf8")).known).toMatchObject([
    { rule: "truncated-download.failure-reported-as-success", faults: ["a package was never fetched whole"] },
  ]);
  expect((await audit(careless)).code).toBe(0);
  expect(await audit(node(OWN_CLIENT))).toMatchObject({ code: 1, stdout: expect.stringMatching(/FIXED truncated-d/) });
});

test
  .skipIf(spawnSync("python3", ["--version"]).status !== 0)
  .concurrent("a Python client's files are read, and results keep their order side by side", async () => {
    const json = join(folder, "python.json");
    const names = ["503-on-package-2-of-3-for-good", "odd-articles", "drop-on-page-1-of-1", "arrivals"];
    const flags = ["--scenario", names.join(), "--skip", "arrivals", "--jobs", "3", "--json", json];
    const client = ["python3", join(ROOT, "test/audit/harvest.py"), "files-the-previous-package"];
    expect((await fakerouter("audit", ...flags, "--", ...client)).code).toBe(1);
    expect(JSON.parse(readFileSync(json, "utf8")).results.map(({ id, status }) => [id, status])).toEqual([
      [`${names[0]}.package-misfiled`, "fail"],
      [names[1], "pass"],
      [names[2], "pass"],
    ]);
  });

test.concurrent("a client that outlasts a failure leaves the audit incomplete, and fails it with --strict", async () => {
  const tireless = `const url = process.env.FAKEROUTER_URL + "/routed?since=2020-01-01";
    (async () => { while (!(await fetch(url)).ok); })();`;
  const audit = (...flags) =>
    fakerouter("audit", "--scenario", "500-on-page-1-of-1-for-good", ...flags, ...node(tireless));
  expect(await audit()).toMatchObject({ code: 0, stdout: expect.stringMatching(/never-gives-up.*Incomplete/s) });
  expect((await audit("--strict")).code).toBe(1);
});

test.concurrent("a looping client is stopped, with what it started", async () => {
  const file = join(folder, "looping");
  const { code, stdout } = await fakerouter(
    "audit",
    "--scenario",
    "empty-feed",
    ...node(STUBBORN_CLIENT, file, "loop"),
  );
  expect([code, stdout]).toEqual([1, expect.stringContaining("empty-feed.tight-loop")]);
  await expectGone(await pidsIn(file));
});

test.concurrent("Ctrl-C stops the client, with what it started", async () => {
  const file = join(folder, "interrupted");
  const audit = spawn(process.execPath, [CLI, "audit", ...node(STUBBORN_CLIENT, file)], { cwd: ROOT, stdio: "ignore" });
  const pids = await pidsIn(file).finally(() => audit.kill("SIGINT"));
  expect(await once(audit, "close")).toEqual([130, null]);
  await expectGone(pids);
});

test.concurrent.each([
  [["--", "./no-such-client"], /Cannot start "\.\/no-such-client": there is no such program/],
  [node("console.error('no luck'); process.exit(3)"), /made no request.*exited with 3.*FAKEROUTER_URL[\s\S]*no luck/],
  [["--timeout", "200ms", ...node("setTimeout(() => {}, 60000)")], /made no request.*time limit/],
  [["--scenario", "nothing", "--", "true"], /no scenario "nothing".*empty-feed/],
  [["--api", "v1", "--scenario", "partly-failed-list", "--", "true"], /v1 takes no lists/],
  [["--scenario", "503-on-page-3-of-2", "--", "true"], /no scenario.*such as 503-on-page-2-of-3/],
  [["--skip", "arivals", "--", "true"], /^fakerouter: No scenario or finding matches "arivals"/],
  [["--scenario", "feed-503", "--skip", "feed-*", "--", "true"], /--skip leaves no scenario/],
  [["--jobs", "3", "--", "true"], /made no request/],
  [[], /Give the client's command/],
])("what cannot be audited is exit 2: %#", async (args, message) => {
  expect(await fakerouter("audit", ...args)).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
});

test("serve --scenario plays it, and plays it again after a reset", async () => {
  const { origin } = await serve("--scenario", "feed-429");
  const page = () => fetch(`${origin}/api/v4/routed/repository?since=2020-01-01&api_key=repository-key`);
  for (let round = 0; round < 2; round++) {
    expect((await page()).headers.get("retry-after")).toBe("2");
    expect(await (await page()).json()).toMatchObject({ total: 3 });
    const { items } = await (await fetch(`${origin}/_fake/requests`)).json();
    expect(items.map(({ status }) => status)).toEqual([429, 200]);
    await fetch(`${origin}/_fake/reset`, { method: "POST" });
  }
});
