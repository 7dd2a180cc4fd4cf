import fc from "fast-check";
import { expect, test } from "vitest";
import { sampleNotification, samplePackage } from "../../src/index.js";
import { NOW, routerFor } from "../support/router.js";
import { Model } from "./model.js";

const [SECOND, DAY] = [1000, 86_400_000];
const START = Date.parse(NOW);
const NAMES = ["University of Northwold", "Eastmere University", "Nowhere College"];
const iso = (time) => new Date(time).toISOString().replace(".000", "");

const api = fc.constantFrom("v1", "v3", "v4");
const pubrouterApi = fc.constantFrom("v3", "v4");
const repository = fc.constantFrom("repository", "other-repository");
const affiliation = fc.constantFrom(...NAMES);
const step = (kind, weight, members = {}) => ({
  weight,
  arbitrary: fc.record({ kind: fc.constant(kind), ...members }),
});
const steps = fc.array(
  fc.oneof(
    step("deposit", 8, { api, affiliation, asPackage: fc.constantFrom(false, false, false, true) }),
    step("depositList", 3, { api: pubrouterApi, affiliations: fc.array(fc.option(affiliation), { maxLength: 4 }) }),
    step("route", 4),
    step("moveClock", 6, { by: fc.constantFrom(SECOND, SECOND, -SECOND, DAY, -DAY, 50 * DAY, -50 * DAY, 95 * DAY) }),
    step("configure", 2, { api: pubrouterApi, repository, names: fc.subarray(NAMES) }),
    step("reset", 1),
    step("harvest", 3, { api }),
    step("readPage", 6, {
      api,
      repository: fc.option(repository, { nil: undefined }),
      from: fc.nat(),
      justAfter: fc.boolean(),
      byId: fc.boolean(),
      page: fc.constantFrom(1, 1, 2, 3),
      pageSize: fc.integer({ min: 1, max: 5 }),
    }),
  ),
  { maxLength: 50, size: "max" },
);

/** The seeded notifications as the control API lists them, which is not the way that the feeds find them. */
function seededIn(router) {
  const of = (service) =>
    router
      .notifications({ service })
      .items.toReversed()
      .map(({ id, title, analysed, repositories }) => ({ id, title, at: Date.parse(analysed), targets: repositories }));
  return { pubrouter: of("pubrouter"), deepgreen: of("deepgreen") };
}

/** Does each step to a router and to the model. */
function scenario(options) {
  const { router, through } = routerFor("v3", options);
  const seeded = seededIn(router);
  let [model, harvests, titles] = [new Model(options.routing, START, seeded), { v1: [], v3: [], v4: [] }, 0];
  const factsWith = (affiliation) => ({ affiliation, title: `Deposit ${++titles}` });

  async function read(api, repository, query) {
    const path = `/routed${repository ? `/${repository}` : ""}?${new URLSearchParams(query)}`;
    const { json } = await through(api).get(path, repository);
    const items = json.notifications.map(({ id, metadata, analysis_date }) => ({
      id: `${id}`,
      title: metadata.title ?? metadata.article.title,
      at: Date.parse(analysis_date),
    }));
    return { total: json.total, items };
  }

  const actions = {
    async deposit({ api, affiliation, asPackage }) {
      const facts = factsWith(affiliation);
      const id = await through(api).deposit(
        asPackage ? samplePackage(api, facts).body : sampleNotification(api, facts),
      );
      model.deposit(api, { ...facts, id: `${id}` });
    },
    async depositList({ api, affiliations }) {
      const all = affiliations.map((one) => one && factsWith(one));
      const list = all.map((facts, id) => ({ id, notification: facts ? sampleNotification(api, facts) : { bad: 1 } }));
      const { created_ids = [] } = (await through(api).post("/notification/list", "publisher", list)).json;
      const good = all.filter(Boolean);
      expect(created_ids).toHaveLength(good.length);
      for (const [index, facts] of good.entries()) model.deposit(api, { ...facts, id: `${created_ids[index]}` });
    },
    route: () => expect(router.route().routed).toBe(model.route(true)),
    moveClock({ by }) {
      model.now += by;
      router.clock(by > 0 ? { advance: `${by}ms` } : { set: iso(model.now) });
    },
    async configure({ api, repository, names }) {
      expect((await through(api).post("/config", repository, { name_variants: names })).status).toBe(204);
      model.names[repository] = names;
    },
    reset() {
      router.reset();
      [model, harvests] = [new Model(options.routing, START, seeded), { v1: [], v3: [], v4: [] }];
    },
    /** One request of a harvester that keeps its place: by id on v4, and elsewhere by page. Says how much was new. */
    async harvest({ api }) {
      const taken = harvests[api];
      const place =
        api === "v4" ? { since_id: taken.at(-1)?.id ?? 0 } : { since: "2000-01-01", page: (taken.length >> 1) + 1 };
      const { items } = await read(api, "repository", { ...place, pageSize: 2 });
      const fresh = api === "v4" ? items : items.slice(taken.length % 2);
      const expected =
        api === "v4" ? model.feed(api, "repository", place) : model.feed(api, "repository").slice(taken.length);
      expect(fresh).toEqual(expected.slice(0, api === "v4" ? 2 : 2 - (taken.length % 2)));
      taken.push(...fresh);
      return fresh.length;
    },
    async readPage({
      api,
      repository = api === "v4" ? "repository" : undefined,
      from,
      justAfter,
      byId,
      page,
      pageSize,
    }) {
      const all = model.feed(api, undefined);
      const { id = 0, at = START } = all[from % all.length] ?? {};
      const since = at + (justAfter ? SECOND : 0);
      const cursor = api === "v4" && byId ? { since_id: Number(id) } : { since };
      const expected = model.feed(api, repository, cursor);
      expect(
        await read(api, repository, { ...cursor, ...(cursor.since && { since: iso(since) }), page, pageSize }),
      ).toEqual({
        total: expected.length,
        items: expected.slice((page - 1) * pageSize, page * pageSize),
      });
    },
  };

  return async (steps) => {
    for (const step of [...steps, { kind: "route" }]) {
      await actions[step.kind](step);
      model.route();
      // Asking makes the router do what is due, so it is asked only now and then.
      if (step.kind === "readPage") expect(router.health().queued).toBe(model.queued);
    }
    for (const api of ["v1", "v3", "v4"]) {
      while (await actions.harvest({ api }));
      expect(new Set(harvests[api].map(({ id }) => id)).size).toBe(harvests[api].length);
      if (api !== "v4") expect(harvests[api]).toEqual(model.feed(api, "repository"));
    }
  };
}

test.each(["instant", "1s", "manual"])("any interleaving agrees with the model when routing is %s", async (routing) => {
  const data = fc.record({ count: fc.constantFrom(0, 7), seed: fc.integer({ min: 1, max: 9 }) });
  const property = fc.asyncProperty(data, steps, (options, steps) => scenario({ ...options, routing })(steps));
  await fc.assert(property, {
    seed: routing.length,
    unbiased: true,
    numRuns: 12 * Number(process.env.PROPERTY_EFFORT ?? 1),
  });
});
