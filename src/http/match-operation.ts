import type { Operation } from "../model/contract.js";

export type Match<Id extends string> =
  | { operation: Operation<Id>; params: Record<string, string> }
  /** No operation has this method and path. These methods have the path. */
  | { allowed: string[] };

const patterns = new WeakMap<Operation, RegExp>();

function patternOf(operation: Operation): RegExp {
  let pattern = patterns.get(operation);
  if (!pattern) {
    pattern = new RegExp(
      `^${operation.path.replace(/\{(\w+)(\+?)\}/g, (_, name, many) => `(?<${name}>${many ? ".+" : "[^/]+"})`)}$`,
    );
    patterns.set(operation, pattern);
  }
  return pattern;
}

export function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

export function matchOperation<Id extends string>(
  operations: Operation<Id>[],
  method: string,
  path: string,
): Match<Id> {
  const wanted = method === "HEAD" ? "GET" : method;
  for (const operation of operations) {
    const found = operation.method === wanted && patternOf(operation).exec(path);
    if (!found) continue;
    const params: Record<string, string> = {};
    for (const name in found.groups) params[name] = decode(found.groups[name] as string);
    return { operation, params };
  }
  const methods = operations
    .filter((operation) => patternOf(operation).test(path))
    .map((operation) => operation.method);
  return { allowed: [...new Set(methods.flatMap((one) => (one === "GET" ? [one, "HEAD"] : one)))] };
}
