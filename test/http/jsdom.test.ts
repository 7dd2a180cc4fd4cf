import { JSDOM } from "jsdom";
import { afterAll, expect, test, vi } from "vitest";
import { createRouter, samplePackage } from "../../src/index.js";

// As Vitest 3 and Jest set it up. Vitest 4's own environment would do some of our work for us.
const { window } = new JSDOM("", { runScripts: "outside-only" });
const REPLACED = "FormData Blob File FileReader AbortController AbortSignal Uint8Array ArrayBuffer URL URLSearchParams";
for (const name of REPLACED.split(" ")) vi.stubGlobal(name, window[name]);
afterAll(() => vi.unstubAllGlobals());

const DEPOSIT = "/api/v4/notification?api_key=publisher-key";
const FEED = "/api/v3/routed?since=2020-01-01";

test("a deposit in jsdom's FormData is kept to the byte", async () => {
  const router = createRouter({ count: 0 });
  const { body, zip } = samplePackage("v4");
  body.append('a "note"', "one\ntwo");
  const { location } = await (await router.fetch(DEPOSIT, { method: "POST", body })).json();
  expect(router.requests()[0].parts.at(-1)).toEqual({ name: "a %22note%22", size: 8 });
  const download = () => router.fetch(new URL(`${location}/content?api_key=publisher-key`));
  expect([...new Uint8Array(await (await download()).arrayBuffer())]).toEqual([...zip]);
  router.addFault({ corruptZip: true });
  expect([...new Uint8Array(await (await download()).arrayBuffer())]).not.toEqual([...zip]);
});

test.each([
  ["Blob", () => ({ body: new Blob(["{}"], { type: "application/json" }) })],
  ["File", () => ({ body: new File(["{}"], "a.json"), headers: { "content-type": "application/json" } })],
  ["Uint8Array", () => ({ body: Uint8Array.of(123, 125), headers: { "content-type": "application/json" } })],
  ["ArrayBuffer", () => ({ body: Uint8Array.of(123, 125).buffer, headers: { "content-type": "application/json" } })],
])("its %s is a body", async (_, init) => {
  expect((await createRouter({ count: 0 }).fetch(DEPOSIT, { method: "POST", ...init() })).status).toBe(201);
});

test("its AbortSignal is obeyed", async () => {
  const router = createRouter({ count: 0 });
  const controller = new AbortController();
  const { signal } = controller;
  expect((await router.fetch(FEED, { signal })).status).toBe(200);
  router.addFault({ delay: "200ms" });
  const delayed = router.fetch(FEED, { signal });
  controller.abort();
  await expect(delayed).rejects.toMatchObject({ name: "AbortError" });
  await expect(router.fetch(FEED, { signal })).rejects.toMatchObject({ name: "AbortError" });
});

test("a Request that was made with its FormData, and so can never be read, fails and says what to do", async () => {
  const request = new Request(`http://localhost${DEPOSIT}`, { method: "POST", body: samplePackage("v4").body });
  const outcome = await createRouter({ count: 0 })
    .fetch(request)
    .then(({ status }) => `${status}`, String);
  // A later Node may be able to read it.
  expect(outcome).toMatch(/jsdom.*second argument|^201$/);
});
