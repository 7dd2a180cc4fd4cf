import { describe, expect, test, vi } from "vitest";
import { quirks } from "../../../src/apis/quirks.js";
import { facts } from "./facts.js";

/** Every fact under every switch takes many minutes, so each switch gets one of each table unless QUIRK_SWEEP=full. */
function shareOf(all, turn) {
  if (process.env.QUIRK_SWEEP === "full") return all;
  const tables = new Map();
  for (const fact of all) tables.set(fact.quirks, [...(tables.get(fact.quirks) ?? []), fact]);
  return [...tables.values()].map((rows) => rows[turn % rows.length]);
}

describe.each(Object.keys(quirks))("%s", (service) => {
  const switches = quirks[service].flatMap(({ id }) => [true, false].map((on) => ({ id, on })));

  // The router logs every exception that nothing expected, and only those.
  test.for(switches)(
    "meets no bug of its own when only $id is $on",
    { timeout: 0 },
    async (chosen, { onTestFinished }) => {
      const logged = vi.spyOn(console, "error").mockImplementation(() => {});
      onTestFinished(() => logged.mockRestore());
      for (const { observe } of shareOf(facts[service], switches.indexOf(chosen))) {
        await observe({ asDeployed: !chosen.on, quirks: { [chosen.id]: chosen.on } });
      }
      expect(logged.mock.calls).toEqual([]);
    },
  );
});
