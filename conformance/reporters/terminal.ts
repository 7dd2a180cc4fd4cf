import { type Outcome, outcomeOf, type Report, type Result, summarise } from "../report.js";
import { printable } from "./printable.js";
import { curlLines, explanation, grouped, runLine, summaryLine, tally, topicOf, withOutcome } from "./wording.js";

const codes = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 };
type Style = keyof typeof codes;

const styles: Record<Outcome, Style> = {
  pass: "green",
  fail: "red",
  fixed: "red",
  warn: "yellow",
  known: "cyan",
  skip: "dim",
};

/** Colour is for terminals, and for people who have not turned it off (https://no-color.org). */
export function wantsColour(stream: { isTTY?: boolean }, env: Record<string, string | undefined>): boolean {
  return stream.isTTY === true && !env.NO_COLOR && env.TERM !== "dumb";
}

/** A topic's line takes the first of these that any of its rules has. */
const gravestFirst: Outcome[] = ["fail", "fixed", "warn", "known", "pass", "skip"];

/** The report for a terminal or a CI log: what went wrong, a line for each topic, and the flags that would add rules. */
export function terminalReport(report: Report, { colour = false, verbose = false } = {}): string {
  const paint = (style: Style, text: string): string => (colour && text ? `\x1b[${codes[style]}m${text}\x1b[0m` : text);
  const badge = (outcome: Outcome): string => paint(styles[outcome], outcome.toUpperCase().padEnd(5));

  const brief = (result: Result): string => {
    const remark = result.note ?? result.known;
    return `${badge(outcomeOf(result))} ${result.id}${remark ? `  ${paint("dim", indented(remark, 6))}` : ""}`;
  };
  const detailed = (result: Result): string =>
    [
      `${badge(outcomeOf(result))} ${paint("bold", result.id)} (${result.level})`,
      `      ${indented(result.says, 6)}`,
      ...[...explanation(result), ...curlLines(result).map((curl) => ["Repeat", curl] as const)].map(
        ([label, text]) => `      ${paint("dim", label.padEnd(9))}${indented(text, 15)}`,
      ),
    ].join("\n");
  const topics = grouped(report.results, (result) => [topicOf(result)]);
  const width = Math.max(...topics.map(([topic]) => topic.length));
  const topicLine = ([topic, results]: [string, Result[]]): string => {
    const gravest = gravestFirst.find((outcome) => results.some((result) => outcomeOf(result) === outcome));
    return `${badge(gravest ?? "skip")} ${topic.padEnd(width)}  ${paint("dim", tally({ ...report, results }))}`;
  };

  const { verdict } = summarise(report);
  const blocks = [
    `${paint("bold", indented(report.title, 0))}\n${paint("dim", runLine(report) ?? "")}`.trimEnd(),
    ...withOutcome(report, "fail", "fixed", "warn").map(detailed),
    (verbose ? report.results.map(brief) : topics.map(topicLine)).join("\n"),
    [...flagLines(report), ...(verbose ? [] : otherSkips(report))].map((line) => indented(line, 0)).join("\n"),
    paint(verdict === "passed" ? "green" : verdict === "incomplete" ? "yellow" : "red", summaryLine(report)),
  ];
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}

const indented = (text: string, columns: number): string =>
  printable(text).replaceAll("\n", `\n${" ".repeat(columns)}`);

const rules = ({ length }: Result[]): string => (length === 1 ? "1 rule" : `${length} rules`);

function flagLines({ results }: Report): string[] {
  return grouped(results, ({ needs = [] }) => needs)
    .sort(([, a], [, b]) => b.length - a.length)
    .map(([flag, waiting]) => {
      const shared = waiting.filter(({ needs = [] }) => needs.length > 1).length;
      const aside = shared > 0 ? ` (${shared} only with another of these flags)` : "";
      return `${flag.replace(/^without/, "Running without")} would add ${rules(waiting)}${aside}.`;
    });
}

function otherSkips(report: Report): string[] {
  const skipped = withOutcome(report, "skip").filter(({ needs = [] }) => needs.length === 0);
  const reasons = [...new Set(skipped.map(({ note }) => note))];
  if (reasons.length === 0) return [];
  return [
    `Skipped ${rules(skipped)} that no flag would add. ${reasons.length === 1 ? reasons[0] : "--verbose says why."}`,
  ];
}
