import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { fakerouter, run, serve } from "../support/command.js";
import { scratchFolder } from "../support/scratch.js";

const scratchFile = (name, text) => join(scratchFolder({ [name]: text }), name);

test.each([[[]], [["--as-deployed"]]])(
  "serve %j prints its URLs, its keys and a curl line that works",
  async (flags) => {
    const { origin, output } = await serve(...flags);
    await vi.waitFor(() => expect(output.stdout).toContain("Try: "));
    for (const text of [
      `${origin}/api/v1`,
      `${origin}/api/v3`,
      `${origin}/api/v4`,
      "publisher-key",
      "repository-key",
    ]) {
      expect(output.stdout).toContain(text);
    }
    const { stdout } = await run("sh", ["-c", /Try: (.*)/.exec(output.stdout)[1]]);
    expect(JSON.parse(stdout).notifications).toHaveLength(2);
  },
);

test("--quiet prints the origin alone, and the other flags reach the router", async () => {
  const flags = [
    "--count",
    "7",
    "--now",
    "2026-03-05",
    "--routing",
    "manual",
    "--as-deployed",
    "--without-quirk",
    "since-by-day",
  ];
  const { origin, output } = await serve("--quiet", ...flags);
  const health = await (await fetch(`${origin}/_fake/health`)).json();
  expect(health).toMatchObject({ now: "2026-03-05T00:00:00Z", frozen: true, routing: "manual" });
  expect(health.quirks).toContain("feed-newest-first");
  expect(health.quirks).not.toContain("since-by-day");
  expect((await (await fetch(`${origin}/api/v1/routed`)).json()).total).toBe(7);
  expect(output.stdout).toMatch(/^http:\/\/127\.0\.0\.1:\d+\n$/);
});

test("--config replaces the accounts", async () => {
  const config = scratchFile(
    "router.yaml",
    "accounts:\n  - { id: library, role: repository, key: k, match: { domains: [a.example] } }\n",
  );
  const { origin } = await serve("--config", config);
  expect((await (await fetch(`${origin}/_fake/accounts`)).json()).items).toMatchObject([{ id: "library", key: "k" }]);
  expect((await (await fetch(`${origin}/api/v3/routed/library?since=2000-01-01`)).json()).total).toBe(250);
});

test.each([
  [["--port", "many"], "--port"],
  [["--routing", "soon"], '"soon" is not a duration'],
  [["--now", "yesterday"], '"yesterday" is not a time'],
  [["--public-url", "router.example"], "must start with http"],
  [["--sftp-host-key", "key"], "no effect without --sftp-port"],
  [["--sftp-port", "0", "--sftp-host-key", "absent"], "absent: there is no such file"],
  [["--load-api", "v1"], "no effect without --load"],
  [["--quirk", "no-such"], 'no quirk "no-such"'],
  [["--config", "absent.yaml"], "absent.yaml: there is no such file"],
  [
    ["--config", ["a.yaml", "accounts:\n  - id: a\n    role: publisher\n    colour: red\n"]],
    "line 4: «accounts[0].colour»",
  ],
  [
    ["--config", ["a.json", '{"accounts": [\n{"id": "a",\n"role": "boss"}]}']],
    "line 3: «accounts[0].role» must be one of",
  ],
  [
    ["--config", ["a.yaml", "accounts:\n  - {id: a, role: admin}\n  - {id: a, role: admin}\n"]],
    "line 3: «accounts[1].id»",
  ],
])("serve %j is exit 2 with one clear message", async (flags, message) => {
  const written = flags.map((flag) => (Array.isArray(flag) ? scratchFile(...flag) : flag));
  const { code, stdout, stderr } = await fakerouter("serve", "--port", "0", ...written);
  expect([code, stdout, stderr]).toEqual([2, "", expect.stringContaining(message)]);
  expect(stderr).not.toContain("    at ");
});
