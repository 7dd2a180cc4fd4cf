import { existsSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { check, folder, read, run, secrets, serve } from "./check-support.js";

test("the built command takes its page sizes from the spec", async () => {
  const { stdout } = await check([
    `${await serve()}/v3`,
    "--only",
    "paging.serves-pages-of-100,envelope.echoes-page-size",
  ]);
  expect(stdout).toMatch(/\nPassed: 2 passed/);
});

test("faults give exit code 1 and four reports, none of which has a key from the environment", async () => {
  const base = await serve({ quirks: { "html-401": true, "foreign-content-403": true } });
  const reports = { json: "out/a.json", junit: "out/a.xml", markdown: "out/a.md", html: "out/a.html" };
  const flags = Object.entries(reports).flatMap(([format, path]) => [`--${format}`, path]);
  const { code, stdout } = await check(
    [`${base}/v3`, "--download", "--only", "feed,content,responses", ...flags],
    secrets,
  );
  expect(code).toBe(1);
  for (const text of [stdout, ...Object.values(reports).map(read)]) {
    expect(text).toContain("responses.unauthorised-has-no-body");
    expect(text).toContain("FAKEROUTER_OTHER_PUBLISHER_KEY");
    expect(text).not.toMatch(/(?<!-|-other-)(publisher|repository)-key/);
  }
  expect(JSON.parse(read(reports.json)).results[0]).toMatchObject({
    id: "feed.lists-all-routed",
    level: "must",
    status: "pass",
  });
});

test("a failure's repeat line is short, and repeats it: a read with curl, and a long body with check", async () => {
  const base = await serve({ asDeployed: true });
  const only = "content.of-unknown-notification-is-404,validate.accepts-a-charset,validate.refuses-simple-zip";
  const env = { ...secrets, FAKEROUTER_HEADER_X_GATE: "open sesame" };
  await check([`${base}/v1`, "--only", only, "--json", "curl.json"], env);
  const { results } = JSON.parse(read("curl.json"));
  expect(results.map(({ exchanges }) => exchanges[0].response.status)).toEqual([400, 204, 500]);
  for (const { curl, response } of results.map(({ exchanges }) => exchanges[0])) {
    expect(curl).toMatch(/^.{0,160}'X-GATE: '"\$FAKEROUTER_HEADER_X_GATE"$/);
    const script = `fakerouter() { "${process.execPath}" "${resolve("dist/cli.js")}" "$@"; }; ${curl}`;
    expect((await run("sh", ["-c", script], env)).stdout).toMatch(
      RegExp(`(HTTP/1.1|Actual +status) ${response.status}`),
    );
  }
});

test("--require fails a run with a skip, even one that updates the baseline", async () => {
  const args = [`${await serve()}/v3`, "--only", "deposit,feed", "--require", "deposit.accepts-metadata"];
  const { code, stdout } = await check([...args, "--baseline", "required.json", "--update-baseline"]);
  expect(stdout).toMatch(/FAIL {2}deposit.accepts-metadata.*Needs --publisher-key and --write/s);
  expect([code, JSON.parse(read("required.json"))]).toEqual([1, { known: [] }]);
});

test.each([[["/wrong/v3"]], [["/v3", "--api", "v9"]], [["/v3", "--no-such-flag"]], [["/v3", "--wait", "soon"]]])(
  "exit code 2 for %j leaves no earlier report",
  async ([path, ...flags]) => {
    const files = ["old.json", "old.xml", "old.md", "old.html"];
    for (const name of files) writeFileSync(join(folder, name), "Passed");
    const reports = ["--json", "old.json", "--junit=old.xml", "--markdown", "old.md", "--html", "old.html"];
    expect((await check([(await serve({ count: 0 })) + path, ...flags, ...reports])).code).toBe(2);
    expect(files.filter((name) => existsSync(join(folder, name)))).toEqual([]);
  },
);

test("a header that was left unquoted, or follows a misspelt flag, is not printed", async () => {
  for (const flags of [["--headers=X-Gate: hunter2"], ["--header", "X-Gate:", "hunter2"]]) {
    const { code, stderr } = await check([`${await serve({ count: 0 })}/v3`, ...flags]);
    expect([code, stderr]).toEqual([2, expect.not.stringContaining("hunter2")]);
  }
});

test("a shipped baseline is found by name", async () => {
  const args = [`${await serve({ asDeployed: true })}/v1`, "--only", "feed"];
  expect((await check(args, secrets)).code).toBe(1);
  const { code, stdout } = await check([...args, "--baseline", "deepgreen", "--verbose"], secrets);
  expect(stdout).toContain("KNOWN feed.oldest-first");
  expect(code).toBe(0);
});

test("--update-baseline writes a baseline that passes, until the faults are mended", async () => {
  const [faulty, mended] = [await serve({ quirks: { "since-optional": true } }), await serve()];
  const baseline = ["--baseline", "known.json", "--only", "parameters"];
  expect((await check([`${faulty}/v1`, ...baseline, "--update-baseline"])).code).toBe(0);
  expect(JSON.parse(read("known.json")).known).toMatchObject([
    { rule: "parameters.since-is-required", faults: ["status 200"] },
  ]);
  expect((await check([`${faulty}/v1`, ...baseline])).code).toBe(0);
  expect(await check([`${mended}/v1`, ...baseline])).toMatchObject({
    code: 1,
    stdout: expect.stringContaining("take it out"),
  });
});

test("the proxy variables leave loopback alone, and the proxy library is then not loaded", async () => {
  const hook = `export const resolve = (name, context, next) => next(name === "undici" ? "refused:undici" : name, context);`;
  writeFileSync(join(folder, "hook.mjs"), hook);
  writeFileSync(join(folder, "refuse.mjs"), `(await import("node:module")).register("./hook.mjs", import.meta.url);`);
  const base = await serve({ count: 0 });
  const env = { NODE_OPTIONS: "--import ./refuse.mjs", HTTP_PROXY: new URL(base).origin };
  const args = [`${base}/v3`, "--only", "feed.is-public"];
  expect((await check(args, env)).code).toBe(0);
  expect((await check([...args, "--proxy", env.HTTP_PROXY], env)).stderr).toContain("refused:");
});

test("--strict turns a warning into exit code 1", async () => {
  const args = [
    `${await serve({ quirks: { "content-type-exact": true } })}/v1`,
    "--only",
    "validate.accepts-a-charset",
  ];
  expect((await check(args, secrets)).code).toBe(0);
  expect((await check([...args, "--strict"], secrets)).code).toBe(1);
});

test("--list prints the rules without a server", async () => {
  const { code, stdout } = await check(["--list", "--api", "v1", "--only", "since"]);
  expect(stdout).toMatch(/^since\.is-inclusive +must +A notification/m);
  expect(stdout).not.toContain("paging");
  expect(code).toBe(0);
});

test("a run in which nothing could run exits with 2, and says what it needs", async () => {
  const { code, stdout } = await check([`${await serve()}/v3`, "--only", "returned"]);
  expect(stdout).toMatch(/--publisher-key would add.*--write would add.*Nothing could run/s);
  expect(code).toBe(2);
});

test.each([
  [["/wrong/v3"], /Found no v3 API.*base path/],
  [["/v3", "--wait", "soon"], /--wait: "soon" is not a duration/],
  [["/v3", "--rate", "fast"], /--rate: "fast" is not a number/],
  [["/v3", "--baseline", "absent.json"], /no baseline absent.json/],
  [["/v3", "--baseline", "broken.json"], /broken\.json/],
  [["/v3", "--baseline", "pubrouter", "--update-baseline"], /a file of your own/],
  [["/v3", "--baseline", "own.json", "--update-baseline", "--json", "./own.json"], /would overwrite the baseline/],
  [["/v3", "--html", "."], /Cannot write \.: it is a folder/],
])("%j is one message and exit code 2", async ([path, ...flags], message) => {
  writeFileSync(join(folder, "broken.json"), '{"known": [,]}');
  const { code, stdout, stderr } = await check([(await serve({ count: 0 })) + path, ...flags]);
  expect(stderr).toMatch(message);
  expect({ code, stdout, lines: stderr.trimEnd().split("\n").length }).toEqual({ code: 2, stdout: "", lines: 1 });
});
