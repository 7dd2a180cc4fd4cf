import fc from "fast-check";
import { unzipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { createRouter, sampleFeed, sampleNotification, sampleOutgoing, samplePackage } from "../../src/index.js";
import { NOW, ORIGIN, routerFor } from "../support/router.js";

function start(api, options = {}) {
  const router = createRouter({ count: 0, now: NOW, routing: "instant", ...options });
  const get = (target, as = "repository") => {
    const url = new URL(target.startsWith("/") ? `${ORIGIN}/api/${api}${target}` : target);
    url.searchParams.set("api_key", `${as}-key`);
    return router.fetch(url);
  };
  const page = async (query = "since=2000-01-01&pageSize=100", as = "repository") =>
    (await get(`/routed/${as}?${query}`, as)).json();
  const post = (query, body) =>
    router.fetch(`/_fake/notifications?${query}`, {
      method: "POST",
      body: body instanceof FormData ? body : JSON.stringify(body),
    });
  return { router, get, page, post };
}

const bytesOf = async (response) => new Uint8Array(await response.arrayBuffer());

const captured = (api, id) => ({
  id,
  analysis_date: "2021-02-03T04:05:06Z",
  created_date: 1612325106,
  unheard_of: [null, {}, ""],
  embargo: { duration: ["6"] },
  metadata: { title: 7, author: "Wren Ashby", article: { title: "Salt marsh creeks" } },
  links: [
    { type: "package", url: `https://real.example/api/${api}/notification/${id}/content`, packaging: "x" },
    { type: "package", url: `https://real.example/api/${api}/notification/${id}/content/SimpleZip.zip` },
    { type: "fulltext", url: "https://press.example/notification/1/content" },
    null,
  ],
});

describe.each(["v1", "v3", "v4"].flatMap((api) => [false, true].map((asDeployed) => ({ api, asDeployed }))))(
  "$api, as deployed: $asDeployed",
  ({ api, asDeployed }) => {
    test("serves a captured page's item as it was given, however old, with links that lead here", async () => {
      const { get, page, post } = start(api, { asDeployed });
      const item = captured(api, "ab12");
      const response = await post(`api=${api}&repository=repository`, { total: 1, notifications: [item] });
      expect([response.status, await response.json()]).toEqual([201, { ids: ["ab12"] }]);

      const expected = JSON.stringify(item).replaceAll("https://real.example", ORIGIN);
      const { notifications } = await page();
      expect(JSON.stringify(notifications)).toBe(`[${expected}]`);
      expect(await (await get("/notification/ab12")).text()).toBe(expected);
      expect((await page(undefined, "other-repository")).total).toBe(0);
      for (const { url } of notifications[0].links.slice(0, 2)) {
        const files = Object.values(unzipSync(await bytesOf(await get(url))));
        expect(new TextDecoder().decode(files[0])).toContain("Salt marsh creeks");
      }
    });

    test("serves numbers as they were spelled, and leaves their like in strings alone", async () => {
      const { router, get } = start(api, { asDeployed });
      const id = "9007199254740993";
      const item = String.raw`{"id":${id},"analysis_date":"2021-02-03T04:05:06Z","created":-0,"embargo":{"duration":6.0},"metadata":{"title":1E400,"a\" 2.0":"\\","b":"1.0 \" 1e3","c":[0.10,12,-1.5e-7]}}`;
      const response = await router.fetch(`/_fake/notifications?api=${api}`, { method: "POST", body: item });
      expect(await response.json()).toEqual({ ids: [id] });
      expect(await (await get(`/notification/${id}`)).text()).toBe(item);
      expect(await (await get("/routed/repository?since=2000-01-01")).text()).toContain(`[${item}]`);
      expect(router.notifications({ id }).items).toMatchObject([{ id, title: undefined }]);
    });

    test("serves the user's package unchanged, even if it is no zip", async () => {
      const { get, page, post } = start(api, { asDeployed });
      const form = new FormData();
      form.set("metadata", JSON.stringify(captured(api, 77)));
      form.set("content", new Blob(["PK, cut short"]), "broken.zip");
      expect((await post(`api=${api}&repository=repository&repository=other-repository`, form)).status).toBe(201);
      const [{ links }] = (await page(undefined, "other-repository")).notifications;
      for (const { url } of links.slice(0, 2)) expect(await (await get(url)).text()).toBe("PK, cut short");
    });
  },
);

test.each(["v1", "v3", "v4"])("what the builder makes for %s fits the spec once it has been added", async (api) => {
  const client = routerFor(api);
  const { ids } = client.router.addNotifications(api, sampleFeed(api, 3, { doi: undefined }));
  const { json } = await client.get("/routed/repository?since=2026-03-05", "repository");
  expect(json.notifications.map(({ id, analysis_date }) => [`${id}`, analysis_date])).toEqual(
    ids.map((id) => [id, NOW]),
  );
  expect(new Set(ids).size).toBe(3);
  expect(JSON.stringify(json)).not.toContain("10.5555/sample.");
  expect((await client.get(json.notifications[0].links[0].url, "repository")).status).toBe(200);
});

test("pages hold the seeded and the given in order of date, either way round", async () => {
  const day = fc.integer({ min: 0, max: 130 }).map((back) => new Date(Date.parse(NOW) - back * 864e5).toISOString());
  const property = fc.asyncProperty(
    fc.array(day),
    fc.integer({ min: 1, max: 9 }),
    fc.boolean(),
    async (dates, size, flip) => {
      const { router, page } = start("v1", { count: 12, quirks: { "feed-newest-first": flip } });
      const mark = ({ id, analysis_date }) => ({ id, at: Date.parse(analysis_date) });
      const seeded = (await page()).notifications.map(mark);
      const given = dates.map((analysis_date, index) => ({ id: `g${index}`, analysis_date }));
      router.addNotifications("v1", given);
      const ascending = [...(flip ? seeded.reverse() : seeded), ...given.map(mark)].sort((a, b) => a.at - b.at);
      const listed = [];
      for (let number = 1; (number - 1) * size < ascending.length; number++) {
        listed.push(...(await page(`since=2000-01-01&pageSize=${size}&page=${number}`)).notifications.map(mark));
      }
      expect(listed).toEqual(flip ? ascending.reverse() : ascending);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 20 });
});

test("a deposit never takes a given id, and since_id goes by the ids", async () => {
  const client = routerFor("v4", { routing: "instant" });
  client.router.addNotifications("v4", [sampleOutgoing("v4", { id: 100_002 }), sampleOutgoing("v4", { id: 5 })]);
  expect([await client.deposit(sampleNotification("v4")), await client.deposit(sampleNotification("v4"))]).toEqual([
    100_001, 100_003,
  ]);
  const after = async (id) =>
    (await client.get(`/routed/repository?since_id=${id}`, "repository")).json.notifications.map((one) => one.id);
  expect([await after(0), await after(100_001)]).toEqual([
    [5, 100_001, 100_002, 100_003],
    [100_002, 100_003],
  ]);
  const v3 = client.through("v3");
  expect((await v3.get("/routed?since=2000-01-01")).json.total).toBe(2);
  expect((await v3.get("/notification/5")).status).toBe(404);
});

test.each([false, true])("a proxied link leads to a made-up file (as deployed: %s)", async (asDeployed) => {
  const { router, get, page } = start("v1", { asDeployed });
  const url = "https://real.example/api/v1/notification/ab12/proxy/cd34";
  router.addNotifications("v1", { id: "ab12", links: [{ type: "fulltext", format: "application/pdf", url }] });
  const redirect = await get((await page()).notifications[0].links[0].url);
  expect(redirect.status).toBe(302);
  expect(await (await router.fetch(redirect.headers.get("location"))).text()).toMatch(/^%PDF/);
});

test("a link to one PDF serves that file of the user's package", async () => {
  const { router, get } = start("v4");
  const { zip } = samplePackage("v4", { files: { "my figure.pdf": "the figure" } });
  const path = "/notification/9/content/eprints-rioxx/my%20figure.pdf";
  router.addNotifications("v4", { id: 9, links: [{ url: `https://real.example/api/v4${path}` }] }, { zip });
  expect(await (await get(path)).text()).toBe("the figure");
});

test.each(["10.5555/a.1\n", "10.5555/C:\\a", "10.5555/a\ud800"])("makes up a package for the DOI %j", async (id) => {
  const { router, get } = start("v3");
  const path = "/notification/9/content/SimpleZip";
  const metadata = { article: { identifier: [{ type: "doi", id }] } };
  router.addNotifications("v3", { id: 9, metadata, links: [{ type: "package", url: `/api/v3${path}` }] });
  expect((await get(path)).status).toBe(200);
});

test.each([
  ["api=v3", [{ id: "new" }, { id: "100001" }], 'already has a notification with the id "100001"'],
  ["api=v3", [{ id: 4 }, { id: "4" }], '"4" is there twice'],
  ["api=v3", [{ id: 4 }, { id: "a\ud800" }], "No URL can name the id"],
  ["api=v3", [{ id: 4 }, { id: ".." }], "No URL can name the id"],
  ["api=v3&repository=publisher", {}, 'no repository "publisher"'],
  ["api=v2", {}, "one of v1, v3, v4"],
  ["api=v3", [{ id: 4 }, "text"], "Item 2 is not an outgoing notification"],
  ["api=v3", { error: "Not found" }, "not an outgoing notification"],
])("refuses %s with %j, and adds nothing", async (query, body, words) => {
  const { router, post } = start("v3", { count: 1 });
  const before = router.health().notifications;
  const response = await post(query, body);
  expect([response.status, (await response.json()).error]).toEqual([400, expect.stringContaining(words)]);
  expect(router.health().notifications).toBe(before);
});

test("each of a sample feed can have overrides of its own", () => {
  const titles = sampleFeed("v1", 2, (index) => ({ title: `Part ${index}` })).map(({ metadata }) => metadata.title);
  expect(titles).toEqual(["Part 0", "Part 1"]);
});
