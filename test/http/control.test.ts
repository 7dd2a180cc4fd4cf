import { describe, expect, test } from "vitest";
import { sampleNotification, samplePackage } from "../../src/index.js";
import { NOW, ORIGIN, routerFor } from "../support/router.js";
import { controlAt } from "./servers.js";

function setUp(options = {}) {
  const client = routerFor("v3", options);
  const control = controlAt(ORIGIN, client.router.fetch);
  const read = async (path) => (await control("GET", path)).json;
  /** The status of a request that a fault may answer, so it is not held against the API's spec. */
  const statusOf = async (path, init?) => (await client.router.fetch(`/api${path}`, init)).status;
  return { ...client, control, read, statusOf };
}

const FEED = "/v3/routed?since=2020-01-01";

describe("the routes", () => {
  test("follow a deposit from the queue to its delivery and expiry", async () => {
    const { control, read, deposit, get } = setUp();
    const id = `${await deposit(samplePackage("v3", { title: "On Tidés" }).body)}`;
    const stray = `${await deposit(sampleNotification("v3", { metadata: { author: undefined, funding: undefined } }))}`;
    const idsOf = async (query) => (await read(`/notifications?${query}`)).items.map((item) => item.id);
    expect(await read("/health")).toMatchObject({ now: NOW, frozen: true, notifications: 2, queued: 2 });
    expect(await idsOf("status=queued")).toEqual([stray, id]);

    expect((await control("POST", "/route")).json).toEqual({ routed: 2 });
    for (const query of ["status=routed", "repository=repository", "q=TIDES+on", `id=${id}`, "pageSize=1&page=2"]) {
      expect(await idsOf(query), query).toEqual([id]);
    }
    expect(await idsOf("status=unmatched")).toEqual([stray]);
    expect(await idsOf("service=deepgreen")).toEqual([]);

    for (const account of ["publisher", "repository"]) await get(`/notification/${id}/content`, account);
    expect((await read("/deliveries")).items).toEqual([
      { notification: id, repository: "repository", api: "v3", time: NOW },
    ]);
    expect((await read("/deliveries?repository=other-repository")).total).toBe(0);

    expect((await control("POST", "/clock", { advance: "91d" })).json).toEqual({ now: "2026-06-04T12:00:00Z" });
    expect(await idsOf("status=expired")).toEqual([id]);
  });

  test("reset undoes everything", async () => {
    const { control, read, post, get } = setUp({ count: 4 });
    const state = () =>
      Promise.all(
        ["health", "accounts", "notifications", "deliveries", "requests", "faults"].map((name) => read(`/${name}`)),
      );
    const seeded = await state();
    const { ids } = (await control("POST", "/generate", { count: 5, service: "pubrouter" })).json;
    expect(new Set(ids).size).toBe(5);
    for (const id of ids) await get(`/notification/${id}/content`, "repository");
    await post("/config", "repository", { grants: ["NG/1"] });
    await control("POST", "/clock", { set: "2030-01-01" });
    await control("POST", "/faults", { status: 500 });
    for (const [index, part] of (await state()).entries()) expect(part).not.toEqual(seeded[index]);
    await control("POST", "/reset");
    expect(await state()).toEqual(seeded);
  });

  test.each([
    ["POST", "/clock", {}, "Give one of"],
    ["POST", "/clock", { advance: "soon" }, "not a duration"],
    ["POST", "/clock", { advance: "9999999d" }, "year 9999"],
    ["POST", "/generate", { count: 0 }, "at least 1"],
    ["POST", "/faults", { times: 1 }, "does nothing"],
    ["POST", "/faults", { status: 500, drop: true }, "only one of"],
    ["POST", "/faults", { status: 500, delay: "" }, "not a duration"],
    ["POST", "/faults", { status: 500, account: "nobody" }, "no account"],
    ["POST", "/faults", { corruptZip: true, operation: "listRouted" }, "never strike"],
    ["DELETE", "/faults?ids=1", undefined, "This route takes id."],
    ["GET", "/requests?acount=admin", undefined, '"acount"'],
    ["GET", "/notifications?page=0", undefined, "at least 1"],
  ])("%s %s refuses %j, saying why", async (method, path, body, why) => {
    expect(await setUp().control(method, path, body)).toEqual({
      status: 400,
      json: { error: expect.stringContaining(why) },
    });
  });

  test("the library refuses a page that cannot exist too", () => {
    expect(() => setUp().router.notifications({ page: 0 })).toThrow("at least 1");
  });
});

describe("a fault", () => {
  test("strikes only its operation, API and account", async () => {
    const { control, statusOf } = setUp();
    await control("POST", "/faults", { operation: "getConfig", api: "v3", account: "repository", status: 418 });
    expect(await statusOf("/v3/config?api_key=repository-key")).toBe(418);
    expect(await statusOf("/v4/config?api_key=repository-key")).toBe(200);
    expect(await statusOf("/v3/config?api_key=other-repository-key")).toBe(200);
    expect(await statusOf("/v3/config")).toBe(401);
    expect(await statusOf(`${FEED}&api_key=repository-key`)).toBe(200);
  });

  test("lets some through, strikes some and goes, and the first that fits is used", async () => {
    const { control, read, statusOf } = setUp();
    await control("POST", "/faults", { status: 503, skip: 1, times: 2 });
    const { id } = (await control("POST", "/faults", { status: 429 })).json;
    const statuses = [];
    while (statuses.length < 4) statuses.push(await statusOf(FEED));
    expect(statuses).toEqual([429, 503, 503, 429]);
    expect((await read("/faults")).items).toEqual([{ id, hits: 2, status: 429 }]);
    await control("DELETE", `/faults?id=${id}`);
    expect(await statusOf(FEED)).toBe(200);
  });

  test("strikes its share of requests, and the seed decides which", async () => {
    const pattern = async (seed) => {
      const { router, statusOf } = setUp({ seed });
      router.addFault({ status: 500, probability: 0.25 });
      return Promise.all(Array.from({ length: 400 }, () => statusOf(FEED)));
    };
    const first = await pattern(1);
    // Three standard deviations either side of 100.
    expect(Math.abs(first.filter((status) => status === 500).length - 100)).toBeLessThan(26);
    expect(await pattern(1)).toEqual(first);
    expect(await pattern(2)).not.toEqual(first);
  });

  test("that truncates the answer to a deposit keeps the deposit", async () => {
    const { router } = setUp();
    router.addFault({ truncate: true });
    const response = await router.fetch("/api/v3/notification?api_key=publisher-key", {
      method: "POST",
      body: samplePackage("v3").body,
    });
    await expect(response.text()).rejects.toThrow("terminated");
    expect(router.health().queued).toBe(1);
  });
});

describe("the journal", () => {
  test("keeps the latest journal_entries requests, oldest first", async () => {
    const { read, get } = setUp({ config: { limits: { journal_entries: 3 } } });
    for (let page = 1; page <= 7; page++) {
      await get(`/routed?since=2020-01-01&page=${page}`);
      const latest = [page - 2, page - 1, page].filter((id) => id > 0);
      expect((await read("/requests")).items.map(({ id, query }) => [id, query.page])).toEqual(
        latest.map((id) => [id, `${id}`]),
      );
    }
  });

  test("gives what an HTML error page said, as plain text", async () => {
    const { router, statusOf } = setUp({ asDeployed: true });
    await statusOf("/v9/routed");
    await statusOf("/v1/config/repository?api_key=repository-key");
    expect(router.requests()).toMatchObject([
      { status: 404, error: expect.stringMatching(/^There is no such path/) },
      { status: 401, error: "Only an admin may name a repository." },
    ]);
  });

  test("can be filtered", async () => {
    const { read, router, statusOf } = setUp();
    await statusOf(FEED);
    await statusOf("/v1/validate?api_key=publisher-key", { method: "POST" });
    router.addFault({ status: 503 });
    await statusOf("/v4/config?api_key=repository-key");
    const expected = {
      "api=v1": [2],
      "operation=listRouted": [1],
      "account=repository": [3],
      "method=GET&status=200": [1],
      "after=1": [2, 3],
    };
    for (const [query, ids] of Object.entries(expected)) {
      expect(
        (await read(`/requests?${query}`)).items.map(({ id }) => id),
        query,
      ).toEqual(ids);
    }
    expect((await read("/requests")).items.slice(1)).toMatchObject([
      { status: 400, error: expect.stringContaining("Content-Type"), query: { api_key: "<publisher>" } },
      { status: 503, fault: 1, path: "/api/v4/config" },
    ]);
  });

  test.each(["s3cret-of-mine", "s3cret/of+mine==", "s3cret é?&"])(
    "never shows the key %s, wherever it was put",
    async (key) => {
      const { read, statusOf } = setUp({ config: { accounts: [{ id: "mine", role: "admin", key }], licences: [] } });
      const sent = encodeURIComponent(key);
      const targets = [
        `/v3/routed?api_key=${sent}`,
        `/v3/routed?API_KEY=${sent}`,
        `/v3/routed?since=${sent}`,
        `/v3/routed?since=2020-01-01?api_key=${sent}`,
        `/v3/routed?auth=Bearer:${sent},x`,
        `/v3/routed?${sent}`,
        `/v3/routed&api_key=${sent}`,
        `/v3/routed/${sent}.json`,
        `/v3/routed?api_key=${sent}-mistyped`,
      ];
      for (const target of targets) await statusOf(target);
      const { items } = await read("/requests");
      expect(items).toHaveLength(targets.length);
      expect(JSON.stringify(items)).not.toMatch(/s3cret|of.mine/);
      expect(items[0]).toMatchObject({ account: "mine", query: { api_key: "<mine>" } });
    },
  );
});
