import { expect, test } from "vitest";
import { linksIn } from "./links.js";

test("every link within the manual leads to a file, and to a heading that it has", () => {
  const { count, broken } = linksIn(".");
  expect(count).toBeGreaterThan(0);
  expect(broken).toEqual([]);
});
