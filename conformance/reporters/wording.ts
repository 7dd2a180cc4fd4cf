import { type Outcome, outcomeOf, type Report, type Result, summarise } from "../report.js";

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
  const { verdict, counts } = summarise(report);
  const limited = withOutcome(report, "pass").filter(({ note }) => note).length;
  const aside = (outcome: Outcome): string =>
    outcome === "pass" && limited > 0 ? ` (${limited} on limited data)` : "";
  const parts = (Object.keys(outcomeLabels) as Outcome[])
    .filter((outcome) => counts[outcome] > 0)
    .map((outcome) => `${counts[outcome]} ${outcomeLabels[outcome]}${aside(outcome)}`);
  return `${verdictLabels[verdict]}: ${parts.join(", ") || "no results"}.`;
}

export function withOutcome({ results }: Report, ...outcomes: Outcome[]): Result[] {
  return outcomes.flatMap((outcome) => results.filter((result) => outcomeOf(result) === outcome));
}

/** The labelled lines that explain a result. */
export function explanation(result: Result): [label: string, text: string][] {
  const fixed = outcomeOf(result) === "fixed";
  const lines: [string, string | undefined][] = [
    ["Source", result.source],
    ["Expected", result.expected],
    ["Actual", result.actual],
    ["Note", result.note],
    ["Baseline", result.known],
    ["Advice", fixed ? "This passes now: take it out of the baseline." : result.advice],
  ];
  return lines.filter((line): line is [string, string] => line[1] !== undefined);
}

/** The commands that repeat a failure or a warning. */
export function curlLines({ status, exchanges }: Result): string[] {
  return status === "fail" || status === "warn" ? exchanges.flatMap(({ curl }) => curl ?? []) : [];
}

/** A result as plain lines, for a test runner's failure message. */
export function plainText(result: Result): string {
  const lines = explanation(result).map(([label, text]) => `${label}: ${text}`);
  return [result.says, ...lines, ...curlLines(result).map((curl) => `Repeat: ${curl}`)].join("\n");
}

/** The ids of skipped results, under each reason. */
export function skipsByReason(report: Report): Map<string, string[]> {
  const groups = new Map<string, string[]>();
  for (const { id, note = "No reason was given." } of withOutcome(report, "skip")) {
    groups.set(note, [...(groups.get(note) ?? []), id]);
  }
  return groups;
}

/** Spells out the characters that would steer a terminal or break an XML parser. */
export function printable(text: string): string {
  return text.replace(
    /(?![\n\t])[\p{Cc}\p{Cs}\ufffe\uffff]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}
