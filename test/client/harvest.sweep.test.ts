import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { clientOf, collect, EVERY_ROUTER, routerWith } from "./support.js";

describe.each(EVERY_ROUTER)("$api, as deployed: $asDeployed", ({ api, asDeployed }) => {
  const service = api === "v1" ? "deepgreen" : "pubrouter";
  const forgets = api === "v4" || (api === "v3" && asDeployed);

  test("nothing is missed or repeated, whatever happens between pages", async () => {
    const between = fc.record({ arrivals: fc.nat(4), days: fc.constantFrom(0, 0, 1, 9, 40), excess: fc.nat(150) });
    const histories = fc.record({
      seed: fc.nat(1000),
      count: fc.integer({ min: 400, max: 600 }),
      newest: fc.option(fc.integer({ min: 1, max: 160 })),
      events: fc.array(between, { minLength: 1, maxLength: 4 }),
    });
    const property = fc.asyncProperty(histories, async ({ seed, count, newest, events }) => {
      const router = routerWith({ asDeployed, seed, count });
      // The control API, not the feed, says what there is.
      const routed = () =>
        router.notifications({ service, repository: "repository", pageSize: 10_000 }).items.reverse();
      const before = routed();
      const since = newest === null ? "1970-01-01" : before.at(-newest).analysed;
      const isKept = async ({ id }) => (await router.fetch(`/api/${api}/notification/${id}?api_key=repository-key`)).ok;
      const oldest = before.find(({ analysed }) => analysed >= since);
      const wasKept = await isKept(oldest);
      const pending = [...events];
      const fetch = async (request) => {
        const page = await (await router.fetch(request)).json();
        const { arrivals = 0, days = 0, excess = 0 } = pending.shift() ?? {};
        router.clock({ advance: `${days}d` });
        // The clock is frozen, so these share one second.
        if (arrivals) await router.generate({ service, count: arrivals });
        return Response.json({ ...page, total: page.total + excess });
      };

      const harvested = await collect(clientOf(api, fetch).harvest({ repository: "repository", since }));

      const ids = harvested.map(({ id }) => `${id}`);
      const wanted = routed().filter(({ analysed }) => analysed >= since);
      expect(ids).toEqual(wanted.map(({ id }) => id).filter((id) => ids.includes(id)));
      if (wasKept) expect(ids[0]).toBe(oldest.id);
      for (const missed of wanted.filter(({ id }) => !ids.includes(id))) {
        const cameLater = !before.some(({ id }) => id === missed.id);
        if (cameLater) expect(missed.analysed >= (harvested.at(-1)?.analysis_date ?? "")).toBe(true);
        else expect(forgets && !(await isKept(missed)), `${missed.id} was missed`).toBe(true);
      }
    });
    await fc.assert(property, { seed: 5, numRuns: 4, unbiased: true });
  });
});
