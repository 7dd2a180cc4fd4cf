import { getResponse } from "msw";
import { expect, test } from "vitest";
import { createRouter } from "../../src/index.js";
import { createHandlers } from "../../src/msw.js";

const URL_OF_V3 = "https://router.example/api/v3";

test.each([
  [{ baseUrls: { v2: URL_OF_V3 } }, /key "v2".*v1, v3, v4/],
  [{ baseUrls: [URL_OF_V3] }, /Write it as \{ v3:/],
  [{ baseUrls: URL_OF_V3 }, /Write it as \{ v3:/],
  [{ baseUrls: {} }, /only option is baseUrls/],
  [{ baseUrl: URL_OF_V3 }, /only option is baseUrls/],
  [{ baseUrls: { v3: undefined } }, /baseUrls.v3 is undefined/],
  [{ baseUrls: { v3: "router.example/api/v3" } }, /baseUrls.v3 is "router.example/],
  [{ baseUrls: { v3: "/api/v3" } }, /baseUrls.v3 is "\/api\/v3"/],
  [{ baseUrls: { v3: `${URL_OF_V3}?api_key=k` } }, /no query/],
  [{ baseUrls: { v3: URL_OF_V3, v4: `${URL_OF_V3}/` } }, /two APIs the same URL/],
])("%j is refused, since requests would otherwise go to the network", (options, message) => {
  expect(() => createHandlers(createRouter(), options)).toThrow(message);
});

test("a base URL under another keeps its own API", async () => {
  const router = createRouter();
  const handlers = createHandlers(router, { baseUrls: { v3: "https://a.example", v4: "https://a.example/next" } });
  await getResponse(handlers, new Request("https://a.example/next/routed"));
  await getResponse(handlers, new Request("https://a.example/routed"));
  expect(router.requests().map(({ path }) => path)).toEqual(["/api/v4/routed", "/api/v3/routed"]);
});

test("a path with a broken escape reaches the router", async () => {
  const handlers = createHandlers(createRouter(), { baseUrls: { v3: URL_OF_V3 } });
  expect((await getResponse(handlers, new Request(`${URL_OF_V3}/notification/%E0%A4%A`))).status).toBe(404);
});
