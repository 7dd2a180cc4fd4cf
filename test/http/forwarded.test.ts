import { expect, test } from "vitest";
import { createRouter } from "../../src/index.js";
import { listening, sendAsWritten } from "./servers.js";

const FEED = "http://inner.example:4010/api/v1/routed?since=2020-01-01";
const [PROTO, HOST, PREFIX] = ["proto", "host", "prefix"].map((name) => `x-forwarded-${name}`);
// One router for all, so that each case meets the pages that the others left in the cache.
const shared = createRouter({ count: 3, now: "2026-03-05" });

async function linksStart(router, headers) {
  const { notifications } = await (await router.fetch(FEED, { headers })).json();
  const urls = notifications.flatMap(({ links = [] }) => links.map(({ url }) => url.split("/api/v1/")[0]));
  return [...new Set(urls)];
}

test.each([
  [{ [PROTO]: "https" }, "https://inner.example:4010"],
  [{}, "http://inner.example:4010"],
  [{ [PROTO]: "HTTPS, http", [HOST]: "Outer.example:443, middle.example" }, "https://outer.example"],
  [{ [HOST]: "[::1]:8443", [PREFIX]: "/fake/router/" }, "http://[::1]:8443/fake/router"],
  [{ [PREFIX]: "fake" }, "http://inner.example:4010/fake"],
  [{ [PREFIX]: "/" }, "http://inner.example:4010"],
  [
    { forwarded: 'for="[::1]:9";Proto=https; host="outer.example:8443", host=middle.example' },
    "https://outer.example:8443",
  ],
  [{ forwarded: "for=192.0.2.1, proto=https" }, "http://inner.example:4010"],
  [
    { forwarded: "host=outer.example", [HOST]: "other.example", [PROTO]: "https", [PREFIX]: "/a" },
    "https://outer.example/a",
  ],
  [{ [PROTO]: "javascript", [HOST]: "a.example/b", [PREFIX]: '/"><b>' }, "http://inner.example:4010"],
  [
    { forwarded: 'host="a@b.example";proto=', [HOST]: "a.example:99999", [PREFIX]: "/a?b" },
    "http://inner.example:4010",
  ],
])("with %j, links start %s", async (headers, start) => {
  expect(await linksStart(shared, headers)).toEqual([start]);
});

test("a public URL outranks a proxy", async () => {
  const router = createRouter({ count: 3, publicUrl: "https://public.example" });
  expect(await linksStart(router, { [HOST]: "outer.example", [PREFIX]: "/a" })).toEqual(["https://public.example"]);
});

test("a deposit's location follows the proxy too", async () => {
  const headers = { "content-type": "application/json", forwarded: "proto=https;host=outer.example" };
  const init = { method: "POST", headers, body: "{}" };
  const answer = await createRouter({ count: 0 }).fetch("/api/v3/notification?api_key=publisher-key", init);
  expect((await answer.json()).location).toMatch(/^https:\/\/outer\.example\/api\/v3\/notification\/\d+$/);
});

test("the guard does not trust a proxy's headers", async () => {
  const { origin } = await listening();
  const claim = (host) => ({ [HOST]: host, forwarded: `host=${host};for=127.0.0.1`, [PREFIX]: "/api" });
  for (const [headers, status] of [
    [{ host: "elsewhere.example", ...claim("localhost") }, 403],
    [{ origin: "http://elsewhere.example", ...claim("elsewhere.example") }, 403],
    [claim("elsewhere.example"), 200],
  ]) {
    expect((await sendAsWritten(origin, "/_fake/accounts", { headers })).status).toBe(status);
  }
});
