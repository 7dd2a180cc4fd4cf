import { CannotCheckError } from "./errors.js";

export interface Patterns {
  only?: string[];
  skip?: string[];
}

/** A pattern is an id or a topic, in which `*` stands for anything. */
export function matches(pattern: string, id: string): boolean {
  const body = pattern.replace(/[^\w*]/g, "\\$&").replace(/\*+/g, ".*");
  return new RegExp(`^${body}(\\..*)?$`).test(id);
}

/** The first of the patterns that matches none of the items. */
export function unmatched(patterns: string[], items: readonly { id: string }[]): string | undefined {
  return patterns.find((pattern) => !items.some(({ id }) => matches(pattern, id)));
}

/** The items that `only` and `skip` leave. A misspelt pattern is an error, since it would otherwise go unnoticed. */
export function pick<T extends { id: string }>(
  items: readonly T[],
  { only = [], skip = [] }: Patterns,
  noun = "rule",
): T[] {
  const stray = unmatched([...only, ...skip], items);
  if (stray !== undefined) throw new CannotCheckError(`No ${noun} matches "${stray}". --list prints the ids.`);
  return items
    .filter(({ id }) => only.length === 0 || only.some((pattern) => matches(pattern, id)))
    .filter(({ id }) => !skip.some((pattern) => matches(pattern, id)));
}
