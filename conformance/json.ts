// A server under test may send any shape, so its JSON is only ever read through these.

export type JsonObject = Record<string, unknown>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** The value at a dotted path. */
export function at(value: unknown, path: string): unknown {
  return path.split(".").reduce((parent, key) => (isObject(parent) ? parent[key] : undefined), value);
}

export function listAt(value: unknown, path: string): unknown[] {
  const found = at(value, path);
  return Array.isArray(found) ? found : [];
}

export function textAt(value: unknown, path: string): string | undefined {
  const found = at(value, path);
  return typeof found === "string" ? found : undefined;
}

/** A count, whether it comes as a number or as digits in a string. */
export function countAt(value: unknown, path: string): number {
  const found = at(value, path);
  return typeof found === "number" || (typeof found === "string" && /^\d+$/.test(found)) ? Number(found) : Number.NaN;
}

/** A copy with the value at a dotted path replaced. `undefined` leaves it out of the JSON. */
export function withValue(value: unknown, path: string, replacement: unknown): JsonObject {
  const [key = "", ...rest] = path.split(".");
  const parent = isObject(value) ? value : {};
  return { ...parent, [key]: rest.length > 0 ? withValue(parent[key], rest.join("."), replacement) : replacement };
}

export function withValues(value: JsonObject, byPath: JsonObject): JsonObject {
  return Object.entries(byPath).reduce((result, [path, member]) => withValue(result, path, member), value);
}

export function show(value: unknown): string {
  return value === undefined ? "nothing" : JSON.stringify(value);
}

export interface Difference {
  path: string;
  left: unknown;
  right: unknown;
}

/** The first place where two values differ, in any key order, looking only at the keys in `fields`. */
export function difference(left: unknown, right: unknown, fields: ReadonlySet<string>): Difference | undefined {
  if (left === right) return undefined;
  const arrays = Array.isArray(left) && Array.isArray(right) && left.length === right.length;
  if (!arrays && !(isObject(left) && isObject(right))) return { path: "", left, right };
  const [a, b] = [left, right] as [JsonObject, JsonObject];
  const keys = arrays ? Object.keys(a) : [...Object.keys(a), ...Object.keys(b).filter((key) => !(key in a))];
  for (const key of keys) {
    const found = arrays || fields.has(key) ? difference(a[key], b[key], fields) : undefined;
    if (found) return { ...found, path: found.path ? `${key}.${found.path}` : key };
  }
  return undefined;
}

/** The path of the first member, at any depth, that `test` picks. Members whose key `enter` refuses are passed over. */
export function findMember(
  value: unknown,
  test: (member: unknown) => boolean,
  enter: (key: string) => boolean,
): string | undefined {
  if (typeof value !== "object" || value === null) return undefined;
  for (const [key, member] of Object.entries(value)) {
    if (!Array.isArray(value) && !enter(key)) continue;
    if (test(member)) return key;
    const path = findMember(member, test, enter);
    if (path !== undefined) return `${key}.${path}`;
  }
  return undefined;
}

export function typeOf(value: unknown): string {
  if (value === undefined || value === null) return value === null ? "null" : "missing";
  if (typeof value === "object") return Array.isArray(value) ? "a list" : "an object";
  return `a ${typeof value}`;
}

/** How a value is wrong, without the value. */
export function contrast(due: unknown, got: unknown): string {
  if (typeOf(due) !== typeOf(got)) return typeOf(got);
  return show(due).toLowerCase() === show(got).toLowerCase() ? "in another case" : "something else";
}

/** A path as a fault names it: without the places in lists. */
export const fieldAt = (path: string): string => `\`${path.replace(/\.\d+/g, "")}\``;
