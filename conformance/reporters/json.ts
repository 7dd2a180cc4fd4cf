import { outcomeOf, type Report, summarise } from "../report.js";

/** The report for programs. Only failures and warnings keep their exchanges, so that it stays small. */
export function jsonReport(report: Report): string {
  const results = report.results.map(({ exchanges, ...result }) => ({
    ...result,
    outcome: outcomeOf({ ...result, exchanges }),
    exchanges: result.status === "fail" || result.status === "warn" ? exchanges : [],
  }));
  return `${JSON.stringify({ title: report.title, ...summarise(report), results }, null, 2)}\n`;
}
