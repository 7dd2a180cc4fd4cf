import { expect, test } from "vitest";
import { check, serve } from "./check-support.js";

test.each(["v1", "v3", "v4"])(
  "every %s rule passes against the default fake, with progress on standard error",
  async (api) => {
    const base = await serve({ routing: "1s", count: 250 });
    const keys = ["publisher", "other-publisher", "repository"].flatMap((name) => [`--${name}-key`, `${name}-key`]);
    const { code, stdout, stderr } = await check([
      `${base}/${api}/`,
      ...keys,
      "--repository-id",
      "repository",
      "--write",
    ]);
    expect(stdout).toMatch(/\nPassed: \d+ passed.*\.\n$/);
    expect(stdout).not.toContain("\u001b");
    expect(stderr).toMatch(/^(Waiting for .*\n)*$/);
    expect(code).toBe(0);
  },
);
