import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { withQuirkTables } from "../../../src/build/differences-page.js";

test("docs/differences.md is current; if not, run npm run docs:differences", () => {
  const page = readFileSync(new URL("../../../docs/differences.md", import.meta.url), "utf8");
  const emptied = page.replace(/^\| Quirk \| Server .*\n(\|.*\n)*/gm, "");
  expect(emptied).not.toContain("| `html-401` |");
  expect(withQuirkTables(emptied)).toBe(page);
});
