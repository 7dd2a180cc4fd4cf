// Run by describe.test.ts in a Vitest of its own, because one of these tests is meant to fail.
import { describeConformance } from "../../../src/vitest.js";
import { answer, fake, on, origin, wrap } from "../target.js";

describeConformance({
  baseUrl: `${origin}/api/v1`,
  fetch: wrap(
    fake({ count: 30 }),
    on("feed", ({ query }) => query.page === "abc" || query.pageSize === "abc", answer(500)),
  ),
  baseline: { known: [{ rule: "parameters.page-size-is-a-number", reason: "Reported upstream." }] },
});
