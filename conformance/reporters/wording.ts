import { isFault, type Outcome, outcomeOf, type Report, type Result, summarise } from "../report.js";
import { printable } from "./printable.js";

export const outcomeLabels: Record<Outcome, string> = {
  fail: "failed",
  fixed: "listed in the baseline but passing",
  warn: "warned",
  known: "known from the baseline",
  pass: "passed",
  skip: "skipped",
};

const verdictLabels = { passed: "Passed", incomplete: "Incomplete", failed: "Failed", empty: "Nothing could run" };

/** For example "Incomplete: 40 passed, 52 skipped." */
export function summaryLine(report: Report): string {
  return `${verdictLabels[summarise(report).verdict]}: ${tally(report) || "no results"}.`;
}

export function tally(report: Report): string {
  const { counts } = summarise(report);
  const limited = withOutcome(report, "pass").filter(({ note }) => note).length;
  const aside = (outcome: Outcome): string =>
    outcome === "pass" && limited > 0 ? ` (${limited} on limited data)` : "";
  return (Object.keys(outcomeLabels) as Outcome[])
    .filter((outcome) => counts[outcome] > 0)
    .map((outcome) => `${counts[outcome]} ${outcomeLabels[outcome]}${aside(outcome)}`)
    .join(", ");
}

/** For example "Run at 2026-03-17T14:25:36Z by fakerouter 0.1.0, in 4.2s." The title names the target. */
export function runLine({ date, version, durationMs = 0 }: Report): string | undefined {
  return date && `Run at ${date.replace(/\.\d+/, "")} by fakerouter ${version}, in ${(durationMs / 1000).toFixed(1)}s.`;
}

export function withOutcome({ results }: Report, ...outcomes: Outcome[]): Result[] {
  return outcomes.flatMap((outcome) => results.filter((result) => outcomeOf(result) === outcome));
}

/** The labelled lines that explain a result. */
export function explanation(result: Result): [label: string, text: string][] {
  const { faults = [], newFaults } = result;
  const fixed = outcomeOf(result) === "fixed";
  const lines: [string, string | undefined][] = [
    ["Source", result.source],
    ["Page", result.sourceUrl],
    ["Expected", result.expected],
    ["Actual", result.actual],
    ["Faults", faults.length > 1 ? faults.join(";\n") : undefined],
    ["Note", result.note],
    ["Baseline", newFaults ? `It lists this rule, but does not excuse: ${newFaults.join("; ")}` : result.known],
    ["Advice", fixed ? "This passes now: take it out of the baseline." : result.advice],
  ];
  return lines.filter((line): line is [string, string] => line[1] !== undefined);
}

/** The commands that repeat a failure or a warning. */
export function curlLines(result: Result): string[] {
  return isFault(result) ? [...new Set(result.exchanges.flatMap(({ curl }) => curl ?? []))] : [];
}

/** A result as plain lines, for a test runner's failure message. */
export function plainText(result: Result): string {
  const lines = explanation(result).map(([label, text]) => `${label}: ${text}`);
  return printable([result.says, ...lines, ...curlLines(result).map((curl) => `Repeat: ${curl}`)].join("\n"));
}

export const topicOf = ({ id }: Result): string => id.replace(/\..*/, "");

/** The results under each of their keys, in the order in which the keys first appear. */
export function grouped(results: Result[], keysOf: (result: Result) => string[]): [string, Result[]][] {
  return [...new Set(results.flatMap(keysOf))].map((key) => [key, results.filter((one) => keysOf(one).includes(key))]);
}
