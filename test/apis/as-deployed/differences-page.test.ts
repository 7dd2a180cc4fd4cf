import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { differencesPage } from "../../../src/build/differences-page.js";

test("docs/differences.md is current; if not, run npm run docs:differences", () => {
  expect(readFileSync(new URL("../../../docs/differences.md", import.meta.url), "utf8")).toBe(differencesPage());
});
