import { expect, test } from "vitest";
import { updateBaseline } from "../../conformance/baseline.js";
import { outcomeOf } from "../../conformance/report.js";
import { findings } from "../../src/audit/findings/index.js";
import { judge } from "../../src/audit/judge.js";
import { judgeAgainst } from "../../src/audit/known.js";
import { scenarioNamed } from "../../src/audit/scenarios/index.js";
import { select } from "../../src/audit/selection.js";
import { DROPPED, harvester } from "./clients.js";
import { audit } from "./in-process.js";

const RULE = "failing-packages.failure-reported-as-success";
const slowly = (_, tries) => 1000 * 2 ** tries;

async function against(baseline, habits) {
  const { played } = await audit("failing-packages", harvester(habits));
  const results = judgeAgainst(baseline, "v3", played, findings);
  return {
    outcomes: Object.fromEntries(results.map((result) => [result.id, outcomeOf(result)])),
    updated: updateBaseline(baseline, results, "v3"),
  };
}

const pinning = (...faults) => ({ known: [{ rule: RULE, faults, reason: "Being mended." }] });

test("an entry excuses the strikes that it pins, and no other", async () => {
  const baseline = pinning("429 on the first package");
  expect((await against(baseline, { bears: [429] })).outcomes).toEqual({ [RULE]: "known" });
  expect((await against(baseline, { bears: [429, 503] })).outcomes).toEqual({ [RULE]: "fail" });
});

test("an entry without pins excuses any strike, and updating pins it", async () => {
  const { outcomes, updated } = await against({ known: [{ rule: RULE, reason: "Old." }] }, { bears: [DROPPED] });
  expect(outcomes).toEqual({ [RULE]: "known" });
  expect(updated.known).toEqual([{ rule: RULE, faults: ["drop on the last package"], reason: "Old." }]);
});

test("an entry whose fault has gone is stale, and updating drops it", async () => {
  const { outcomes, updated } = await against(pinning("503 on the middle package"), { wait: slowly });
  expect([outcomes[RULE], updated.known]).toEqual(["fixed", []]);
});

test("an entry stays if the client downloads nothing", async () => {
  const baseline = pinning("drop on the last package");
  const { outcomes, updated } = await against(baseline, { pick: () => [] });
  expect([outcomes[RULE], updated]).toEqual([undefined, baseline]);
});

test("--skip leaves out scenarios, or one finding in each", async () => {
  const chosen = ["feed-503", "feed-429", "arrivals", "odd-articles"].map(scenarioNamed);
  const selected = select(chosen, ["arr*", "odd-articles.*", "feed-429.no-back-off"]);
  expect(selected.map(({ scenario }) => scenario.name)).toEqual(["feed-503", "feed-429"]);
  const ids = [];
  for (const one of selected) {
    const { played } = await audit(one.scenario.name, harvester({ wait: () => 0 }));
    ids.push(...judge(played, one.findings).map(({ id }) => id));
  }
  expect(ids).toEqual(["feed-503.no-back-off", "feed-429"]);
});
