// These name the real routers, so they use only `getResponse`, which has no way to reach a network.
import { getResponse } from "msw";
import { expect, test } from "vitest";
import { createRouter } from "../../src/index.js";
import { createHandlers } from "../../src/msw.js";

const handlers = createHandlers(createRouter({ count: 30 }));
const get = (url) => getResponse(handlers, new Request(url));

test.each([
  "https://pubrouter.jisc.ac.uk/api/v3",
  "https://pubrouter.jisc.ac.uk/api/v4",
  "https://uat.pubrouter.jisc.ac.uk/api/v3",
  "https://uat.pubrouter.jisc.ac.uk/api/v4",
  "https://www.oa-deepgreen.de/api/v1",
])("%s is answered by default, and so is every link in its feed", async (base) => {
  const feed = await get(`${base}/routed/repository?since=2000-01-01&api_key=repository-key`);
  const links = (await feed.json()).notifications.flatMap(({ links = [] }) => links.map(({ url }) => new URL(url)));
  expect(links.length).toBeGreaterThan(0);
  for (const link of links) {
    expect(link.origin).toBe(new URL(base).origin);
    link.searchParams.set("api_key", "repository-key");
    expect(await get(link)).toBeInstanceOf(Response);
  }
});

test.each([
  "https://pubrouter.jisc.ac.uk/api/v1/routed",
  "https://pubrouter.jisc.ac.uk/api/v30/routed",
  "https://pubrouter.jisc.ac.uk/_fake/accounts",
  "https://pubrouter-jisc.ac.uk.example/api/v3/routed",
  "https://other.example/https://pubrouter.jisc.ac.uk/api/v3/routed",
])("%s is left to other handlers", async (url) => {
  expect(await get(url)).toBeUndefined();
});

test("given base URLs replace the production ones", async () => {
  const own = createHandlers(createRouter(), { baseUrls: { v3: "https://router.example/api/v3" } });
  expect(await getResponse(own, new Request("https://pubrouter.jisc.ac.uk/api/v3/routed"))).toBeUndefined();
});
