import { beforeAll, describe, test } from "vitest";
import { type ConformanceOptions, type ConformanceReport, runConformance } from "./index.js";
import { settle } from "./options.js";
import { failsRun, outcomeOf } from "./report.js";
import { printable } from "./reporters/printable.js";
import { plainText } from "./reporters/wording.js";
import { selectRules } from "./select.js";

/**
 * Declares a Vitest test for each rule. The suite runs once, before the first of them. A rule that could not run, or
 * whose fault is in the baseline, is a skipped test.
 *
 * @example
 * describeConformance({ baseUrl: "http://127.0.0.1:4010/api/v3", publisherKey: "publisher-key" });
 */
export function describeConformance(options: ConformanceOptions): void {
  const { api } = settle(options);
  describe(`conformance to ${api}`, () => {
    let report: ConformanceReport;
    // The suite bounds its own waits, so the hook needs no time limit.
    beforeAll(async () => {
      report = await runConformance(options);
      if (report.verdict === "empty") throw new Error(printable(`No rule could run. ${report.results[0]?.note}`));
    }, 0);

    for (const [index, { id, says }] of selectRules([api], options).entries()) {
      test(`${id}: ${says}`, async ({ skip, annotate }) => {
        const result = report.results[index];
        if (!result || failsRun(result, report)) throw new Error(result && plainText(result));
        if (result.status === "skip") skip(printable(result.note ?? ""));
        if (outcomeOf(result) === "known") skip(printable(`Known fault: ${result.known}`));
        if (result.status === "warn") await annotate(plainText(result), "warning");
      });
    }
  });
}
