import { expect } from "vitest";
import { levelOf, runsLast } from "../../../conformance/rule.js";
import { rules } from "../../../conformance/rules/index.js";
import { check, fake, otherThan, resultOf, wrap } from "../target.js";

const isCostly = ({ id, needs = [] }) => id.startsWith("access.") || needs.includes("demanding");

/** Every rule but the costly ones, which make most of a run's requests and bytes. */
export const lightRules = rules.filter((rule) => !isCostly(rule)).map(({ id }) => id);

/** A rule about every answer of some kind needs the other rules to ask the questions. */
export async function expectCaught(rule, defect, api, { whole = runsLast(rule) } = {}) {
  const options = { ...defect.options, only: [rule.id, ...(defect.seenThrough ?? []), ...(whole ? lightRules : [])] };
  const report = await check(api, wrap(fake({ count: 80, ...defect.router }), defect.layer), options);
  const result = resultOf(report, rule.id);
  const others = otherThan(report, "pass", "skip").join("\n");
  expect(result.status, `${result.note}\n${others}`).toBe(levelOf(rule, api) === "must" ? "fail" : "warn");
  expect(result.exchanges[0].curl).toMatch(/^(curl|fakerouter check) /);
  return report;
}
