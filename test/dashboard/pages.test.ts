import { build } from "esbuild";
import { describe, expect, test } from "vitest";
import { createRouter, sampleNotification, samplePackage } from "../../src/index.js";
import { listen } from "../../src/node.js";
import { NOW, ORIGIN, routerFor } from "../support/router.js";
import { HOSTILE, htmlAt, textAt } from "./support.js";
import { textOf } from "./text-of.js";

const listedIds = async (router, path) =>
  [...(await (await router.fetch(path)).text()).matchAll(/id="notification-(\w+)"/g)].map(([, id]) => id);

describe("the inbox", () => {
  test("filters by each state, and lists the newest first", async () => {
    const { router, deposit } = routerFor("v3");
    const expired = await deposit(samplePackage("v3").body);
    router.clock({ advance: "91d" });
    const routed = await deposit(sampleNotification("v3"));
    const unmatched = await deposit(sampleNotification("v3", { affiliation: "Nowhere College" }));
    router.route();
    const queued = await deposit(sampleNotification("v3"));
    expect(await listedIds(router, "/")).toEqual([queued, unmatched, routed, expired].map(String));
    for (const [status, id] of Object.entries({ expired, routed, unmatched, queued })) {
      expect(await listedIds(router, `/?status=${status}`)).toEqual([`${id}`]);
    }
  });

  test("has every notification on exactly one page", async () => {
    const router = createRouter({ count: 60, now: NOW });
    const pages = await Promise.all([1, 2, 3, 4].map((page) => listedIds(router, `/?page=${page}`)));
    expect(new Set(pages.flat()).size).toBe(router.health().notifications);
    expect(pages.flat()).toHaveLength(router.health().notifications);
    expect(await textAt(router, "/?page=4")).toContain("nothing this far back");
  });

  test("finds the oldest of a million by its id or DOI, and admits when a search was cut short", async () => {
    const { router, get } = routerFor("v3", { count: 1_000_000 });
    const [{ id, metadata }] = (await get("/routed?since=2000-01-01&pageSize=1")).json.notifications;
    const doi = metadata.article.identifier.find(({ type }) => type === "doi").id;
    expect(await listedIds(router, `/?q=${id}`)).toEqual([`${id}`]);
    expect(await listedIds(router, `/?q=${doi}`)).toContain(`${id}`);
    expect(await textAt(router, "/?status=expired")).toContain("only at the latest seeded notifications");
  });
});

describe.each([false, true])("a notification's page (as deployed: %s)", (asDeployed) => {
  test.each(["v1", "v3", "v4"])("shows the JSON that %s serves to each audience", async (api) => {
    const { router, get } = routerFor(api, { count: 30, asDeployed });
    const [item] = (await get("/routed/repository?since=2026-02-01", "repository")).json.notifications;
    const [{ publisher }] = router.notifications({ id: `${item.id}` }).items;
    const served = {
      feed: item,
      public: (await get(`/notification/${item.id}`)).json,
      sender: (await get(`/notification/${item.id}`, publisher)).json,
    };
    expect(served.sender).toHaveProperty("metadata");
    for (const [view, json] of Object.entries(served)) {
      const page = await router.fetch(`${ORIGIN}/notification?id=${item.id}&tab=json&api=${api}&view=${view}`);
      const shown = /<pre id="json".*?>(.*)<\/pre>/s.exec(await page.text())?.[1];
      expect(shown && JSON.parse(textOf(shown)), view).toEqual(json);
    }
  });

  test("logs no request or delivery, and trips no fault", async () => {
    const router = createRouter({ count: 8, now: NOW, asDeployed });
    router.addFault({ status: 503 });
    for (const { id, hasPackage } of router.notifications().items) {
      const views = ["sender", "public", "feed"].map((view) => `tab=json&view=${view}`);
      const paths = ["tab=overview", "tab=package", ...views].map((query) => `/notification?id=${id}&${query}`);
      for (const path of hasPackage ? [...paths, `/download?id=${id}`] : paths) {
        expect((await router.fetch(path)).status, path).toBe(200);
      }
    }
    expect([router.requests(), router.deliveries(), router.faults()[0].hits]).toEqual([[], [], 0]);
  });
});

test("a queued notification's JSON is shown as hidden from the public", async () => {
  const { router, deposit } = routerFor("v3");
  const id = await deposit(sampleNotification("v3"));
  expect(await textAt(router, `/notification?id=${id}&tab=json&view=public`)).toContain("404GET");
  expect(await textAt(router, `/notification?id=${id}&tab=json&view=feed`)).toContain("It is in no feed");
});

test("a package and its files download unchanged, and never as a page", async () => {
  const { router, deposit } = routerFor("v3");
  const html = "<script>alert(1)</script>";
  const { body, zip } = samplePackage("v3", { files: { "a&b ü.html": html } });
  const id = await deposit(body);
  expect(new Uint8Array(await (await router.fetch(`/download?id=${id}`)).arrayBuffer())).toEqual(zip);
  const file = await router.fetch(`/download?${new URLSearchParams({ id, file: "a&b ü.html" })}`);
  expect(await file.text()).toBe(html);
  expect(file.headers.get("content-type")).toBe("application/octet-stream");
  expect(file.headers.get("content-disposition")).toMatch(/^attachment;/);
});

test("the journal can be filtered, and shows accounts in place of keys", async () => {
  const { router, get } = routerFor("v3");
  await get("/routed/repository?since=2026-01-01", "repository");
  await get("/routed?since=whenever");
  const [refused, own] = [
    await textAt(router, "/requests?status=4xx"),
    await textAt(router, "/requests?account=repository"),
  ];
  expect(refused).toContain("since=whenever");
  expect(refused).not.toContain("/routed/repository");
  expect(own).toContain("api_key=<repository>");
  expect(own).not.toMatch(/whenever|repository-key/);
  expect(await textAt(router, "/requests?q=WHENEVER")).toContain("1–1 of 1");
});

test("a request shows its headers, its body or parts, and an error's answer, without keys", async () => {
  const { router, post, deposit } = routerFor("v3");
  await deposit(samplePackage("v3").body);
  const headers = { authorization: "Bearer s3cret", "x-trace": HOSTILE };
  const { json } = await post("/validate", "publisher", { colour: `${HOSTILE} publisher-key` }, headers);
  const html = await htmlAt(router, "/requests");
  const [refused, sent] = html.split('<tr id="request-').slice(1).map(textOf);
  for (const fact of [`x-trace: ${HOSTILE}`, '{"colour":', "Answer 400", JSON.stringify(json).slice(0, 40)]) {
    expect(refused).toContain(fact);
  }
  expect(sent).toMatch(/metadatametadata\.jsonapplication\/json\d+ Bcontentcontent\.zipapplication\/zip[\d.]+ kB/);
  expect(sent).not.toContain("Answer");
  expect(html).not.toMatch(/<img src=x|s3cret|publisher-key/);
});

test.each([
  [{ notification: 0, query: { page: 2 }, drop: true }, "any operation for notification 0 with page=2"],
  [{ body: { total: "many" }, headers: { Age: "9" } }, 'answer 200 with {"total":"many"}, set Age: 9'],
  [{ body: "", status: 503 }, 'answer 503 with ""'],
  [{ redirect: 3, status: 308 }, "redirect 3 times with 308"],
])("the fault %j is listed in words", async (fault, words) => {
  const router = createRouter({ count: 0 });
  router.addFault(fault);
  expect(await textAt(router, "/controls")).toContain(words);
});

test.each([
  [{}, "api=v1", "v1.json"],
  [{}, "api=v1&spec=deployed", "v1.deployed.json"],
  [{ asDeployed: true }, "", "v3.deployed.json"],
  [{ asDeployed: true }, "api=v4&spec=documented", "v4.json"],
  [{ asDeployed: true }, "api=control&spec=deployed", "control.json"],
  [{ asDeployed: true, quirks: { "licence-required": false } }, "api=v1", "v1.deployed.json"],
  [{ quirks: { "licence-required": true } }, "api=v1", "v1.json"],
])("with %j, /docs?%s opens %s", async (options, query, file) => {
  expect(await htmlAt(createRouter({ count: 0, ...options }), `/docs?${query}`)).toContain(`data-spec="docs/${file}"`);
});

test.each([
  ["/?status=lost", 400, "one of queued, routed, unmatched, expired"],
  ["/?page=0", 400, "at least 1"],
  ["/notification?id=7", 404, 'no notification "7"'],
  ["/notification?id=100001&tab=json&api=v1", 400, "one of v3, v4"],
  ["/download?id=100001&file=nothing.pdf", 404, 'no file "nothing.pdf"'],
  ["/assets/nothing.js", 404, "no such file"],
  ["/routed", 404, "the APIs are under /api"],
])("%s is refused with the reason", async (path, status, reason) => {
  const response = await createRouter({ count: 1 }).fetch(path);
  expect(response.status).toBe(status);
  expect(textOf(await response.text())).toContain(reason);
});

test("pages forbid inline code and other origins, and other origins cannot read them", async () => {
  const router = createRouter({ count: 0 });
  const policy = (await router.fetch("/")).headers.get("content-security-policy");
  expect(policy).toMatch(/default-src 'none'.*script-src 'self';.*frame-ancestors 'none'/);
  expect(policy).not.toMatch(/unsafe|\*|http/);
  expect((await router.fetch("/accounts", { headers: { origin: "https://other.example" } })).status).toBe(403);
});

test("a listening router serves its specs with its own address, and Swagger UI's licence", async () => {
  const server = await listen(createRouter({ count: 0 }));
  const apis = ["v1", "v3", "v4"].flatMap((api) => [api, `${api}.deployed`].map((name) => [name, `/api/${api}`]));
  try {
    for (const [name, path] of [...apis, ["control", "/_fake"]]) {
      const { servers } = await (await fetch(`${server.url}/docs/${name}.json`)).json();
      expect(servers.map(({ url }) => url)).toEqual([server.url + path]);
    }
    expect(await (await fetch(`${server.url}/docs/LICENSE`)).text()).toContain("Apache License");
  } finally {
    await server.close();
  }
});

test("Swagger UI is in the Node adapter's bundle alone", async () => {
  async function hasSwagger(entry) {
    const options = { bundle: true, write: false, metafile: true, format: "esm", packages: "external" } as const;
    const { metafile } = await build({ ...options, entryPoints: [`src/${entry}.ts`] });
    return Object.keys(metafile.inputs).some((path) => path.includes("docs-assets"));
  }
  expect(await Promise.all(["index", "msw", "node"].map(hasSwagger))).toEqual([false, false, true]);
});
