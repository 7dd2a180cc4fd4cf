import { expect, test } from "vitest";
import { createRouter } from "../../src/index.js";
import { cases, replay } from "./cases.js";

test.each(cases.map((one) => [one.id, one]))("answers %s as the real server did", async (_, recordedCase) => {
  const results = await replay(createRouter({ asDeployed: true, count: 0, routing: "manual" }), recordedCase);
  expect(results).not.toEqual([]);
  for (const { ours, recorded } of results) expect(ours).toEqual(recorded);
});
