import { type ApiName, apiNames } from "./dialect.js";
import { type ConformanceOptions, flagNames } from "./options.js";
import { apisOf, flagsOf, levelOf, type Rule, sourceOf } from "./rule.js";
import { topics } from "./rules/index.js";
import { selectRules } from "./select.js";

/** Promises that have no rule, and why. */
const unobservable = [
  ["A repository's download is logged as a delivery.", "No endpoint shows the log."],
  ["A switched-off account gets 403.", "It would take the key of such an account."],
  ["The ids in a list are not stored.", "Only storage could show it."],
  [
    "A publisher's URL stays up for three months.",
    "It is the publisher's promise, and the suite does not go to a publisher's site.",
  ],
  [
    "E-mail addresses, ORCIDs, grants and postcodes route a notification.",
    "Each kind would take another deposit that reaches real repositories, so only affiliations are tried.",
  ],
  [
    "`POST /config` replaces everything (v3) or only the keys sent (v4), and takes effect at the next routing.",
    "It would take a real change to a real repository's parameters, which a killed run would leave behind.",
  ],
  [
    "`POST /config` on v3 takes JSON or CSV, and answers 204.",
    "Even posting the present parameters back could erase the `org_ids` that only v4 shows.",
  ],
  [
    "v4 content expires before its notification does.",
    "The two are at most two days apart, which is within the allowance for a nightly job.",
  ],
] as const;

/** What `check --list` prints: a line for each rule. */
export function ruleList(options: Pick<ConformanceOptions, "api" | "only" | "skip">): string {
  const apis = options.api ? [options.api] : apiNames;
  const selected = selectRules(apis, options);
  const width = Math.max(...selected.map(({ id }) => id.length));
  const columns = (rule: Rule): string => apis.map((api) => (cell(rule, api) || "-").padEnd(6)).join(" ");
  const lines = selected.map((rule) => `${rule.id.padEnd(width)} ${columns(rule)} ${rule.says}\n`);
  return `${"rule".padEnd(width)} ${apis.map((api) => api.padEnd(6)).join(" ")} says\n${lines.join("")}`;
}

/** The text of docs/rules.md. */
export function rulesPage(): string {
  const counts = apiNames.map((api) => {
    const levels = selectRules([api], {}).map((rule) => levelOf(rule, api));
    const must = levels.filter((level) => level === "must").length;
    return [api, `${levels.length}`, `${must}`, `${levels.length - must}`];
  });
  const blocks = [
    "# Conformance rules",
    "<!-- Generated from conformance/rules by `npm run docs:rules`. -->",
    "These are the rules that `fakerouter check` runs; [the operator's guide](operators.md) says how to run them. " +
      "A broken `must` fails the run, and a broken `should` is a warning. Ids are permanent. " +
      "A rule is skipped without the flags under Needs, and some also need the feed to hold a notification of the right kind.",
    table(["API", "Rules", "must", "should"], counts),
    ...Object.entries(topics).flatMap(([heading, rules]) => [
      `## ${heading}`,
      table(["Rule", ...apiNames, "Needs", "Source"], rules.map(row)),
    ]),
    "## Promises that cannot be checked from outside",
    table(["Promise", "Why not"], unobservable),
  ];
  return `${blocks.join("\n\n")}\n`;
}

const cell = (rule: Rule, api: ApiName): string => (apisOf(rule).includes(api) ? levelOf(rule, api) : "");

function row(rule: Rule): string[] {
  const apis = apisOf(rule);
  const needs = Object.entries(flagNames).flatMap(([flag, name]) => {
    const needing = apis.filter((api) => flagsOf(rule, api).some((needed) => needed === flag));
    if (needing.length === 0) return [];
    return needing.length === apis.length ? `\`${name}\`` : `\`${name}\` (${needing.join(", ")})`;
  });
  const sources = new Set(apis.flatMap((api) => sourceOf(rule, api) ?? []).map(({ text, url }) => `[${text}](${url})`));
  return [
    `\`${rule.id}\`<br>${rule.says}`,
    ...apiNames.map((api) => cell(rule, api)),
    needs.join(" "),
    [...sources].join("<br>"),
  ];
}

function table(headings: string[], rows: readonly (readonly string[])[]): string {
  return [headings, headings.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}
