import { pick } from "../../conformance/patterns.js";
import { InputError } from "../model/errors.js";
import type { Finding } from "./findings/finding.js";
import { findings } from "./findings/index.js";
import type { Scenario } from "./scenario.js";
import { scenarios } from "./scenarios/index.js";

export const SUBJECT = "scenario or finding";

/** A scenario to play, and the findings to look for in it. */
export interface Selected {
  scenario: Scenario;
  findings: Finding[];
}

/** Every `SCENARIO.FINDING`. Those of the other role count too, so that one file or command line can serve both. */
export const findingIds = (chosen: Scenario[]): string[] =>
  [...scenarios, ...chosen].flatMap(({ name }) => findings.map(({ id }) => `${name}.${id}`));

/** What the patterns of `--skip` leave. A scenario goes when all of its findings do. */
export function select(chosen: Scenario[], skip?: string[]): Selected[] {
  const all = findingIds(chosen).map((id) => ({ id }));
  const left = new Set(pick(all, { skip }, SUBJECT).map(({ id }) => id));
  const selected = chosen
    .map((scenario) => ({ scenario, findings: findings.filter(({ id }) => left.has(`${scenario.name}.${id}`)) }))
    .filter((one) => one.findings.length > 0);
  if (selected.length === 0) throw new InputError("--skip leaves no scenario.");
  return selected;
}
