import { describe, expect, test, vi } from "vitest";
import { apisOf } from "../../conformance/rule.js";
import { rules } from "../../conformance/rules/index.js";
import { expectCaught, lightRules } from "./defects/catch.js";
import { defects } from "./defects/index.js";
import { sweepingDefects } from "./defects/sweeping.js";
import { apis, check, fake, idsWith, otherThan, wrap } from "./target.js";

vi.setConfig({ testTimeout: 600_000 });

const mostFailures = 6;
const mostFailuresIfSweeping = 10;

// Rules about access do not wait on each other, so one leak may fail many of them.
const failures = (report, ...statuses) =>
  idsWith(report, ...statuses).filter((id) => !/closed|cannot-be-set|never-served/.test(id));

describe.each(rules)("$id", (rule) => {
  for (const defect of defects.filter(({ ruleId }) => ruleId === rule.id)) {
    const targets = defect.apis ?? apisOf(rule);
    test.each(targets)(`catches defect ${defect.number} on %s, and few other rules fail`, async (api) => {
      // A whole run is several times the work of one rule's, so each defect gets one, on the APIs in turn.
      const isTurn = api === targets[defects.indexOf(defect) % targets.length];
      const report = await expectCaught(rule, defect, api, isTurn ? { whole: true } : {});
      const faults = otherThan(report, "pass", "skip").join("\n");
      expect(failures(report, "fail", "warn").length, faults).toBeLessThanOrEqual(mostFailures);
    });
  }
});

describe.each(apis)("on %s, a fault that touches many promises at once", (api) => {
  test.each(Object.entries(sweepingDefects))("is caught, and still fails few rules: %s", async (_, layer) => {
    const report = await check(api, wrap(fake({ count: 80 }), layer), { only: lightRules });
    const failed = failures(report, "fail");
    expect(idsWith(report, "fail")).not.toEqual([]);
    expect(failed.length, failed.join("\n")).toBeLessThanOrEqual(mostFailuresIfSweeping);
  });
});
