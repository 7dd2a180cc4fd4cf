import { describe, expect, test } from "vitest";
import { apisOf, levelOf, runsLast } from "../../conformance/rule.js";
import { rules } from "../../conformance/rules/index.js";
import { defects } from "./defects/index.js";
import { sweepingDefects } from "./defects/sweeping.js";
import { apis, check, fake, idsWith, otherThan, resultOf, wrap } from "./target.js";

const mostFailures = 4;
const mostFailuresIfSweeping = 10;

// A whole run is several times the work of one rule's, so each defect gets one, on the APIs in turn, and the other APIs
// run only its rule. ALL_DEFECTS=1 makes every run whole.
const everyRunWhole = Boolean(process.env.ALL_DEFECTS);

test("every rule has a defect on each of its APIs, and every defect has a rule", () => {
  const covered = (rule, api) =>
    defects.some(({ ruleId, apis }) => ruleId === rule.id && (apis?.includes(api) ?? true));
  expect(
    rules.flatMap((rule) =>
      apisOf(rule)
        .filter((api) => !covered(rule, api))
        .map((api) => `${rule.id} ${api}`),
    ),
  ).toEqual([]);
  expect(defects.filter(({ ruleId }) => !rules.some(({ id }) => id === ruleId))).toEqual([]);
});

describe.each(rules)("$id", (rule) => {
  for (const defect of defects.filter(({ ruleId }) => ruleId === rule.id)) {
    const targets = defect.apis ?? apisOf(rule);
    test.each(targets)(`catches defect ${defect.number} on %s, and few other rules fail`, async (api) => {
      const whole = everyRunWhole || runsLast(rule) || api === targets[defects.indexOf(defect) % targets.length];
      const options = { ...defect.options, only: whole ? undefined : [rule.id] };
      const report = await check(api, wrap(fake({ count: 80, ...defect.router }), defect.layer), options);

      const faults = otherThan(report, "pass", "skip").join("\n");
      const result = resultOf(report, rule.id);
      expect(result.status, `${result.note}\n${faults}`).toBe(levelOf(rule, api) === "must" ? "fail" : "warn");
      expect(result.exchanges[0].curl).toContain("curl");
      expect(idsWith(report, "fail", "warn").length, faults).toBeLessThanOrEqual(mostFailures);
    });
  }
});

describe.each(apis)("on %s, a fault that touches many promises at once", (api) => {
  test.each(Object.entries(sweepingDefects))("is caught, and still fails few rules: %s", async (_, layer) => {
    const failed = idsWith(await check(api, wrap(fake({ count: 80 }), layer)), "fail");
    expect(failed).not.toEqual([]);
    expect(failed.length, failed.join("\n")).toBeLessThanOrEqual(mostFailuresIfSweeping);
  });
});
