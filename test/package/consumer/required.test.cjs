// A user's test, run by Jest with no settings.
const { createRouter, sampleFeed, samplePackage } = require("fakerouter");
const { createClient } = require("fakerouter/client");
const { runConformance } = require("fakerouter/conformance");
const { listen } = require("fakerouter/node");
const { expect, test } = require("@jest/globals");

test.each([false, true])("a package goes in and comes out, as deployed: %s", async (asDeployed) => {
  const router = createRouter({ count: 0, routing: "instant", asDeployed });
  const { body, zip } = samplePackage("v1");
  const deposit = await router.fetch("/api/v1/notification?api_key=publisher-key", { method: "POST", body });
  expect(deposit.status).toBe(202);
  const client = createClient({
    api: "v1",
    baseUrl: "http://router.example/api/v1",
    apiKey: "repository-key",
    fetch: router.fetch,
  });
  const { value } = await client.harvest().next();
  expect(await client.download(value)).toEqual(zip);
  router.addNotifications("v1", sampleFeed("v1", 2));
  expect(router.health().notifications).toBe(3);
});

test("the server, its pages and the suite work", async () => {
  const server = await listen(createRouter({ count: 30, routing: "instant" }));
  const keys = { publisherKey: "publisher-key", repositoryKey: "repository-key", repositoryId: "repository" };
  const { ok } = await runConformance({ baseUrl: `${server.url}/api/v4`, ...keys, download: true });
  const statuses = await Promise.all(
    ["/", "/_fake/health"].map(async (path) => (await fetch(server.url + path)).status),
  );
  await server.close();
  expect([ok, ...statuses]).toEqual([true, 200, 200]);
}, 60_000);

test("the handlers are made, with a release of MSW that Jest can load", () => {
  expect(require("fakerouter/msw").createHandlers(createRouter()).length).toBeGreaterThan(2);
});
