import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { run, serve } from "../support/command.js";
import { scratchFolder } from "../support/scratch.js";

const block = (language) =>
  new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, "s").exec(readFileSync("docs/other-languages.md", "utf8"))[1];

test.skipIf(spawnSync("python3", ["-V"]).status !== 0)(
  "the manual's Python tests pass against its Compose service",
  async () => {
    const { command, environment } = parse(block("yaml")).services.router;
    const flags = command.replace("0.0.0.0", "127.0.0.1").split(" ").slice(1);
    const { origin } = await serve(...flags, "--token", environment.FAKEROUTER_TOKEN);
    const cwd = scratchFolder();
    writeFileSync(join(cwd, "test_harvest.py"), block("python"));
    const env = { ...process.env, ...environment, ROUTER: origin, no_proxy: "*" };
    const { code, stderr } = await run("python3", ["-m", "unittest"], { cwd, env });
    expect([code, stderr]).toEqual([0, expect.stringContaining("Ran 2 tests")]);
  },
);
