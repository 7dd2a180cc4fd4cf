import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { clientOf, collect, EVERY_ROUTER, NOW, routerWith } from "./support.js";

const DAY = 86_400_000;
const iso = (time) => new Date(time).toISOString().replace(".000", "");

describe.each(EVERY_ROUTER)("$api, as deployed: $asDeployed", ({ api, asDeployed }) => {
  const service = api === "v1" ? "deepgreen" : "pubrouter";

  test("a since in the middle of a day keeps the rest of that day", async () => {
    const router = routerWith({ asDeployed, count: 30 });
    const { items } = router.notifications({ service, repository: "repository" });
    const { id, analysed } = items[0];
    const harvested = await collect(
      clientOf(api, router.fetch).harvest({ repository: "repository", since: new Date(analysed) }),
    );
    expect(harvested.map((one) => `${one.id}`)).toContain(id);
    expect(harvested.filter(({ analysis_date }) => analysis_date !== analysed)).toEqual([]);
  });

  test("an empty feed takes one request", async () => {
    const router = routerWith({ asDeployed });
    expect(await collect(clientOf(api, router.fetch).harvest({ repository: "repository" }))).toEqual([]);
    expect(router.requests()).toHaveLength(1);
  });
});

/** A feed of bare notifications, by the services' paging rules. It is for sizes that the fake would be slow to write. */
function bareFeed(times, { newestFirst = false, afterPage = () => {} } = {}) {
  const feed = times.map((time, id) => ({ id, time, analysis_date: iso(time) }));
  return async ({ url }) => {
    const query = Object.fromEntries(new URL(url).searchParams);
    const [page, pageSize, since] = [Number(query.page), Number(query.pageSize), Date.parse(query.since)];
    const upto = `${query.upto ?? NOW.slice(0, 10)}T23:59:59Z`;
    const until = Date.parse(upto);
    let found = feed.filter(({ time }) => time >= since && (!newestFirst || time <= until));
    if (newestFirst) found = page * pageSize > 10_000 ? [] : found.reverse().slice(0, 10_000);
    const notifications = found.slice((page - 1) * pageSize, page * pageSize);
    afterPage(feed, page);
    return Response.json({ pageSize, total: found.length, notifications, ...(newestFirst && { upto }) });
  };
}

const run = (count, start, step) => Array.from({ length: count }, (_, index) => start + index * step);
const idsFrom = async (api, fetch) => (await collect(clientOf(api, fetch).harvest())).map(({ id }) => id);
const MARCH = Date.parse("2026-03-01");

test("a feed that loses its front between pages gives all that is left", async () => {
  const property = fc.asyncProperty(fc.nat(900), fc.array(fc.nat(260), { maxLength: 8 }), async (count, losses) => {
    const pending = [...losses];
    let left = [];
    const afterPage = (feed) => {
      left = feed.map(({ id }) => id);
      feed.splice(0, pending.shift() ?? 0);
    };
    const ids = await idsFrom("v3", bareFeed(run(count, MARCH, 0), { afterPage }));
    expect(ids).toEqual([...new Set(ids)].sort((a, b) => a - b));
    expect(ids.slice(ids.length - left.length)).toEqual(left);
  });
  await fc.assert(property, { seed: 5, numRuns: 100 });
});

test("a newest-first feed gives all that it began with, however many arrive between pages", async () => {
  const property = fc.asyncProperty(fc.nat(500), fc.array(fc.nat(260), { maxLength: 6 }), async (count, arrivals) => {
    const pending = [...arrivals];
    const afterPage = (feed) => {
      const time = MARCH + feed.length * 1000;
      for (let more = pending.shift(); more > 0; more--) feed.push({ id: feed.length, time, analysis_date: iso(time) });
    };
    const ids = await idsFrom("v1", bareFeed(run(count, MARCH, 1000), { newestFirst: true, afterPage }));
    expect(ids.length).toBeGreaterThanOrEqual(count);
    expect(ids.toSorted((a, b) => a - b)).toEqual(run(ids.length, 0, 1));
    expect(ids.slice(0, count)).toEqual(run(count, 0, 1));
  });
  await fc.assert(property, { seed: 5, numRuns: 60 });
});

describe("DeepGreen's window of 10,000", () => {
  test("is passed by asking for fewer days at a time", async () => {
    const times = [...run(300, MARCH - 400 * DAY, DAY), ...run(9999, MARCH, 1000), ...run(700, MARCH + DAY, 60_000)];
    expect(await idsFrom("v1", bareFeed(times, { newestFirst: true }))).toEqual(run(times.length, 0, 1));
  });

  test("is noticed when arrivals fill it during the harvest", async () => {
    const time = MARCH + 2 * DAY;
    const afterPage = (feed) => {
      while (feed.length < 10_050) feed.push({ id: feed.length, time, analysis_date: iso(time) });
    };
    const fetch = bareFeed(run(9990, MARCH, 1000), { newestFirst: true, afterPage });
    expect(await idsFrom("v1", fetch)).toEqual(run(10_050, 0, 1));
  });

  test("is an error, not a gap, when one day overflows it", async () => {
    const fetch = bareFeed(run(10_001, MARCH, 1000), { newestFirst: true });
    await expect(idsFrom("v1", fetch)).rejects.toThrow(/10000 or more .*2026-03-01T00:00:00Z to 2026-03-01T23:59:59Z/);
  });
});

test("equal times that change places between pages are all found", async () => {
  let swapped = false;
  const afterPage = (feed) => {
    if (!swapped) [feed[49], feed[50]] = [feed[50], feed[49]];
    swapped = true;
  };
  const ids = await idsFrom("v1", bareFeed(run(150, MARCH, 0), { newestFirst: true, afterPage }));
  expect(ids.toSorted((a, b) => a - b)).toEqual(run(150, 0, 1));
});

describe("a feed that cannot be trusted is an error", () => {
  const notifications = run(100, 1, 1).map((id) => ({ id, analysis_date: NOW }));
  const samePage = async ({ url }) => {
    const pageSize = Number(new URL(url).searchParams.get("pageSize"));
    return Response.json({ pageSize, total: 500, notifications: notifications.slice(0, pageSize) });
  };
  test.each([
    ["it ignores page", "v3", samePage, /do not lead past/],
    ["it ignores since_id", "v4", samePage, /since_id cannot be trusted/],
    ["it shrinks pages", "v3", async () => Response.json({ pageSize: 25, notifications: [] }), /not the answer/],
    ["it is a web page", "v1", async () => new Response("<h1>Sign in</h1>"), /answered 200.*not the answer/],
  ])("%s", async (_, api, fetch, message) => {
    await expect(collect(clientOf(api, fetch).harvest({ repository: "repository" }))).rejects.toThrow(message);
  });
});

test("bad arguments are refused before any request", () => {
  const client = clientOf("v4", undefined);
  expect(() => client.harvest()).toThrow(/Name the feed/);
  expect(() => client.harvest({ repository: "repository", since: "2026-02-30" })).toThrow(/since is "2026-02-30"/);
  expect(() => clientOf("v2", undefined)).toThrow(/v1, v3, v4/);
  expect(() => clientOf("v3", undefined, "a", { baseUrl: "http://router.example?api_key=k" })).toThrow(/no query/);
  expect(() => clientOf("v3", undefined, "a", { retries: -1 })).toThrow(/retries must/);
});
