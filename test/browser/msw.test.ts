import { readFileSync } from "node:fs";
import { createServer, type Server } from "node:http";
import { createRequire } from "node:module";
import { build } from "esbuild";
import { strFromU8, unzipSync } from "fflate";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { launchChromium } from "./chromium.js";

let site: Server;
let browser: Browser;
let page: Page;

async function bundledSite() {
  const { outputFiles } = await build({
    entryPoints: ["test/browser/msw-page.js"],
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "browser",
    outdir: "/",
    write: false,
  });
  const scripts = new Map(outputFiles.map(({ path, contents }) => [path, contents]));
  scripts.set(
    "/mockServiceWorker.js",
    readFileSync(createRequire(import.meta.url).resolve("msw/mockServiceWorker.js")),
  );
  return createServer(({ url }, response) => {
    response.setHeader("content-type", scripts.has(url) ? "text/javascript" : "text/html");
    response.end(
      scripts.get(url) ?? '<link rel="icon" href="data:,"><script type="module" src="/msw-page.js"></script>',
    );
  });
}

beforeAll(async () => {
  [site, browser] = await Promise.all([bundledSite(), launchChromium()]);
  await new Promise((resolve) => site.listen(0, "127.0.0.1", resolve));
  page = await browser.newPage();
  await page.goto(`http://127.0.0.1:${site.address().port}/`);
});

afterAll(async () => {
  await browser?.close();
  site?.close();
});

describe.each([
  { api: "v3", base: "https://router.example/api/v3" },
  { api: "v4", base: "/behind/a/proxy" },
  { api: "v1", base: "https://gateway.example/deepgreen/api/v1" },
])("setupWorker with $api at $base", ({ api, base }) => {
  const target = { api, base, feed: `${base}/routed/repository?since=2000-01-01&api_key=repository-key` };

  test("a package is deposited, routed and harvested inside the page", async () => {
    const result = await page.evaluate(async ({ api, base, feed }) => {
      const router = await mount({ [api]: base }, { count: 0 });
      const { body, zip } = samplePackage(api, { title: "Tides in a tab" });
      await fetch(`${base}/notification?api_key=publisher-key`, { method: "POST", body });
      const [{ metadata, links }] = (await (await fetch(feed)).json()).notifications;
      const download = async ({ url }) => [
        ...new Uint8Array(await (await fetch(`${url}?api_key=repository-key`)).arrayBuffer()),
      ];
      const original = await download(links[0]);
      const simpleZip = await download(links.find(({ packaging }) => packaging?.endsWith("SimpleZip")));
      const head = await fetch(`${links[0].url}?api_key=repository-key`, { method: "HEAD" });
      const { deliveries } = await createCollections(router);
      return {
        title: metadata.article?.title ?? metadata.title,
        sent: [...zip],
        original,
        simpleZip,
        length: head.headers.get("content-length"),
        deliveries: deliveries.findMany((q) => q.where({ repository: "repository" })).length,
      };
    }, target);
    expect(result).toMatchObject({ title: "Tides in a tab", length: `${result.sent.length}`, deliveries: 2 });
    expect(result.original).toEqual(result.sent);
    expect(strFromU8(unzipSync(Uint8Array.from(result.simpleZip))["article.xml"])).toContain("Tides in a tab");
  });

  test("seeded packages and publishers' pages are made there", async () => {
    const starts = await page.evaluate(async ({ api, base, feed }) => {
      await mount({ [api]: base }, { count: 60 });
      const links = (await (await fetch(feed)).json()).notifications.flatMap(({ links = [] }) => links);
      const start = async (type) => {
        const { url } = links.findLast((link) => link.type === type && link.format !== "application/xml");
        return (await (await fetch(`${url}?api_key=repository-key`)).text()).slice(0, 2);
      };
      return Promise.all(["package", "splash", "fulltext"].map(start));
    }, target);
    expect(starts).toEqual(["PK", "<!", "%P"]);
  });

  test("faults reach the page as a network would bring them", async () => {
    const outcomes = await page.evaluate(async ({ api, base, feed }) => {
      const router = await mount({ [api]: base }, { count: 10 });
      const outcomes = [];
      for (const fault of [{ drop: true }, { truncate: true }, { delay: "10m" }, { delay: "5ms", status: 503 }]) {
        router.addFault({ ...fault, times: 1 });
        const controller = new AbortController();
        const outcome = fetch(feed, { signal: controller.signal }).then(
          (response) =>
            response.text().then(
              () => response.status,
              () => `${response.status}, cut short`,
            ),
          (error) => error.name,
        );
        while (router.faults().length > 0) await new Promise((resolve) => setTimeout(resolve, 5));
        if (fault.delay === "10m") controller.abort();
        outcomes.push(await outcome);
      }
      return outcomes;
    }, target);
    expect(outcomes).toEqual(["TypeError", "200, cut short", "AbortError", 503]);
  });
});
