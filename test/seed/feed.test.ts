import { unzipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { NOW, packageForm, routerFor } from "../support/router.js";

async function wholeFeed({ get }, path) {
  const items = [];
  for (let page = 1; ; page++) {
    const { notifications } = (await get(`${path}?since=2000-01-01&pageSize=100&page=${page}`, "repository")).json;
    if (notifications.length === 0) return items;
    items.push(...notifications);
  }
}

describe.each(["v1", "v3"])("the seeded feed of %s", (api) => {
  const seeded = (options) => routerFor(api, { count: 250, ...options });

  test("is the same for the same seed and time, and only then", async () => {
    const [first, again, other] = await Promise.all([1, 1, 2].map((seed) => wholeFeed(seeded({ seed }), "/routed")));
    expect(again).toEqual(first);
    expect(other.map(({ metadata }) => metadata)).not.toContainEqual(first[0].metadata);
  });

  test("looks like a real one", async () => {
    const client = seeded();
    const items = await wholeFeed(client, "/routed");
    const times = items.map(({ analysis_date }) => analysis_date);
    expect(new Set(items.map(({ id }) => id)).size).toBe(250);
    expect(times).toEqual(times.toSorted());
    expect(
      times[0] >= "2025-11-05T12:00:00Z" &&
        times[0] < "2025-11-07" &&
        times.at(-1) > "2026-03-04" &&
        times.at(-1) < NOW,
    ).toBe(true);
    expect(times[24]).toBe(times[25]);
    expect(items.every((item) => item.created_date < item.analysis_date)).toBe(true);
    for (const has of [(item) => item.content, (item) => item.embargo ?? item.metadata.embargo]) {
      expect(items.filter(has).length).toBeGreaterThan(25);
      expect(items.filter(has).length).toBeLessThan(225);
    }
    const service = api === "v1" ? "deepgreen" : "pubrouter";
    const count = (status) => client.router.notifications({ service, status }).total;
    expect(count("expired")).toBeGreaterThan(0);
    expect(count("unmatched")).toBe(5);
  });

  test("has publishers' links that resolve at the router itself", async () => {
    const client = seeded({ count: 12 });
    const links = (await wholeFeed(client, "/routed"))
      .flatMap((item) => item.links)
      .filter(({ packaging }) => !packaging);
    expect(links.length).toBeGreaterThan(0);
    for (const { url, format } of links) {
      const first = await client.get(url);
      const page = first.status === 302 ? await client.get(first.headers.get("location")) : first;
      expect([page.status, page.headers.get("content-type")]).toEqual([200, expect.stringContaining(format)]);
    }
  });

  const accounts = [
    { id: "publisher", role: "publisher" },
    { id: "repository", role: "repository", match: { name_variants: ["Institute"] } },
    { id: "by-grant", role: "repository", match: { grants: ["G-1", "G-2"] } },
    { id: "by-id", role: "repository", match: { org_ids: ["ROR:0zzzzz999"], postcodes: ["ZZ1 1ZZ"] } },
    { id: "by-nothing", role: "repository" },
  ];
  test.each([
    ["default", {}],
    ["custom", { config: { accounts } }],
  ])("with %s accounts, a package sent again reads and routes as its notification did", async (_, options) => {
    const client = seeded({ count: 70, ...options });
    const fresh = routerFor(api, options);
    const items = await wholeFeed(client, "/routed");
    client.router.clock({ set: "2025-11-01" });
    const targetsOf = ({ router }, id) => router.notifications({ id }).items[0].repositories;
    for (const { id, metadata, links } of items.filter(({ content }) => content)) {
      const { bytes } = await client.get(links[0].url, "repository");
      const pdfs = Object.entries(unzipSync(bytes)).filter(([name]) => name.endsWith(".pdf"));
      expect(new TextDecoder().decode(pdfs[0][1].subarray(0, 5))).toBe("%PDF-");
      const again = await fresh.routed(packageForm(api, bytes));
      expect(again.metadata).toEqual({ ...metadata, embargo: undefined });
      expect(targetsOf(fresh, again.id)).toEqual(targetsOf(client, id));
    }
    for (const { id } of client.router.accounts().filter(({ role }) => role === "repository")) {
      const own = (await wholeFeed(client, `/routed/${id}`)).map((item) => item.id);
      expect(own).toEqual(items.map((item) => item.id).filter((item) => targetsOf(client, item).includes(id)));
      expect(own.length > 0).toBe(id !== "by-nothing");
    }
  });

  test("can be millions long", async () => {
    const { get } = seeded({ count: 5_000_000 });
    const { total, notifications } = (await get("/routed?since=2000-01-01&page=200000")).json;
    expect([total, notifications.length]).toEqual([5_000_000, 25]);
    expect((await get(`/notification/${notifications[24].id}`)).json).toEqual(notifications[24]);
  });

  test("grows on request", async () => {
    const client = seeded({ count: 3 });
    const { ids } = await client.router.generate({ count: 4, service: api === "v1" ? "deepgreen" : "pubrouter" });
    const added = (await wholeFeed(client, "/routed")).slice(3);
    expect(added.map(({ id, analysis_date }) => [id, analysis_date])).toEqual(ids.map((id) => [id, NOW]));
    expect((await client.get(added.find(({ content }) => content).links[0].url, "repository")).status).toBe(200);
  });
});

test("every link of v4's seeded feed can be followed", async () => {
  const client = routerFor("v4", { count: 60 });
  const { notifications } = (await client.get("/routed/other-repository?since=2026-01-01", "other-repository")).json;
  const links = notifications.flatMap((item) => item.links);
  expect(new Set(links.map(({ access }) => access))).toEqual(new Set(["router", "special", "public"]));
  for (const { url } of links) expect((await client.get(url, "other-repository")).status, url).toBe(200);
});
