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
  date: "2026-03-17T14:25:36.000Z",
  version: "1.2.3",
  target: "http://router.example/api/v3",
  durationMs: 4210,
  exchanges: [exchange],
  results: [
    result("a.passes", "pass", { exchanges: [exchange] }),
    result("a.fails", "fail", {
      source: "The API",
      sourceUrl: "https://docs.example/API.md",
      expected: "status 400",
      actual: hostile,
      advice: "Mend it.",
      exchanges: [exchange],
    }),
    result("a.warns", "warn", { level: "should", expected: "a number", actual: "digits" }),
    result("b.skipped", "skip", { note: "Needs --write.", needs: ["--write"] }),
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
      /FAIL {2}a\.fails \(must\)\n.*About.*\n +Source +The API\n +Page +https:\/\/docs.example\/API.md\n +Expected status 400\n +Actual .*\n +Advice +Mend it\.\n +Repeat +curl -i/,
    );
    expect(text.endsWith(`${summary}\n`)).toBe(true);
  });

  test("then has a line for each topic and for each flag that would add rules", () => {
    const more = [
      result("c.one", "skip", { needs: ["--publisher-key", "--write"] }),
      result("c.two", "skip", { note: "The feed is empty." }),
    ];
    const blocks = terminalReport({ ...report, results: [...report.results, ...more] }).split("\n\n");
    expect(blocks.slice(-3, -1).map((block) => block.split("\n"))).toEqual([
      [
        "FAIL  a  1 failed, 1 warned, 1 passed",
        "FIXED b  1 listed in the baseline but passing, 1 known from the baseline, 1 passed (1 on limited data), 1 skipped",
        "SKIP  c  2 skipped",
      ],
      [
        "--write would add 2 rules (1 only with another of these flags).",
        "--publisher-key would add 1 rule (1 only with another of these flags).",
        "Skipped 1 rule that no flag would add. The feed is empty.",
      ],
    ]);
  });

  test("lists every rule only when verbose", () => {
    const named = (text) => report.results.map(({ id }) => id).filter((id) => text.includes(id));
    expect(named(terminalReport(report))).toEqual(["a.fails", "a.warns", "b.fixed"]);
    expect(named(terminalReport(report, { verbose: true }))).toHaveLength(report.results.length);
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

const reporters = [
  ["terminal", (one) => terminalReport(one, { verbose: true })],
  ["JSON", jsonReport],
  ["JUnit", junitReport],
  ["Markdown", markdownReport],
  ["HTML", htmlReport],
];

test.each(reporters)("the %s report has the date, version, duration and the source's page", (_, write) => {
  for (const fact of [/2026-03-17T14:25:36/, /1\.2\.3/, /4\.?2/, /https:\/\/docs.example\/API.md/]) {
    expect(write(report)).toMatch(fact);
  }
});

test.each(reporters)(
  "in the %s report a server's text can neither command a CI system nor reorder a line",
  (_, write) => {
    const text =
      "::stop-commands::x\n::error::x\r::error::x\n \u00a0::add-mask::x\u2028::error::x ##[error]x ###vso[task.complete] " +
      "##teamcity[buildStatus] \u202e\u2066\u200f\u061c\u0085";
    const exchanges = [{ ...exchange, response: { status: 500, body: text }, curl: text }];
    const results = [
      result("a.fails", "fail", { expected: text, actual: text, faults: [text, text], exchanges }),
      result("a.skipped", "skip", { note: text }),
      result("a.lacks", "skip", { needs: [text] }),
    ];
    expect(write({ title: "", results })).not.toMatch(/^\s*::|##\w*\[|[\r\u0085\u2028\p{Bidi_Control}]/mu);
    expect(JSON.parse(jsonReport({ title: "", results })).results[0].actual).toBe(text);
  },
);

test.each([
  [
    '{"id":12345678901234567890,"a":[],"b":["x, {y}"]}',
    '{\n  "id": 12345678901234567890,\n  "a": [],\n  "b": [\n    "x, {y}"\n  ]\n}',
  ],
  ['[{"title":"Cut, sho…', '[\n  {\n    "title": "Cut, sho…'],
  ['--b\r\nContent-Type: application/json\r\n\r\n{"a":1}\r\n--b--', 'json\n\n{\n  "a": 1\n}\n--b--'],
  ["[error] a: b, c", "[error] a: b, c"],
])("the HTML report lays out the body %j", (body, shown) => {
  const page = htmlReport({ title: "", results: [], exchanges: [{ ...exchange, response: { status: 200, body } }] });
  expect(page.replaceAll("&quot;", '"')).toContain(shown);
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
  expect(page).not.toMatch(/<script|<router>|<link|<img|href="(?!#|https:\/\/docs.example)|url\(/);
});
