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
  // From Node 24, Request refuses any signal but Node's own.
  vi.stubGlobal(
    "Request",
    class extends Request {
      constructor(input, init) {
        if (init?.signal instanceof window.AbortSignal) throw new TypeError("Expected an instance of AbortSignal.");
        super(input, init);
      }
    },
  );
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

test("under jsdom, the wait for an answer still has a limit", async () => {
  const client = clientOf("v4", () => new Promise(() => {}), "publisher", { timeoutMs: 1 });
  await expect(client.deposit({}, zip)).rejects.toThrow(/no whole answer came in 1 ms/);
});
