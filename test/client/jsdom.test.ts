import { JSDOM } from "jsdom";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { samplePackage } from "../../src/index.js";
import { clientOf, collect, routerWith } from "./support.js";

const { zip } = samplePackage("v4");

// Test runners differ in which of jsdom's classes they put in place of Node's. These are all that any of them does.
beforeAll(() => {
  const { window } = new JSDOM();
  for (const name of ["Blob", "File", "FileReader", "FormData", "AbortController", "AbortSignal"]) {
    vi.stubGlobal(name, window[name]);
  }
});
afterAll(() => vi.unstubAllGlobals());

test.each([
  ["bytes", () => zip],
  ["a Blob", () => new Blob([zip])],
])("under jsdom, a package given as %s comes back whole", async (_, given) => {
  const { fetch } = routerWith();
  await clientOf("v4", fetch, "publisher").deposit({}, given());
  const client = clientOf("v4", fetch);
  const [notification] = await collect(client.harvest({ repository: "repository" }));
  expect(await client.download(notification)).toEqual(zip);
});
