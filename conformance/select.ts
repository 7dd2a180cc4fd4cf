import type { ApiName } from "./dialect.js";
import { CannotCheckError } from "./errors.js";
import { type Patterns, pick, unmatched } from "./patterns.js";
import { apisOf, type Rule } from "./rule.js";
import { rules } from "./rules/index.js";

export const ruleIds = rules.map(({ id }) => id);

export function selectRules(apis: ApiName[], options: Patterns & { require?: string[] }): Rule[] {
  const selected = pick(rules, options).filter((rule) => apisOf(rule).some((api) => apis.includes(api)));
  if (selected.length === 0) throw new CannotCheckError(`--only and --skip leave no rule for ${apis.join(", ")}.`);
  const stray = unmatched(options.require ?? [], selected);
  if (stray === undefined) return selected;
  throw new CannotCheckError(
    `--require "${stray}" matches no rule of this run on ${apis.join(", ")}. --list prints the ids.`,
  );
}
