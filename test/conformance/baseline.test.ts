import { describe, expect, test } from "vitest";
import { readBaseline, updateBaseline } from "../../conformance/baseline.js";
import { failsRun } from "../../conformance/report.js";
import { ruleIds } from "../../conformance/select.js";
import { shippedBaseline } from "../../conformance/shipped-baselines.js";
import { always, answer, apis, check, fake, idsWith, keys, noKeys, on, origin, resultOf, wrap } from "./target.js";

const nameFor = (api) => (api === "v1" ? "deepgreen" : "pubrouter");
const entriesFor = (api) => shippedBaseline(nameFor(api), api).known.filter(({ apis }) => apis.includes(api));

/** Checks a fake that, like the real servers, routes in batches: here, whenever a feed is read. */
function checkBatched(api, routerOptions, options = {}) {
  const router = fake({ routing: "manual", ...routerOptions });
  const route = async () => void (await router.fetch(`${origin}/_fake/route`, { method: "POST" }));
  return check(api, wrap(router, on("feed", always, route)), options);
}

const surprises = (report) =>
  report.results
    .filter((result) => failsRun(result, { strict: true }))
    .map(({ id, status, actual }) => `${status} ${id}: ${actual}`);

describe.each(apis)("the shipped baseline for %s", (api) => {
  const baseline = nameFor(api);

  test("equals the verdict on the fake as deployed", async () => {
    const report = await checkBatched(api, { asDeployed: true });
    expect(idsWith(report, "fail", "warn").sort()).toEqual(
      entriesFor(api)
        .map(({ rule }) => rule)
        .sort(),
    );
  });

  test.each(entriesFor(api))("is right that $quirk causes $rule", async ({ rule, quirk }) => {
    const isFaulty = async (options) => {
      const { results } = await checkBatched(api, { count: 40, ...options }, { only: [rule] });
      return ["fail", "warn"].includes(results[0].status);
    };
    // Some faults have two causes, and some quirks show only among the others.
    const isEnough = () => isFaulty({ quirks: { [quirk]: true } });
    const isNeeded = async () =>
      (await isFaulty({ asDeployed: true })) && !(await isFaulty({ asDeployed: true, quirks: { [quirk]: false } }));
    expect((await isEnough()) || (await isNeeded())).toBe(true);
  });

  test.each([
    ["only the suite's deposits", { count: 0 }],
    ["a few notifications", { count: 3, seed: 5 }],
    ["other notifications, on a running clock", { count: 700, seed: 9, now: undefined }],
    ["instant routing", { routing: "instant" }],
  ])("leaves nothing to report with %s", async (_, options) => {
    expect(surprises(await checkBatched(api, { asDeployed: true, ...options }, { baseline }))).toEqual([]);
  });

  test("leaves nothing to report if no batch runs in time", async () => {
    expect(surprises(await check(api, fake({ asDeployed: true, routing: "manual" }).fetch, { baseline }))).toEqual([]);
  });

  test.each([0, 60])("leaves nothing to report with fewer options and %i notifications", async (count) => {
    const oneKey = Object.entries(keys).map(([name, key]) => ({ ...noKeys, [name]: key }));
    const oneMissing = Object.keys(keys).map((name) => ({ [name]: undefined }));
    for (const options of [noKeys, ...oneKey, ...oneMissing, { write: false }, { write: false, download: true }]) {
      const report = await checkBatched(api, { asDeployed: true, count }, { ...options, baseline });
      expect(surprises(report), JSON.stringify(options)).toEqual([]);
    }
  });
});

describe("a baseline", () => {
  const broken = () =>
    wrap(
      fake({ count: 5 }),
      on("feed", ({ query }) => query.page === "abc", answer(500)),
    );
  const failing = { rule: "parameters.page-is-a-number", reason: "Reported upstream." };
  const passing = { rule: "parameters.since-is-a-date", reason: "Mended since." };
  const run = (known, options = {}) =>
    check("v3", broken(), { only: ["parameters", "deposit"], write: false, baseline: { known }, ...options });

  test("excuses a listed failure, which is still reported as one", async () => {
    const report = await run([failing]);
    expect(report.ok).toBe(true);
    expect(resultOf(report, failing.rule)).toMatchObject({ status: "fail", known: "Reported upstream." });
  });

  test("fails the run if a listed rule passes, but not if it is skipped", async () => {
    expect(await run([failing, passing])).toMatchObject({ ok: false, counts: { fixed: 1 } });
    expect((await run([failing, { rule: "deposit.accepts-metadata", reason: "Unknown." }])).ok).toBe(true);
  });

  test("excuses only the fault that it pins", async () => {
    expect((await run([{ ...failing, faults: ["status 500"] }])).ok).toBe(true);
    const report = await run([{ ...failing, faults: ["status 200"] }]);
    expect([report.ok, resultOf(report, failing.rule).newFaults]).toEqual([false, ["status 500"]]);
  });

  test.each([
    ["an entry without faults", [failing], [{ ...failing, faults: ["status 500"] }]],
    [
      "only this API's part of an entry",
      [{ ...failing, apis: ["v3", "v4"] }],
      [
        { ...failing, apis: ["v3"], faults: ["status 500"] },
        { ...failing, apis: ["v4"] },
      ],
    ],
    [
      "an entry to one that another API's run has pinned",
      [
        { ...failing, apis: ["v3"] },
        { ...failing, apis: ["v4"], faults: ["status 500"] },
      ],
      [{ ...failing, apis: ["v3", "v4"], faults: ["status 500"] }],
    ],
    [
      "only what is left",
      [{ ...failing, faults: ["status 200", "status 500"] }],
      [{ ...failing, faults: ["status 500"] }],
    ],
    [
      "a changed fault under a reason of its own",
      [{ ...failing, faults: ["status 200"] }],
      [{ rule: failing.rule, apis: ["v3"], faults: ["status 500"], reason: expect.stringContaining("status 500") }],
    ],
  ])("when updated, pins %s", async (_, before, after) => {
    const { updatedBaseline } = await run(before, { updateBaseline: true });
    expect(updatedBaseline.known).toEqual(after);
    expect(await run(updatedBaseline.known, { updateBaseline: true })).toMatchObject({ ok: true, updatedBaseline });
  });

  test("excuses nothing on another API", async () => {
    expect((await run([{ ...failing, apis: ["v4"] }])).ok).toBe(false);
    await expect(run([], { baseline: "deepgreen" })).rejects.toThrow("not for v3. Use pubrouter.");
  });

  test("is updated without losing reasons, other APIs or rules that did not run", async () => {
    const skipped = { rule: "deposit.accepts-metadata", reason: "Unknown." };
    const known = [skipped, { ...passing, apis: ["v3", "v4"] }];
    expect(updateBaseline({ known }, (await run(known)).results, "v3").known).toEqual([
      skipped,
      { rule: failing.rule, apis: ["v3"], faults: ["status 500"], reason: expect.stringContaining("status 500") },
      { ...passing, apis: ["v4"] },
    ]);
  });

  test.each([
    [[], /must be JSON like/],
    [{ known: [{ rule: "feed.oldest-frist", reason: "x" }] }, /entry 1: there is no rule "feed.oldest-frist"/],
    [{ known: [{ rule: "feed.oldest-first" }] }, /needs a reason/],
    [{ known: [{ ...failing, api: "v1" }] }, /"api" is not one of/],
    [{ known: [{ ...failing, faults: "status 500" }] }, /faults must be a list/],
    [{ known: [{ ...failing, apis: ["v2"] }] }, /apis must be/],
  ])("such as %j is refused", (value, message) => {
    expect(() => readBaseline(value, { name: "It", ids: ruleIds })).toThrow(message);
  });
});
