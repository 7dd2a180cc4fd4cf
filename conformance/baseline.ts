import deepgreen from "./baselines/deepgreen.json" with { type: "json" };
import pubrouter from "./baselines/pubrouter.json" with { type: "json" };
import { type ApiName, apiNames } from "./dialect.js";
import { CannotCheckError } from "./errors.js";
import { at, isObject } from "./json.js";
import { outcomeOf, type Result } from "./report.js";
import { rules } from "./rules/index.js";

/** The faults that a deployment is known to have. */
export interface Baseline {
  known: KnownFault[];
}

export interface KnownFault {
  /** The id of a rule that fails or warns. */
  rule: string;
  /** By default, all of them. */
  apis?: ApiName[];
  /** The quirk of `fakerouter serve --as-deployed` that reproduces it. */
  quirk?: string;
  reason: string;
}

export const shippedBaselines: ReadonlyMap<string, unknown> = new Map(Object.entries({ deepgreen, pubrouter }));

/** Checks a baseline that may have been edited. A misspelt rule would otherwise excuse nothing, silently. */
export function readBaseline(source: unknown, name = "The baseline"): Baseline {
  const value = typeof source === "string" ? shippedBaselines.get(source) : source;
  const known = at(value, "known");
  if (!Array.isArray(known)) {
    const names = [...shippedBaselines.keys()].join(" or ");
    throw new CannotCheckError(`${name} must be ${names}, or JSON like {"known": [{"rule": "…", "reason": "…"}]}.`);
  }
  known.forEach((entry, index) => {
    const problem = problemWith(entry);
    if (problem) throw new CannotCheckError(`${name}, entry ${index + 1}: ${problem}.`);
  });
  return { known };
}

function problemWith(entry: unknown): string | undefined {
  if (!isObject(entry)) return "it must be an object with a rule and a reason";
  const { rule, reason, apis = [], quirk: _, ...others } = entry;
  const [unknownKey] = Object.keys(others);
  if (unknownKey) return `"${unknownKey}" is not one of rule, apis, quirk and reason`;
  if (!rules.some(({ id }) => id === rule)) return `there is no rule ${JSON.stringify(rule)}; --list prints the ids`;
  if (typeof reason !== "string" || !reason.trim()) return `${rule} needs a reason`;
  if (Array.isArray(apis) && apis.every((api) => apiNames.includes(api))) return undefined;
  return `apis must be a list drawn from ${apiNames.join(", ")}`;
}

const covers = ({ apis }: KnownFault, api: ApiName): boolean => apis?.includes(api) ?? true;

/** A shipped baseline describes one service, and would excuse nothing on the other. */
export function expectBaselineFor(api: ApiName, name: unknown): void {
  const fitting = api === "v1" ? "deepgreen" : "pubrouter";
  if (typeof name !== "string" || name === fitting || !shippedBaselines.has(name)) return;
  throw new CannotCheckError(`The baseline ${name} is not for ${api}. Use ${fitting}.`);
}

export function applyBaseline(results: Result[], { known }: Baseline, api: ApiName): Result[] {
  return results.map((result) => {
    const fault = known.find((entry) => entry.rule === result.id && covers(entry, api));
    return fault ? { ...result, known: fault.quirk ? `${fault.reason} (${fault.quirk})` : fault.reason } : result;
  });
}

/** Adds new faults and drops mended ones, given results that it was applied to. The rest is kept as it is. */
export function updateBaseline({ known }: Baseline, results: Result[], api: ApiName): Baseline {
  const fixed = results.filter((result) => outcomeOf(result) === "fixed").map(({ id }) => id);
  const kept = known.flatMap((entry) => {
    if (!fixed.includes(entry.rule) || !covers(entry, api)) return [entry];
    const apis = entry.apis?.filter((name) => name !== api) ?? [];
    return apis.length > 0 ? [{ ...entry, apis }] : [];
  });
  const added = results
    .filter((result) => ["fail", "warn"].includes(outcomeOf(result)))
    .map(({ id, expected, actual }) => ({ rule: id, apis: [api], reason: `Expected ${expected}; got ${actual}` }));
  return { known: [...kept, ...added].sort((a, b) => a.rule.localeCompare(b.rule, "en")) };
}
