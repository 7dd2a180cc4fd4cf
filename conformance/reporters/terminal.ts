import { type Outcome, outcomeOf, type Report, type Result, summarise } from "../report.js";
import { curlLines, explanation, printable, skipsByReason, summaryLine, withOutcome } from "./wording.js";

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

/** The report for a terminal or a CI log. What needs attention comes last, where the eye lands. */
export function terminalReport(report: Report, { colour = false }: { colour?: boolean } = {}): string {
  const paint = (style: Style, text: string): string =>
    colour ? `\x1b[${codes[style]}m${printable(text)}\x1b[0m` : printable(text);
  const badge = (outcome: Outcome): string => paint(styles[outcome], outcome.toUpperCase().padEnd(5));
  const indented = (text: string, columns: number): string =>
    printable(text).replaceAll("\n", `\n${" ".repeat(columns)}`);

  const brief = (result: Result): string => {
    const remark = result.note ?? result.known;
    return `${badge(outcomeOf(result))} ${printable(result.id)}${remark ? `  ${paint("dim", remark)}` : ""}`;
  };
  const detailed = (result: Result): string =>
    [
      `${badge(outcomeOf(result))} ${paint("bold", result.id)} (${result.level})`,
      `      ${indented(result.says, 6)}`,
      ...explanation(result).map(([label, text]) => `      ${paint("dim", label.padEnd(9))}${indented(text, 15)}`),
      ...curlLines(result).map((curl) => `      ${paint("dim", "Repeat".padEnd(9))}${printable(curl)}`),
    ].join("\n");
  const skipped = ([reason, ids]: [string, string[]]): string =>
    `${badge("skip")} ${printable(reason)}\n${paint("dim", wrap(ids))}`;

  const { verdict } = summarise(report);
  const blocks = [
    paint("bold", report.title),
    withOutcome(report, "pass", "known").map(brief).join("\n"),
    [...skipsByReason(report)].map(skipped).join("\n"),
    ...withOutcome(report, "warn", "fixed", "fail").map(detailed),
    paint(verdict === "passed" ? "green" : verdict === "incomplete" ? "yellow" : "red", summaryLine(report)),
  ];
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}

function wrap(words: string[]): string {
  const lines = words.join(", ").match(/\S.{0,100}(?:,|$)|\S+/g) ?? [];
  return lines.map((line) => `      ${line}`).join("\n");
}
