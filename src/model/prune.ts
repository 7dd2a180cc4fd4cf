/** A deep copy without nulls, blank strings, or the arrays and objects that are empty once those have gone. */
export function prune<T>(value: T): T | undefined {
  if (value === null || value === undefined) return undefined;
  if (typeof value === "string") return value.trim() === "" ? undefined : value;
  if (typeof value !== "object") return value;
  if (Array.isArray(value)) {
    const items = value.map(prune).filter((item) => item !== undefined);
    return items.length > 0 ? (items as T) : undefined;
  }
  let kept: Record<string, unknown> | undefined;
  for (const key in value) {
    const member = prune(value[key]);
    if (member === undefined) continue;
    kept ??= {};
    kept[key] = member;
  }
  return kept as T | undefined;
}

export function unlessEmpty<T extends object>(members: T): T | undefined {
  for (const key in members) if (members[key] !== undefined) return members;
  return undefined;
}
