// The shipped baselines, and the fake that they describe.
import { dialects } from "../../conformance/dialect.js";
import { failsRun } from "../../conformance/report.js";
import { shippedBaseline } from "../../conformance/shipped-baselines.js";
import { always, check, fake, on, origin, wrap } from "./target.js";

export const nameFor = (api) => dialects[api].baseline;

export const entriesFor = (api) => shippedBaseline(nameFor(api), api).known.filter(({ apis }) => apis.includes(api));

/** Checks a fake that, like the real servers, routes in batches: here, whenever a feed is read. */
export function checkBatched(api, routerOptions, options = {}) {
  const router = fake({ routing: "manual", ...routerOptions });
  const route = async () => void (await router.fetch(`${origin}/_fake/route`, { method: "POST" }));
  return check(api, wrap(router, on("feed", always, route)), options);
}

export const surprises = (report) =>
  report.results
    .filter((result) => failsRun(result, { strict: true }))
    .map(({ id, status, faults, actual }) => `${status} ${id} (${faults}): ${actual}`);
