import { outcomeOf, type Report, type Result } from "../report.js";
import { printable } from "./printable.js";
import { curlLines, explanation, grouped, outcomeLabels, runLine, summaryLine, withOutcome } from "./wording.js";

/** The report for a CI job's summary page: the verdict, and everything that is not a plain pass. */
export function markdownReport(report: Report): string {
  const bullets = (heading: string, lines: string[]): string[] =>
    lines.length > 0 ? [`### ${heading}`, lines.map((line) => `- ${line}`).join("\n")] : [];
  const remark = ({ id, note, known }: Result): string => `${code(id)}: ${inline(note ?? known ?? "")}`;
  const skips = grouped(withOutcome(report, "skip"), ({ note = "No reason was given." }) => [note]);
  const skipLines = skips.map(
    ([reason, results]) => `${inline(reason)} ${results.map(({ id }) => code(id)).join(", ")}`,
  );
  const limited = withOutcome(report, "pass").filter(({ note }) => note);
  const blocks = [
    `## ${inline(report.title)}`,
    `**${summaryLine(report)}**`,
    runLine(report) ?? "",
    ...withOutcome(report, "fail", "fixed", "warn").flatMap(section),
    ...bullets("Known from the baseline", withOutcome(report, "known").map(remark)),
    ...bullets("Skipped", skipLines),
    ...bullets("Passed on limited data", limited.map(remark)),
  ];
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}

function section(result: Result): string[] {
  const { sourceUrl, ...rest } = result;
  const shown = (label: string, text: string): string =>
    label === "Source" && sourceUrl ? `[${inline(text)}](${sourceUrl})` : inline(text);
  return [
    `### ${code(result.id)} ${outcomeLabels[outcomeOf(result)]}`,
    prose(result.says),
    explanation(rest)
      .map(([label, text]) => `- **${label}:** ${shown(label, text)}`)
      .join("\n"),
    ...curlLines(result).map(fenced),
  ];
}

const code = (id: string): string => `\`${id.replace(/[`\n]/g, " ")}\``;

/** A server's words stay words: no markup, link, mention or line break survives. */
function inline(text: string): string {
  return printable(text)
    .replace(/\s+/g, " ")
    .replace(/[\\`*_[\]<>&|~#!$@]|:(?=\/\/)/g, "\\$&");
}

/** As `inline`, but keeping code spans. */
function prose(text: string): string {
  return text
    .split(/`([^`]+)`/)
    .map((piece, index) => (index % 2 ? code(piece) : inline(piece)))
    .join("");
}

function fenced(command: string): string {
  const longestRun = (command.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 2);
  const fence = "`".repeat(longestRun + 1);
  return `${fence}sh\n${printable(command)}\n${fence}`;
}
