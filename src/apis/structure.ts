import { type Finding, InputError } from "../model/errors.js";
import { prune } from "../model/prune.js";
import type { Body } from "./body.js";

export type JsonObject = Record<string, unknown>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** The objects at a dotted path in any JSON, in every entry of every list on the way. */
export function objectsAt(root: unknown, path: string): JsonObject[] {
  const descend = (nodes: JsonObject[], key: string): JsonObject[] =>
    nodes.flatMap((node) => node[key]).filter(isObject);
  return path.split(".").filter(Boolean).reduce(descend, [root].filter(isObject));
}

/** JSON that is not an incoming notification. */
export class StructureError extends InputError {
  constructor(
    findings: Finding[],
    readonly json: unknown,
  ) {
    super(findings);
  }
}

/** Many serialisers write an absent member as null, and both real servers read it so. */
function dropNullMembers(value: unknown): void {
  if (Array.isArray(value)) for (const entry of value) dropNullMembers(entry);
  if (!isObject(value)) return;
  for (const [key, member] of Object.entries(value)) {
    if (member === null && key !== "metadata") delete value[key];
    else dropNullMembers(member);
  }
}

/** The notification without its empty values, once it is known to fit the API's schema. */
export function checkStructure<Incoming>(json: unknown, body: Body): Partial<Incoming> {
  dropNullMembers(json);
  const findings = body.violations("IncomingNotification", json);
  if (findings.length > 0) throw new StructureError(findings, json);
  return prune(json as Incoming) ?? {};
}
