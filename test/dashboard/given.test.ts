import { describe, expect, test } from "vitest";
import { createRouter, sampleOutgoing, samplePackage } from "../../src/index.js";
import { HOSTILE, htmlAt, textAt } from "./support.js";
import { textOf } from "./text-of.js";

const linksIn = (html, page) =>
  [...html.matchAll(new RegExp(`href="\\.(/${page}\\?[^"]*)"`, "g"))].map(([, path]) => textOf(path));
const bytesAt = async (router, path) => new Uint8Array(await (await router.fetch(path)).arrayBuffer());

describe.each([false, true])("a notification that was put straight into feeds (as deployed: %s)", (asDeployed) => {
  test.each([
    ["v1", {}],
    ["v3", { id: `a/b?${HOSTILE}`, analysis_date: 7, metadata: { article: { title: [1] }, author: "me" }, links: 3 }],
    ["v4", sampleOutgoing("v4", { title: HOSTILE })],
  ])("into %s has no sender, and shows the JSON that is served", async (api, json) => {
    const router = createRouter({ count: 0, asDeployed });
    router.addNotifications(api, json);
    expect(await textAt(router, "/")).toContain(`put into ${api}'s feeds`);
    const [page] = linksIn(await htmlAt(router, "/"), "notification");
    for (const tab of ["overview", "json", "package"]) {
      const response = await router.fetch(`${page}&tab=${tab}`);
      expect(response.status).toBe(200);
      expect(await response.text()).not.toMatch(/<img src=x|Sender|its sender|Expires|undefined|Invalid|badge bad/);
    }
    const [, url, shown] = /<code>GET (.*?)<\/code>.*<pre id="json".*?>(.*)<\/pre>/s.exec(
      await htmlAt(router, `${page}&tab=json`),
    );
    expect(JSON.parse(textOf(shown))).toEqual(await (await router.fetch(textOf(url))).json());
  });

  test("has the user's package, or one that is said to be made up", async () => {
    const router = createRouter({ count: 0, asDeployed });
    const { zip } = samplePackage("v1", { files: { "data.csv": "depth\n" } });
    router.addNotifications("v1", sampleOutgoing("v1", { id: "own" }), { zip });
    router.addNotifications("v1", sampleOutgoing("v1", { id: "bare" }));
    expect(await bytesAt(router, "/download?id=own")).toEqual(zip);
    expect(await htmlAt(router, "/download?id=own&file=data.csv")).toBe("depth\n");
    expect(await textAt(router, "/notification?id=bare&tab=package")).toContain("Made up");
    const served = await bytesAt(router, "/api/v1/notification/bare/content?api_key=repository-key");
    expect(await bytesAt(router, "/download?id=bare")).toEqual(served);
    expect(await textAt(router, "/notification?id=bare")).toContain("repository downloaded the package");
  });
});

test("two services' notifications with one id each have their own page and package", async () => {
  const router = createRouter({ count: 0 });
  const zips = { v1: samplePackage("v1", { title: "One" }).zip, v3: samplePackage("v3", { title: "Three" }).zip };
  for (const [api, zip] of Object.entries(zips)) {
    router.addNotifications(api, sampleOutgoing(api, { id: "7", title: `For ${api}` }), { zip });
  }
  await router.fetch("/api/v3/notification/7/content?api_key=repository-key");
  const seen = {};
  for (const page of linksIn(await htmlAt(router, "/"), "notification")) {
    const text = await textAt(router, page);
    const [download] = linksIn(await htmlAt(router, `${page}&tab=package`), "download");
    seen[/For (v\d)/.exec(text)[1]] = [await bytesAt(router, download), text.includes("repository downloaded")];
  }
  expect(seen).toEqual({ v1: [zips.v1, false], v3: [zips.v3, true] });
});
