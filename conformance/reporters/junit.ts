import { failsRun, outcomeOf, type Report, type Result } from "../report.js";
import { printable } from "./printable.js";
import { plainText, topicOf } from "./wording.js";

/** The report as JUnit XML. A test case fails exactly when its result fails the run. */
export function junitReport(report: Report): string {
  const failures = report.results.filter((result) => failsRun(result, report)).length;
  const skipped = report.results.filter(isSetAside).length;
  const { title, results, date, version, target, durationMs } = report;
  const time = durationMs === undefined ? "" : ` time="${(durationMs / 1000).toFixed(3)}"`;
  const totals = `name="${attribute(title)}" tests="${results.length}" failures="${failures}" errors="0"${time}`;
  // JUnit's schema has no room for a zone. The time is in UTC.
  const timestamp = date ? ` timestamp="${date.slice(0, 19)}"` : "";
  const properties = Object.entries({ version, target }).flatMap(([name, value]) =>
    value ? `<property name="${name}" value="${attribute(value)}"/>` : [],
  );
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites ${totals}>`,
    `  <testsuite ${totals} skipped="${skipped}"${timestamp}>`,
    `    <properties>${properties.join("")}</properties>`,
    ...results.map((result) => `    ${testCase(result, report)}`),
    "  </testsuite>",
    "</testsuites>",
    "",
  ].join("\n");
}

/** JUnit has no expected failure, and a known fault should not look like a pass. */
function isSetAside(result: Result): boolean {
  return result.status === "skip" || outcomeOf(result) === "known";
}

function testCase(result: Result, report: Report): string {
  const opening = `<testcase classname="${attribute(topicOf(result))}" name="${attribute(result.id)}"`;
  const content = verdictElement(result, report);
  return content ? `${opening}>${content}</testcase>` : `${opening}/>`;
}

function verdictElement(result: Result, report: Report): string | undefined {
  const details = text(plainText(result));
  if (failsRun(result, report)) {
    const message = outcomeOf(result) === "fixed" ? "Listed in the baseline, but passing." : result.says;
    return `<failure type="${result.level}" message="${attribute(message)}">${details}</failure>`;
  }
  if (isSetAside(result)) {
    const message = result.status === "skip" ? (result.note ?? "") : `Known fault: ${result.known}`;
    return `<skipped message="${attribute(message)}"/>`;
  }
  if (result.status === "warn") return `<system-out>Warning: ${details}</system-out>`;
  return result.note && `<system-out>${details}</system-out>`;
}

const reference = (character: string): string => `&#${character.charCodeAt(0)};`;
const text = (value: string): string => printable(value).replace(/[&<>]/g, reference);
const attribute = (value: string): string => text(value).replace(/["\n\t]/g, reference);
