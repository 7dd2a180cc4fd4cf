import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { fakerouter } from "../support/command.js";

const sections = readFileSync("docs/cli.md", "utf8").split("\n## ");
const flagsIn = (heading) => sections.find((text) => text.startsWith(heading)).match(/(?<=^\|[^|]*`)--[a-z-]+/gm);

test.each(["serve", "check", "validate", "audit"])("the reference lists exactly the flags of %s", async (command) => {
  const { stdout } = await fakerouter(command, "--help");
  const documented = [...flagsIn(`\`${command}\``), ...(command === "check" ? [] : flagsIn("Behaviour"))];
  expect(documented.sort()).toEqual(stdout.match(/(?<=^ {2})--[a-z-]+/gm).sort());
});
