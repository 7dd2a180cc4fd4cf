import { SaxesParser } from "saxes";
import { describe, expect, test } from "vitest";
import { htmlReport } from "../../conformance/reporters/html.js";
import { jsonReport } from "../../conformance/reporters/json.js";
import { junitReport } from "../../conformance/reporters/junit.js";
import { markdownReport } from "../../conformance/reporters/markdown.js";
import { terminalReport, wantsColour } from "../../conformance/reporters/terminal.js";

const hostile = '<script>alert("x")</script> ]]> & \u001b[2J \u0000 \ud800 [a](https://evil.example) ``` @team';
const exchange = {
  request: { method: "GET", url: "http://router.example/api/v3/routed" },
  response: { status: 500, headers: { "content-type": hostile }, body: hostile },
  curl: "curl -i 'http://router.example/api/v3/routed'",
};
const result = (id, status, more = {}) => ({
  id,
  level: "must",
  status,
  says: `About \`${id}\`.`,
  exchanges: [],
  ...more,
});
const report = {
  title: "A <router>",
  exchanges: [exchange],
  results: [
    result("a.passes", "pass", { exchanges: [exchange] }),
    result("a.fails", "fail", {
      source: "The API",
      expected: "status 400",
      actual: hostile,
      advice: "Mend it.",
      exchanges: [exchange],
    }),
    result("a.warns", "warn", { level: "should", expected: "a number", actual: "digits" }),
    result("b.skipped", "skip", { note: "Needs --write." }),
    result("b.known", "fail", { known: "Reported upstream." }),
    result("b.fixed", "pass", { known: "Reported upstream." }),
    result("b.unproven", "pass", { known: "Reported upstream.", note: "The feed is empty." }),
  ],
};
const summary =
  "Failed: 1 failed, 1 listed in the baseline but passing, 1 warned, 1 known from the baseline, 2 passed (1 on limited data), 1 skipped.";

describe("the terminal report", () => {
  test("explains a failure, and ends with the verdict", () => {
    const text = terminalReport(report);
    expect(text).toMatch(
      /FAIL {2}a\.fails \(must\)\n.*About.*\n +Source +The API\n +Expected status 400\n +Actual .*\n +Advice +Mend it\.\n +Repeat +curl -i/,
    );
    expect(text).toContain("SKIP  Needs --write.\n      b.skipped");
    expect(text.endsWith(`${summary}\n`)).toBe(true);
  });

  test("does not call a run with skips a pass", () => {
    expect(terminalReport({ title: "", results: [report.results[0], report.results[3]] })).toContain(
      "Incomplete: 1 passed, 1 skipped.",
    );
  });

  test("has escape codes only when colour is asked for, and never a server's", () => {
    expect(terminalReport(report)).not.toContain("\u001b");
    expect(terminalReport(report, { colour: true })).toContain("\u001b[31mFAIL");
    expect(terminalReport(report, { colour: true })).not.toContain("\u001b[2J");
  });

  test("wants colour only on a terminal without NO_COLOR", () => {
    expect([
      wantsColour({ isTTY: true }, {}),
      wantsColour({}, {}),
      wantsColour({ isTTY: true }, { NO_COLOR: "1" }),
    ]).toEqual([true, false, false]);
  });
});

test("the JSON report has each result's status and its outcome under the baseline", () => {
  const { verdict, results } = JSON.parse(jsonReport(report));
  expect(verdict).toBe("failed");
  expect(results.map(({ status, outcome }) => `${status} ${outcome}`)).toEqual([
    "pass pass",
    "fail fail",
    "warn warn",
    "skip skip",
    "fail known",
    "pass fixed",
    "pass pass",
  ]);
  expect(results[1]).toMatchObject({ id: "a.fails", level: "must", actual: hostile, exchanges: [exchange] });
});

test.each([
  [false, ["a.fails", "b.fixed"]],
  [true, ["a.fails", "a.warns", "b.fixed"]],
])("the JUnit report is well-formed, and fails the cases that fail the run (strict: %s)", (strict, failing) => {
  const tags = [];
  const parser = new SaxesParser();
  parser.on("opentag", (tag) => tags.push(tag));
  parser.write(junitReport({ ...report, strict })).close();
  const casesWith = (child) =>
    tags.filter((_, index) => tags[index + 1]?.name === child).map(({ attributes }) => attributes.name);
  expect(casesWith("failure")).toEqual(failing);
  expect(casesWith("skipped")).toEqual(["b.skipped", "b.known"]);
  expect(tags[1].attributes).toMatchObject({
    name: "A <router>",
    tests: "7",
    failures: `${failing.length}`,
    skipped: "2",
  });
});

test("the Markdown report keeps a server's words as text", () => {
  const text = markdownReport(report);
  expect(text).toContain(`**${summary}**`);
  expect(text).toContain("### `a.fails` failed");
  expect(text).toContain("\\<script\\>");
  expect(text).toContain("\\[a\\](https\\://evil.example) \\`\\`\\` \\@team");
});

test("the HTML report is one page with each exchange, in which a server's words stay text", () => {
  const page = htmlReport(report);
  expect(page.replace(/<\/?b>/g, "")).toContain(summary);
  expect(page).toContain('href="#exchange-1"');
  expect(page).toContain('id="exchange-1"');
  expect(page).toContain("&lt;script&gt;");
  expect(page).not.toMatch(/<script|<router>|<link|<img|href="[^#]|url\(/);
});
