import fc from "fast-check";
import { expect, test } from "vitest";
import { createRouter } from "../../src/index.js";
import { NOW, ORIGIN } from "../support/router.js";
import { expectToFitSpec } from "../support/spec.js";
import { serviceBehind } from "./model.js";
import { requestsTo } from "./spec-requests.js";

const EFFORT = Number(process.env.PROPERTY_EFFORT ?? 1);

const sender =
  (router, base) =>
  ({ method, path, headers, body }) =>
    router.fetch(ORIGIN + base + path, {
      method,
      headers,
      body: body === undefined ? undefined : Buffer.from(body, "latin1"),
    });

/** Sends generated requests, and reads back whatever they deposit through each API that shows it. Gives the statuses. */
async function exercise(api, asDeployed, check) {
  const router = createRouter({ count: 5, now: NOW, routing: "instant", asDeployed });
  const service = serviceBehind(api);
  const known = {
    id: router.notifications({ service }).items.map(({ id }) => id),
    repo_id: ["repository", "other-repository", "publisher"],
    file: ["SimpleZip", "SimpleZip.zip", "link-1", "link-9"],
    since: ["2020-01-01", NOW],
  };
  const statuses = new Set();
  async function send(through, request) {
    const response = await sender(router, `/api/${through}`)(request);
    await check(through, request, response);
    return response;
  }
  async function readBack(through, id) {
    const get = (path) => send(through, { method: "GET", path: `${path}?api_key=publisher-key` });
    const response = await get(`/notification/${id}`);
    const { links = [] } = response.ok ? await response.json() : {};
    const base = `${ORIGIN}/api/${through}`;
    for (const { url } of links) if (url?.startsWith(base)) await get(url.slice(base.length));
  }
  const property = fc.asyncProperty(requestsTo(api, known), async (request) => {
    statuses.add((await send(api, request)).status);
    const added = router.notifications({ service }).items.filter(({ id }) => !known.id.includes(id));
    for (const through of api === "v1" ? ["v1"] : ["v3", "v4"]) {
      for (const { id } of added) await readBack(through, id);
      const path = added.length > 0 ? `/routed/repository?since=2026-03-05&` : "/config?";
      if (request.method === "POST") await send(through, { method: "GET", path: `${path}api_key=repository-key` });
    }
    router.reset();
  });
  await fc.assert(property, { seed: EFFORT, numRuns: 200 * EFFORT });
  // Otherwise the requests would be too damaged, or too good, to show much.
  expect([...statuses]).toEqual(expect.arrayContaining([200, api === "v1" ? 202 : 201, 400, 401, 404]));
}

test.each(["v1", "v3", "v4"])("%s as documented gives any request an answer that its spec allows", (api) =>
  exercise(api, false, async (through, { method, path }, response) => {
    expect(response.status).toBeLessThan(500);
    await expectToFitSpec(through, method, path, response);
  }),
);

test.each(["v1", "v3", "v4"])("%s as deployed names the quirk behind every 5xx", (api) => {
  const { quirks } = createRouter({ asDeployed: true }).health();
  return exercise(api, true, async (_, { path }, response) => {
    if (response.status < 500) return;
    expect(quirks, `${path}: ${await response.clone().text()}`).toContain(response.headers.get("fakerouter-quirk"));
  });
});

test("the control API gives any request an answer that its spec allows", async () => {
  const router = createRouter({ count: 5, now: NOW });
  const send = sender(router, "/_fake");
  const statuses = new Set();
  const property = fc.asyncProperty(requestsTo("control", {}), awkwardCall(), async (request, call) => {
    router.clearFaults();
    await sender(router, "/api/v3")(call);
    const response = await send(request);
    statuses.add(response.status);
    expect(response.status).toBeLessThan(500);
    // Other origins' preflights are not invited.
    if (request.method === "OPTIONS") expect([404, 405]).toContain(response.status);
    else await expectToFitSpec("control", request.method, request.path, response);
  });
  await fc.assert(property, { seed: EFFORT, numRuns: 200 * EFFORT });
  expect([...statuses]).toEqual(expect.arrayContaining([200, 204, 400, 404]));
});

/** Something for the journal and the list of notifications to show. */
const awkwardCall = () => requestsTo("v3", {});
