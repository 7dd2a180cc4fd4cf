// The fake as deployed, fed and routed all the while that it is checked.
import { describe, expect, test } from "vitest";
import { dialects } from "../../conformance/dialect.js";
import { sampleNotification, samplePackage } from "../../src/samples/index.js";
import { apis, check, fake, origin } from "./target.js";

const runs = 20;

/** Numbers in [0, 1) that are the same for a seed. */
const random = (seed) => () => {
  seed = (Math.imul(seed, 1_664_525) + 1_013_904_223) >>> 0;
  return seed / 2 ** 32;
};

/** Other publishers' deposits and routing passes come between requests, and between a page's count and its list. */
function busy(router, api, chance) {
  const route = () => router.fetch("/_fake/route", { method: "POST" });
  const { body } = samplePackage(api);
  const deposit = () =>
    router.fetch(`${origin}/api/${api}/notification?api_key=other-publisher-key`, {
      method: "POST",
      // DeepGreen routes only packages, and Publications Router only new DOIs.
      ...(api === "v1"
        ? { body }
        : { body: JSON.stringify(sampleNotification(api)), headers: { "content-type": "application/json" } }),
    });
  return async (url, init) => {
    const isFeed = url.includes("/routed") && init.method === "GET";
    if (chance() < (isFeed ? 0.15 : 0.01)) await deposit();
    if (chance() < (isFeed ? 0.7 : 0.03)) await route();
    const response = await router.fetch(url, init);
    if (!isFeed || response.status !== 200 || chance() > 0.1) return response;
    await deposit();
    await route();
    const [earlier, later] = [await response.json(), await (await router.fetch(url, init)).json()];
    return Response.json(chance() < 0.5 ? { ...earlier, total: later.total } : { ...later, total: earlier.total });
  };
}

describe.each(apis)("on %s", (api) => {
  test(`${runs} runs against a busy router agree with one against a quiet one`, { timeout: 900_000 }, async () => {
    const router = fake({ asDeployed: true, routing: "manual", count: 200, now: undefined });
    const verdicts = async (fetch) => {
      const { results } = await check(api, fetch, { waitMs: 300, baseline: dialects[api].baseline });
      return results.map(({ id, status, known }) => `${id} ${status}${known && status !== "skip" ? ", known" : ""}`);
    };
    const quiet = await verdicts(async (url, init) => {
      if (url.includes("/routed")) await router.fetch("/_fake/route", { method: "POST" });
      return router.fetch(url, init);
    });
    for (let run = 1; run <= runs; run++)
      expect(await verdicts(busy(router, api, random(run))), `run ${run}`).toEqual(quiet);
  });
});
