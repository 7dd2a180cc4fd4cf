// MSW 2 patches the module's object, which a named import would go round.
import https from "node:https";
import { setupServer } from "msw/node";
import { afterAll, afterEach, beforeAll, describe, expect, test, vi } from "vitest";
import { createRouter, sampleNotification, samplePackage } from "../../src/index.js";
import { createHandlers } from "../../src/msw.js";

const server = setupServer();
// The first is the option's name in MSW 2, and the second in MSW 3.
beforeAll(() => server.listen({ onUnhandledRequest: "error", onUnhandledFrame: "error" }));
afterEach(() => server.resetHandlers());
afterAll(() => server.close());

const bytesOf = async (response) => new Uint8Array(await response.arrayBuffer());

/** As clients such as axios and got make a request. */
function throughNodeHttps(url, { body, ...options } = {}) {
  return new Promise((resolve, reject) => {
    const read = (response) =>
      response
        .toArray()
        .then((chunks) => resolve({ status: response.statusCode, body: Buffer.concat(chunks) }), reject);
    https.request(url, options, read).on("error", reject).end(body);
  });
}

describe.each([
  { api: "v3", base: "https://router.example/api/v3", site: "https://router.example" },
  {
    api: "v4",
    base: "https://gateway.example:8443/a:b/$&(c)*/api/v4",
    site: "https://gateway.example:8443/a:b/$&(c)*",
  },
  { api: "v1", base: "https://gateway.example/deepgreen", site: "https://gateway.example/deepgreen" },
])("$api at $base", ({ api, base, site }) => {
  const feed = `${base}/routed/repository?since=2000-01-01&api_key=repository-key`;
  const depositUrl = `${base}/notification?api_key=publisher-key`;

  function start(options) {
    const router = createRouter({ count: 0, routing: "instant", ...options });
    server.use(...createHandlers(router, { baseUrls: { [api]: base } }));
    return router;
  }

  async function packageUrl() {
    const { notifications } = await (await fetch(feed)).json();
    return `${notifications[0].links.find(({ type }) => type === "package").url}?api_key=repository-key`;
  }

  async function depositPackage() {
    const files = { "every-byte.bin": Uint8Array.from({ length: 256 }, (_, byte) => byte) };
    const { body, zip } = samplePackage(api, { files });
    const response = await fetch(depositUrl, { method: "POST", body });
    return { response, zip };
  }

  test("a package comes back byte for byte, through links under the base URL", async () => {
    start();
    const { response, zip } = await depositPackage();
    const { id, location } = await response.json();
    expect(location).toBe(`${base}/notification/${id}`);
    const url = await packageUrl();
    expect(url).toBe(`${location}/content?api_key=repository-key`);
    expect(await bytesOf(await fetch(url))).toEqual(zip);
  });

  test("node:https can deposit and download too", async () => {
    start();
    const { body, zip } = samplePackage(api);
    const form = new Response(body);
    const headers = Object.fromEntries(form.headers);
    await throughNodeHttps(depositUrl, { method: "POST", headers, body: await bytesOf(form) });
    expect(new Uint8Array((await throughNodeHttps(await packageUrl())).body)).toEqual(zip);
  });

  test.each([false, true])("seeded links stay on the site (as deployed: %s)", async (asDeployed) => {
    start({ count: 60, asDeployed });
    const response = await fetch(feed);
    const bytes = await bytesOf(response);
    expect(response.headers.get("content-length")).toBe(`${bytes.length}`);
    const { notifications } = JSON.parse(new TextDecoder().decode(bytes));
    const urls = notifications.flatMap(({ links = [] }) => links.map(({ url }) => url));
    expect(urls.length).toBeGreaterThan(0);
    expect(urls.filter((url) => !url.startsWith(`${site}/`))).toEqual([]);
  });

  test("publishers' pages and PDFs are served, through a redirect where the API has one", async () => {
    start({ count: 60 });
    const { notifications } = await (await fetch(feed)).json();
    const links = notifications.flatMap(({ links = [] }) => links);
    const follow = async (type) => (await fetch(links.find((link) => link.type === type).url)).text();
    expect(await follow("splash")).toMatch(/^<!doctype html>/);
    expect(await follow("fulltext")).toMatch(/^%PDF-/);
  });

  test("a publisher's own link is not rewritten", async () => {
    start();
    const url = `${new URL(base).origin}/api/${api}/elsewhere`;
    const body = JSON.stringify(sampleNotification(api, { links: [{ type: "splash", format: "text/html", url }] }));
    await fetch(depositUrl, { method: "POST", body, headers: { "content-type": "application/json" } });
    const [{ links }] = (await (await fetch(feed)).json()).notifications;
    const proxied = api === "v1" && (await fetch(links[0].url, { redirect: "manual" }));
    expect(proxied ? proxied.headers.get("location") : links[0].url).toBe(url);
  });

  test("HEAD has no body, and no length but the right one", async () => {
    const router = start();
    const { zip } = await depositPackage();
    const download = await fetch(await packageUrl(), { method: "HEAD" });
    expect([download.headers.get("content-length"), await download.text()]).toEqual([`${zip.length}`, ""]);
    expect(router.deliveries()).toEqual([]);
    const page = await fetch(feed, { method: "HEAD" });
    expect([page.status, await page.text()]).toEqual([200, ""]);
    expect([null, `${(await bytesOf(await fetch(feed))).length}`]).toContain(page.headers.get("content-length"));
  });

  test("a dropped connection is a network error", async () => {
    start().addFault({ drop: true, times: 2 });
    await expect(fetch(feed)).rejects.toThrow(TypeError);
    await expect(throughNodeHttps(feed)).rejects.toThrow();
    expect((await fetch(feed)).status).toBe(200);
  });

  test("a truncated page or package starts well and then fails", async () => {
    const router = start();
    await depositPackage();
    const urls = [feed, await packageUrl()];
    router.addFault({ truncate: true });
    for (const url of urls) {
      const response = await fetch(url);
      expect(response.status).toBe(200);
      await expect(response.arrayBuffer()).rejects.toThrow();
      await expect(throughNodeHttps(url)).rejects.toThrow();
    }
  });

  test("a delayed answer comes after a later one, and can be given up on quietly", async () => {
    const router = start();
    const logs = [vi.spyOn(console, "error"), vi.spyOn(console, "warn")];
    router.addFault({ delay: "10m", times: 1 });
    const controller = new AbortController();
    const delayed = fetch(feed, { signal: controller.signal });
    await vi.waitUntil(() => router.faults().length === 0, { timeout: 30_000 });
    expect((await fetch(feed)).status).toBe(200);
    controller.abort();
    await expect(delayed).rejects.toMatchObject({ name: "AbortError" });
    router.addFault({ delay: "5ms", status: 429, retryAfter: 7 });
    expect((await fetch(feed)).headers.get("retry-after")).toBe("7");
    expect(logs.flatMap((log) => log.mock.calls)).toEqual([]);
  });
});
