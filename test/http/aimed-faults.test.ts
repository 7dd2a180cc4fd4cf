import { afterEach, expect, test, vi } from "vitest";
import { createRouter, samplePackage } from "../../src/index.js";
import { NOW } from "../support/router.js";
import { listening } from "./servers.js";

const FEED = "/api/v3/routed?since=2020-01-01";
const newRouter = (options = {}) => createRouter({ count: 3, now: NOW, ...options });
const statuses = (router, ...paths) => Promise.all(paths.map(async (path) => (await router.fetch(path)).status));

afterEach(() => vi.useRealTimers());

test.each(["v1", "v4"])(
  "on %s, notification strikes that one and its content, by its id as the feed has it",
  async (api) => {
    const router = newRouter({ count: 12 });
    const feed = `/api/${api}/routed/repository?since=2020-01-01&api_key=repository-key`;
    const [first, second] = (await (await router.fetch(feed)).json()).notifications.map(({ id }) => id);
    router.addFault({ notification: second, status: 503 });
    const paths = (id) =>
      ["", "/content", "/content/SimpleZip"].map(
        (end) => `/api/${api}/notification/${id}${end}?api_key=repository-key`,
      );
    expect(await statuses(router, ...paths(second))).toEqual([503, 503, 503]);
    expect(await statuses(router, feed, ...paths(first))).not.toContain(503);
  },
);

test("query needs all of its parameters, and one that is left out counts as its default", async () => {
  const router = newRouter();
  const asked = ["", "&page=1", "&page=2", "&page=2&pageSize=1", "&page=20&pageSize=1"].map((query) => FEED + query);
  for (const [query, expected] of [
    [{ page: "2" }, [200, 200, 503, 503, 200]],
    [{ page: 2, pageSize: "1" }, [200, 200, 200, 503, 200]],
    [{ page: "1" }, [503, 503, 200, 200, 200]],
    [{ other: "undefined" }, [200, 200, 200, 200, 200]],
  ]) {
    router.clearFaults();
    router.addFault({ query, status: 503 });
    expect(await statuses(router, ...asked), JSON.stringify(query)).toEqual(expected);
  }
});

test.each([
  [{ body: "<p>é</p>", headers: { "Content-Type": "text/html" } }, 200, "text/html", "<p>é</p>"],
  [{ body: "", status: 500 }, 500, "text/plain; charset=utf-8", ""],
  [{ body: { total: "3" } }, 200, "application/json", '{"total":"3"}'],
  [{ body: [], status: 400, headers: { "content-type": "text/json" } }, 400, "text/json", "[]"],
])("%j is the answer, and the deposit is not kept", async (fault, status, type, text) => {
  const { origin, router, control } = await listening({ count: 0 });
  expect((await control("POST", "/faults", fault)).status).toBe(201);
  for (const send of [fetch, router.fetch]) {
    const init = { method: "POST", body: samplePackage("v3").body };
    const answer = await send(`${origin}/api/v3/notification?api_key=publisher-key`, init);
    expect([answer.status, answer.headers.get("content-type"), await answer.text()]).toEqual([status, type, text]);
  }
  expect(router.health().notifications).toBe(0);
});

test("headers alone go on the real answer, and only while the fault lasts", async () => {
  const router = newRouter();
  const fault = { headers: { "content-type": "text/plain" }, times: 1 };
  router.addFault(fault);
  fault.headers["content-type"] = "changed/later";
  const [struck, next] = [await router.fetch(FEED), await router.fetch(FEED)];
  expect([struck, next].map(({ headers }) => headers.get("content-type"))).toEqual(["text/plain", "application/json"]);
  expect(await struck.text()).toBe(await next.text());
});

test.each([{ times: 1 }, {}])(
  "redirect with %j is that many hops, each a new URL, and then the answer",
  async (more) => {
    const { origin, router } = await listening();
    const whole = await (await fetch(origin + FEED)).text();
    router.addFault({ redirect: 3, ...more });
    expect(await (await fetch(origin + FEED)).text()).toBe(whole);
    const hops = router.requests({ after: 1 });
    expect(hops.map(({ status, fault }) => [status, fault])).toEqual([...Array(3).fill([302, 1]), [200, undefined]]);
    expect(new Set(hops.map(({ query }) => JSON.stringify(query))).size).toBe(4);
    expect(router.faults().map(({ hits }) => hits)).toEqual(more.times ? [] : [1]);
  },
);

test("a redirected deposit keeps its method, and is kept once; status chooses another kind", async () => {
  const { origin, router } = await listening({ count: 0 });
  router.addFault({ redirect: 2, times: 1 });
  const init = { method: "POST", headers: { "content-type": "application/json" }, body: "{}" };
  await fetch(`${origin}/api/v3/notification?api_key=publisher-key`, init);
  router.addFault({ redirect: 2, status: 301, times: 1 });
  router.addFault({ status: 503 });
  await fetch(origin + FEED);
  expect(router.requests().map(({ status }) => status)).toEqual([307, 307, 201, 301, 301, 503]);
  expect(router.health().notifications).toBe(1);
});

test("hops lead to the public URL", async () => {
  const router = newRouter({ publicUrl: "https://gateway.example/fake" });
  router.addFault({ redirect: 1 });
  expect((await router.fetch(FEED)).headers.get("location")).toMatch("https://gateway.example/fake/api/v3/routed?");
});

test("under fake timers a delay ends in real time, or when they are advanced", async () => {
  const router = newRouter();
  vi.useFakeTimers();
  router.addFault({ delay: "5ms", times: 1 });
  expect(await statuses(router, FEED)).toEqual([200]);
  router.addFault({ delay: "10m" });
  const slow = statuses(router, FEED);
  await vi.advanceTimersByTimeAsync(600_000);
  expect(await slow).toEqual([200]);
});

test.each([
  [{ notification: "1", operation: "listRouted", status: 500 }, "names no notification"],
  [{ query: { page: ["2"] }, status: 500 }, "query.page"],
  [{ query: new Map([["page", "2"]]), status: 500 }, "plain object"],
  [{ query: { page: "2" }, headers: {} }, "does nothing"],
  [{ body: new Uint8Array(2) }, "is a Uint8Array"],
  [{ body: "x", html: true }, "only one of"],
  [{ body: "x", status: 204 }, "has no body"],
  [{ redirect: 2, truncate: true }, "only one of"],
  [{ redirect: 2, status: 200 }, "one of 301"],
  [{ redirect: 0 }, "at least 1"],
  [{ drop: true, headers: { a: "b" } }, "no headers"],
  [{ headers: { "a b": "c" } }, "not a header's name"],
  [{ headers: { a: "b\r\nc: d" } }, "one line"],
  [{ headers: { a: "€" } }, "Latin-1"],
  [{ body: "x", headers: { "Content-Length": "9" } }, "use truncate"],
])("%j is refused, saying why", (fault, why) => {
  expect(() => newRouter().addFault(fault)).toThrow(why);
});
