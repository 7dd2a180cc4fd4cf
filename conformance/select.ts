import type { ApiName } from "./dialect.js";
import { CannotCheckError } from "./errors.js";
import { facts } from "./facts/index.js";
import { type ConformanceOptions, type Flag, flagNames } from "./options.js";
import type { Level } from "./report.js";
import { apisOf, levelOf, type Need, type Rule } from "./rule.js";
import { rules } from "./rules/index.js";

/** A rule as it applies to one API. */
export interface RuleDescription {
  id: string;
  level: Level;
  says: string;
  source: string;
}

export function describeRule(rule: Rule, api: ApiName): RuleDescription {
  return { id: rule.id, level: levelOf(rule, api), says: rule.says, source: rule.source[api] ?? "" };
}

export function selectRules(
  apis: ApiName[],
  { only = [], skip = [] }: Pick<ConformanceOptions, "only" | "skip">,
): Rule[] {
  const unmatched = [...only, ...skip].find((pattern) => !rules.some(({ id }) => matches(pattern, id)));
  if (unmatched !== undefined) throw new CannotCheckError(`No rule matches "${unmatched}". --list prints the ids.`);
  const selected = rules
    .filter((rule) => apisOf(rule).some((api) => apis.includes(api)))
    .filter(({ id }) => only.length === 0 || only.some((pattern) => matches(pattern, id)))
    .filter(({ id }) => !skip.some((pattern) => matches(pattern, id)));
  if (selected.length === 0) throw new CannotCheckError(`--only and --skip leave no rule for ${apis.join(", ")}.`);
  return selected;
}

/** A pattern is an id or a topic, in which `*` stands for anything. */
function matches(pattern: string, id: string): boolean {
  const body = pattern.replace(/[^\w*]/g, "\\$&").replace(/\*+/g, ".*");
  return new RegExp(`^${body}(\\..*)?$`).test(id);
}

export const isFlag = (need: Need): need is Flag => need in flagNames;

/** The flags without which a rule cannot run, whatever the server holds. */
export function flagsOf({ needs = [] }: Rule, api: ApiName): Flag[] {
  return needs.flatMap((need) => (isFlag(need) ? need : (facts[need].flags?.(api) ?? [])));
}
