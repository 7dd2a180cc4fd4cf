import { describe, expect, test } from "vitest";
import { quirks } from "../../../src/apis/quirks.js";
import { facts } from "./facts.js";

/** The list backwards, but for each quirk coming after those that it says it wraps. */
function mostlyReversed(list) {
  const placed = new Set();
  function place(quirk) {
    for (const id of quirk.wraps ?? []) place(list.find((other) => other.id === id));
    placed.add(quirk);
  }
  for (const quirk of list.toReversed()) place(quirk);
  return [...placed];
}

describe.each(Object.keys(quirks))("%s", (service) => {
  const listed = quirks[service];

  test("lists each quirk after those that it wraps", () => {
    const misplaced = listed.filter(({ wraps = [] }, at) =>
      wraps.some((id) => !listed.slice(0, at).some((earlier) => earlier.id === id)),
    );
    expect(misplaced.map(({ id }) => id)).toEqual([]);
  });

  test("behaves alike in any other order", async ({ onTestFinished }) => {
    quirks[service] = mostlyReversed(listed);
    onTestFinished(() => {
      quirks[service] = listed;
    });
    for (const { name, observe, expected } of facts[service]) {
      expect.soft(await observe({ asDeployed: true }).catch(String), name).toEqual(expected);
    }
  });
});
