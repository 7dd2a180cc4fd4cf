import { expect, test } from "vitest";
import { facts } from "./facts.js";

for (const { name, observe, expected } of Object.values(facts).flat()) {
  test(name, async () => expect(await observe({ asDeployed: true })).toEqual(expected));
}
