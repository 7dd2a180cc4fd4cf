import { describe, expect, test } from "vitest";
import { readBaseline, updateBaseline } from "../../conformance/baseline.js";
import { ruleIds } from "../../conformance/select.js";
import { checkBatched, entriesFor, nameFor, surprises } from "./shipped.js";
import { answer, apis, check, fake, idsWith, instead, on, resultOf, wrap } from "./target.js";

test.each(apis)(
  "the shipped baseline for %s is pinned, and equals the verdict on the fake as deployed",
  async (api) => {
    const report = await checkBatched(api, { asDeployed: true }, { baseline: nameFor(api) });
    expect(surprises(report)).toEqual([]);
    expect(idsWith(report, "fail", "warn").sort()).toEqual(
      [...new Set(entriesFor(api).map(({ rule }) => rule))].sort(),
    );
    expect(entriesFor(api).filter(({ faults }) => !faults)).toEqual([]);
  },
);

test("DeepGreen's known 500 does not excuse handing out the content", async () => {
  const rule = "unrouted.content-is-closed-to-other-publishers";
  const leak = instead(500, () => new Response("PK", { headers: { "content-type": "application/zip" } }));
  const router = fake({ asDeployed: true, count: 0 });
  const fetch = wrap(
    router,
    on("content", ({ as }) => as === "other-publisher", leak),
  );
  const report = await check("v1", fetch, { baseline: "deepgreen", only: [rule] });
  expect(report.ok).toBe(false);
  expect(resultOf(report, rule).actual).toContain("status 200");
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
