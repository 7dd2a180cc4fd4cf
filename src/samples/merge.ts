/** Any part of a `T`, to any depth. An array is given whole. */
export type Patch<T> = T extends unknown[]
  ? T
  : T extends object
    ? { [Key in keyof T]?: Patch<T[Key]> | undefined }
    : T;

/** Objects merge, `undefined` removes a member, and anything else replaces it. Neither argument is changed. */
export function merge<T>(base: T, patch: unknown): T {
  if (!isRecord(patch)) return structuredClone(patch) as T;
  const members = new Map(isRecord(base) ? Object.entries(base) : []);
  for (const [key, value] of Object.entries(patch)) {
    if (value === undefined) members.delete(key);
    else members.set(key, merge(members.get(key), value));
  }
  return Object.fromEntries(members) as T;
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === "[object Object]";
}
