import { isDeepStrictEqual } from "node:util";
import { describe, expect, test } from "vitest";
import { quirks } from "../../../src/apis/quirks.js";
import { createRouter } from "../../../src/index.js";
import { serviceOf } from "../../../src/model/services.js";
import { cases, replay } from "../../recorded/cases.js";
import { facts } from "./facts.js";

/** Every probe under every switch takes many minutes, so each switch gets its own share unless QUIRK_SWEEP=full. */
const SHARES = process.env.QUIRK_SWEEP === "full" ? 1 : 200;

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
  const probes = [
    ...facts[service].map(({ observe }) => observe),
    ...cases
      .filter(({ api }) => serviceOf[api] === service)
      .map((one) => (options) => replay(createRouter({ ...options, count: 0, routing: "manual" }), one)),
  ];

  test("has facts only about quirks that it has", () => {
    expect(new Set(facts[service].flatMap((fact) => fact.quirks))).toEqual(new Set(ids));
  });

  test.each(ids)("is less like the real server without %s", async (id) => {
    const candidates = facts[service].filter((fact) => fact.quirks.includes(id));
    expect(await someFactFailsWithout(id, candidates)).toBe(true);
  });

  const switches = ids.flatMap((id) => [true, false].map((on) => ({ id, on })));
  test.for(switches)("never fails by accident when only $id is $on", { timeout: 0 }, async (chosen) => {
    const { id, on } = chosen;
    const share = probes.filter((_, index) => (index + switches.indexOf(chosen)) % SHARES === 0);
    for (const probe of share) await expect(probe({ asDeployed: !on, quirks: { [id]: on } })).resolves.toBeDefined();
  });
});
