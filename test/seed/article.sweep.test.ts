import { test } from "vitest";
import { articles, expectToReadBack } from "./articles.js";

test("the JATS of each of 1,500 seeded packages reads back to its article", () => {
  for (const metadata of articles) expectToReadBack(metadata);
});
