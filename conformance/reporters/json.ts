import { isFault, outcomeOf, type Report, summarise } from "../report.js";
import { printable } from "./printable.js";

/** The report for programs. Only failures and warnings keep their exchanges, so that it stays small. */
export function jsonReport(report: Report): string {
  const results = report.results.map((result) => ({
    ...result,
    outcome: outcomeOf(result),
    exchanges: isFault(result) ? result.exchanges : [],
  }));
  const { title, date, version, target, durationMs } = report;
  const whole = { title, date, version, target, durationMs, ...summarise(report), results };
  return `${printable(JSON.stringify(whole, null, 2))}\n`;
}
