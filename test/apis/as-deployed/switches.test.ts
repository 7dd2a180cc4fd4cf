import { isDeepStrictEqual } from "node:util";
import { describe, expect, test } from "vitest";
import { quirks } from "../../../src/apis/quirks.js";
import { facts } from "./facts.js";

/** Neighbouring rows tend to show the same quirk, so it looks at every thirteenth first. */
async function someFactFailsWithout(id, candidates) {
  const spread = [...candidates.entries()].sort(([a], [b]) => (a % 13) - (b % 13));
  for (const [, { observe, expected }] of spread) {
    if (!isDeepStrictEqual(await observe({ asDeployed: true, quirks: { [id]: false } }), expected)) return true;
  }
  return false;
}

describe.each(Object.keys(quirks))("%s", (service) => {
  const ids = quirks[service].map(({ id }) => id);

  test("has facts only about quirks that it has", () => {
    expect(new Set(facts[service].flatMap((fact) => fact.quirks))).toEqual(new Set(ids));
  });

  test.each(ids)("is less like the real server without %s", async (id) => {
    const candidates = facts[service].filter((fact) => fact.quirks.includes(id));
    expect(await someFactFailsWithout(id, candidates)).toBe(true);
  });
});
