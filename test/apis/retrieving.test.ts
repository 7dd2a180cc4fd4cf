import { unzipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { createRouter, sampleNotification, samplePackage } from "../../src/index.js";
import { NOW, ORIGIN, routerFor } from "../support/router.js";

const SIMPLE_ZIP = "http://purl.org/net/sword/package/SimpleZip";
const link = { type: "fulltext", format: "application/pdf", url: "https://larkspur.example/ä.pdf?v=2" };
const ids = ({ json }) => json.notifications.map(({ id }) => id);

describe.each(["v1", "v3", "v4"])("%s", (api) => {
  const reader = api === "v4" ? "repository" : undefined;
  const feed = (query) => `/routed/repository?${query}`;

  test("a feed is oldest first, includes `since` itself, and grows only at its end", async () => {
    const { get, routed, router } = routerFor(api);
    const sent = [];
    for (const advance of ["0s", "0s", "1s", "1d"]) {
      router.clock({ advance });
      sent.push((await routed(sampleNotification(api))).id);
      expect(ids(await get(feed("since=2026-03-05"), reader))).toEqual(sent);
    }
    expect(ids(await get(feed(`since=${NOW}`), reader))).toEqual(sent);
    expect(ids(await get(feed("since=2026-03-05T12:00:01Z"), reader))).toEqual(sent.slice(2));
    expect(ids(await get(feed("since=2026-03-06"), reader))).toEqual(sent.slice(3));
    expect(ids(await get(feed("since=1000-01-01&page=2&pageSize=3"), reader))).toEqual(sent.slice(3));
    expect((await get(feed("since=1969-09-23&page=9"), reader)).json).toMatchObject({
      since: "1969-09-23T00:00:00Z",
      timestamp: "2026-03-06T12:00:01Z",
      page: 9,
      pageSize: 25,
      total: 4,
      notifications: [],
    });
  });

  test("a page that is read again has the new time and total, and links to the host that was asked", async () => {
    const { get, routed, router } = routerFor(api);
    await routed(samplePackage(api).body);
    const query = feed("since=2026-01-01&pageSize=1");
    const before = (await get(query, reader)).json;
    router.clock({ advance: "1h" });
    await routed(sampleNotification(api));
    expect((await get(query, reader)).json).toEqual({ ...before, total: 2, timestamp: "2026-03-05T13:00:00Z" });
    const elsewhere = (await get(`https://other.example/api/${api}${query}`, reader)).json;
    expect(elsewhere.notifications[0].links[0].url).toMatch(/^https:\/\/other\.example\/api\//);
    router.reset();
    await routed(sampleNotification(api, { title: "After the reset" }));
    expect((await get(query, reader)).text).toContain("After the reset");
  });

  test.each(["", "since=", "since=soon", "since=2026-02-30", "since=2026", "since=2026-01-01T00:00:00"])(
    "%j is 400",
    async (query) => {
      const { status, json } = await routerFor(api).get(feed(query), reader);
      expect([status, json.error]).toEqual([400, expect.stringContaining("since")]);
    },
  );

  test.each(["page=0", "page=-1", "page=1.5", "page=", "pageSize=0", "pageSize=101", "pageSize=ten"])(
    "%s is 400",
    async (query) => {
      const { status, json } = await routerFor(api).get(feed(`since=2026-01-01&${query}`), reader);
      expect([status, json.error]).toEqual([400, expect.stringContaining(query.split("=")[0])]);
    },
  );

  test("polling one URL sees each arrival, fault and reset, and every poll is logged", async () => {
    const { get, deposit, router } = routerFor(api, { routing: "instant" });
    const poll = async () => (await get(feed("since=2026-01-01"), "repository")).json.total;
    const thrice = async () => [await poll(), await poll(), await poll()];
    expect(await thrice()).toEqual([0, 0, 0]);
    await deposit(sampleNotification(api));
    expect(await thrice()).toEqual([1, 1, 1]);
    const logged = router.requests({ account: "repository", operation: "listRoutedForRepository", status: 200 });
    expect(logged.map(({ id }) => id)).toEqual([1, 2, 3, 5, 6, 7]);
    router.addFault({ status: 400, times: 1 });
    expect(await thrice()).toEqual([undefined, 1, 1]);
    router.reset();
    expect(await poll()).toBe(0);
  });

  test("a page that is mostly in another script is whole", async () => {
    const { get, routed } = routerFor(api);
    const title = "泥炭🌱".repeat(2000);
    await routed(sampleNotification(api, { title }));
    const [{ metadata }] = (await get(feed("since=2026-01-01"), reader)).json.notifications;
    expect(metadata.title ?? metadata.article.title).toBe(title);
  });

  test("a deposit waits for the routing delay, by the router's clock", async () => {
    const { deposit, get, router } = routerFor(api, { routing: "20m" });
    const id = await deposit(sampleNotification(api));
    router.clock({ advance: "19m" });
    expect(ids(await get(feed("since=2026-01-01"), reader))).toEqual([]);
    router.clock({ advance: "1h" });
    expect((await get(`/notification/${id}`, "repository")).json.analysis_date).toBe("2026-03-05T12:20:00Z");
  });

  test("queued and unmatched notifications are only for their sender", async () => {
    const { deposit, routed, get } = routerFor(api);
    const unmatched = (await routed(samplePackage(api, { affiliation: "Nowhere College" }).body)).id;
    const queued = await deposit(samplePackage(api).body);
    for (const id of [unmatched, queued]) {
      for (const path of [`/notification/${id}`, `/notification/${id}/content`])
        expect((await get(path, "publisher")).status).toBe(200);
      for (const caller of ["repository", "other-publisher", "admin"]) {
        expect((await get(`/notification/${id}`, caller)).status).toBe(404);
        expect((await get(`/notification/${id}/content`, caller)).status).toBe(api === "v4" ? 403 : 401);
      }
    }
  });

  test.each([
    [undefined, 401, 401],
    ["nobody", 401, 401],
    ["publisher", 200, 200],
    ["other-publisher", 401, 403],
    ["repository", 200, 200],
    ["other-repository", 200, 403],
  ])("routed content gives the caller %s %i, or %i in v4", async (caller, status, v4Status) => {
    const { routed, get } = routerFor(api);
    const { links } = await routed(samplePackage(api).body);
    for (const { url } of links) expect((await get(url, caller)).status).toBe(api === "v4" ? v4Status : status);
  });

  test("the original comes back byte for byte, and SimpleZip flat, under both its names", async () => {
    const { routed, get, base } = routerFor(api);
    const { body, zip, metadata } = samplePackage(api, { files: { "figures/1.tif": "II*" } });
    const { id, links } = await routed(body);
    const content = `${base}/notification/${id}/content`;
    expect(links).toMatchObject([
      { type: "package", format: "application/zip", url: content, packaging: metadata.content.packaging_format },
      { type: "package", url: `${content}/SimpleZip${api === "v4" ? ".zip" : ""}`, packaging: SIMPLE_ZIP },
    ]);
    expect((await get(content, "repository")).bytes).toEqual(zip);
    for (const name of ["SimpleZip", "SimpleZip.zip"]) {
      const files = unzipSync((await get(`${content}/${name}`, "repository")).bytes);
      expect(Object.keys(files).sort()).toEqual(["1.tif", "article.pdf", "article.xml"]);
    }
  });

  test("only a repository's GET is logged as a delivery", async () => {
    const { routed, get, head, router } = routerFor(api);
    const { body, zip } = samplePackage(api);
    const { id, links } = await routed(body);
    const { status, headers, text } = await head(links[0].url, "repository");
    expect([status, headers.get("content-length"), text]).toEqual([200, `${zip.length}`, ""]);
    await get(links[0].url, "publisher");
    await get(links[0].url, "repository");
    expect(router.deliveries()).toEqual([{ notification: `${id}`, repository: "repository", api, time: NOW }]);
  });

  test("content is 404 when there is none, and after 90 days", async () => {
    const { routed, get, router } = routerFor(api);
    const bare = (await routed(sampleNotification(api))).id;
    const { id, links } = await routed(samplePackage(api).body);
    for (const path of [`${bare}/content`, `${id}/content/other.zip`, "999999/content", "999999"]) {
      expect((await get(`/notification/${path}`, "repository")).status).toBe(404);
    }
    router.clock({ advance: "90d" });
    expect((await get(links[1].url, "repository")).status).toBe(200);
    router.clock({ advance: "1s" });
    expect((await get(links[1].url, "repository")).status).toBe(404);
    expect((await get(`/notification/${id}`, "repository")).status).toBe(200);
  });

  test("the sender's details are shown as the documents say, and targets never", async () => {
    const { routed, get } = routerFor(api);
    const provider = { agent: "feeder/1", ref: "ms-1" };
    const own = await routed(sampleNotification(api, { provider }));
    const [listed] = (await get(feed("since=2026-01-01"), "publisher")).json.notifications;
    expect(own.provider).toEqual(
      api === "v4" ? { agent: "feeder/1" } : { ...provider, id: "publisher", route: "native api" },
    );
    expect(listed.provider).toEqual(api === "v1" ? undefined : { agent: "feeder/1" });
    expect((await get(`/notification/${own.id}`, "other-publisher")).json).toEqual(listed);
    expect(JSON.stringify(own)).not.toContain("repository");
  });
});

test.each(["v1", "v3"])("%s lists everything routed to anyone, and ignores a wrong key", async (api) => {
  const { routed, get } = routerFor(api);
  const sent = [];
  for (const affiliation of ["Eastmere University", "Nowhere College", "University of Northwold"]) {
    sent.push((await routed(sampleNotification(api, { affiliation }))).id);
  }
  expect(ids(await get("/routed?since=2026-01-01", "nobody"))).toEqual([sent[0], sent[2]]);
  expect(ids(await get("/routed/other-repository?since=2026-01-01"))).toEqual([sent[0]]);
});

test.each([
  ["v1", false, true],
  ["v3", false, false],
  ["v3", true, true],
  ["v4", true, false],
])("%s with proxyLinks %s proxies a publisher's link: %s", async (api, proxyLinks, proxied) => {
  const { routed, get, base } = routerFor(api, { proxyLinks });
  const [shown] = (await routed(sampleNotification(api, { links: [link] }))).links;
  expect(shown).toMatchObject({ ...link, url: proxied ? expect.stringMatching(`^${base}/[^?]+$`) : link.url });
  if (!proxied) return;
  const { status, headers } = await get(shown.url);
  expect([status, headers.get("location")]).toEqual([302, "https://larkspur.example/%C3%A4.pdf?v=2"]);
});

test("links start with the public URL if there is one", async () => {
  const router = createRouter({ count: 1, publicUrl: "https://proxy.example/router/" });
  const { notifications } = await (await router.fetch(`${ORIGIN}/api/v3/routed?since=2000-01-01`)).json();
  expect(notifications[0].links[0].url).toMatch(
    /^https:\/\/proxy\.example\/router\/api\/v3\/notification\/\d+\/content$/,
  );
});

describe("v4, beside v3", () => {
  test("every endpoint needs a key, and there is no whole feed", async () => {
    const { get } = routerFor("v4");
    for (const path of ["/routed/repository?since=2026-01-01", "/notification/1", "/config"])
      expect((await get(path)).status).toBe(401);
    expect((await get("/routed?since=2026-01-01", "repository")).status).toBe(404);
  });

  test("each shows the other's notifications in its own model", async () => {
    const v4 = routerFor("v4");
    const v3 = v4.through("v3");
    const affiliations = [
      { org: "University of Northwold", city: "Northwold", identifier: [{ type: "ror", id: "0abcde123" }] },
      { raw: "Elsewhere" },
    ];
    const { id } = await v4.routed({
      metadata: { article: { subtitle: ["B"], e_num: "e7" }, author: [{ affiliations }], ack: "Thanks" },
    });
    expect((await v3.get(`/notification/${id}`)).json).toMatchObject({ id: `${id}`, created_date: NOW });
    expect((await v3.get(`/notification/${id}`)).json.metadata).toEqual({
      article: { sub_title: ["B"], page_range: "e7" },
      author: [{ affiliation: "University of Northwold, Northwold, ROR: 0abcde123; Elsewhere" }],
    });
    const author = [{ affiliation: "University of Northwold" }];
    const other = await v3.routed({
      metadata: { article: { sub_title: ["C"] }, author, free2read: { start: "2026-01-01" } },
    });
    expect((await v4.get(`/notification/${other.id}`, "repository")).json.metadata).toEqual({
      article: { subtitle: ["C"] },
      author: [{ affiliations: [{ raw: "University of Northwold" }] }],
    });
  });

  test("`since_id` selects larger ids, and the unused cursor is echoed empty", async () => {
    const { routed, get } = routerFor("v4");
    const [first, second] = [(await routed(sampleNotification("v4"))).id, (await routed(sampleNotification("v4"))).id];
    const page = await get(`/routed/repository?since_id=${first}`, "repository");
    expect([ids(page), page.json.since, page.json.since_id]).toEqual([[second], "", first]);
    expect(ids(await get("/routed/repository?since_id=0", "repository"))).toEqual([first, second]);
    expect((await get("/routed/repository?since=2026-01-01", "repository")).json.since_id).toBeNull();
  });

  test("a notification goes after three months, though v3 keeps it", async () => {
    const { routed, get, router, through } = routerFor("v4");
    const { id } = await routed(sampleNotification("v4"));
    router.clock({ set: "2026-06-05T12:00:00Z" });
    expect((await get(`/notification/${id}`, "repository")).status).toBe(200);
    router.clock({ advance: "1s" });
    expect((await get(`/notification/${id}`, "repository")).status).toBe(404);
    expect((await get("/routed/repository?since_id=0", "repository")).json.total).toBe(0);
    expect((await through("v3").get(`/notification/${id}`)).status).toBe(200);
  });

  test("a repository that wants them gets each PDF unpacked, whatever its name", async () => {
    const { routed, get } = routerFor("v4");
    const files = { 'Anhänge/50% "off" #1?.PDF': "%PDF-odd" };
    const { links } = await routed(samplePackage("v4", { affiliation: "Eastmere University", files }).body);
    const [rest, , odd] = links.filter(({ type, access }) => type === "unpackaged" && access === "special");
    expect(Object.keys(unzipSync((await get(rest.url, "other-repository")).bytes))).toEqual(["article.xml"]);
    const { text, headers } = await get(odd.url, "other-repository");
    expect([text, headers.get("content-type")]).toEqual(["%PDF-odd", "application/pdf"]);
    expect(headers.get("content-disposition")).toContain('filename="50_ _off_ #1?.PDF"');
  });

  test("the best licence is the open one that is in force", async () => {
    const open = (terms, start) => ({ url: `https://creativecommons.org/licenses/${terms}/4.0/`, start });
    const license_ref = [
      { url: "https://rights.example/" },
      open("by", "2027-01-01"),
      open("by-nc", "2025-06-01"),
      open("by-nd", "2025-01-01"),
    ];
    const { metadata } = await routerFor("v4").routed({ metadata: { license_ref } });
    expect(metadata.license_ref.map(({ best }) => best)).toEqual([false, false, true, false]);
  });

  test("a repeated DOI is delivered, with its differences", async () => {
    const { routed, get } = routerFor("v4");
    expect(await routed(sampleNotification("v4", { doi: "10.5555/Same" }))).not.toHaveProperty("dup_diffs");
    const repeat = sampleNotification("v4", { doi: "10.5555/sAME" });
    repeat.metadata.author.push({ name: { surname: "Berg" } });
    expect((await routed(repeat)).dup_diffs).toMatchObject([{ old_date: NOW, n_auth: 1, n_orcid: 0 }]);
    expect((await routed(repeat)).dup_diffs).toMatchObject([{ n_auth: 1 }, { n_auth: 0 }]);
    expect((await get("/routed/repository?since_id=0", "repository")).json.total).toBe(3);
  });
});
