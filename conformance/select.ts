import type { ApiName } from "./dialect.js";
import { CannotCheckError } from "./errors.js";
import type { ConformanceOptions } from "./options.js";
import { apisOf, type Rule } from "./rule.js";
import { rules } from "./rules/index.js";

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
