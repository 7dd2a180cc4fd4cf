import { type ApiName, apiNames } from "./dialect.js";
import { CannotCheckError } from "./errors.js";
import { at, isObject } from "./json.js";
import { isFault, outcomeOf, type Result } from "./report.js";

/** The faults that a deployment is known to have. */
export interface Baseline {
  known: KnownFault[];
}

export interface KnownFault {
  /** The id of a rule that fails or warns. */
  rule: string;
  /** By default, all of them. */
  apis?: ApiName[];
  /** The ways of breaking the rule that are excused, as a result's `faults` words them. By default, any. */
  faults?: string[];
  /** The quirk of `fakerouter serve --as-deployed` that reproduces it. */
  quirk?: string;
  reason: string;
}

/** What the entries of a baseline may name. */
export interface Subjects {
  ids: readonly string[];
  /** By default, "rule". */
  noun?: string;
}

/** Checks a baseline that may have been edited. A misspelt rule would otherwise excuse nothing, silently. */
export function readBaseline(value: unknown, { name, ...subjects }: Subjects & { name: string }): Baseline {
  const known = at(value, "known");
  if (!Array.isArray(known)) {
    throw new CannotCheckError(`${name} must be JSON like {"known": [{"rule": "…", "reason": "…"}]}.`);
  }
  known.forEach((entry, index) => {
    const problem = problemWith(entry, subjects);
    if (problem) throw new CannotCheckError(`${name}, entry ${index + 1}: ${problem}.`);
  });
  return { known };
}

const isText = (value: unknown): boolean => typeof value === "string" && value.trim() !== "";

function problemWith(entry: unknown, { ids, noun = "rule" }: Subjects): string | undefined {
  if (!isObject(entry)) return "it must be an object with a rule and a reason";
  const { rule, reason, apis = [], faults, quirk: _, ...others } = entry;
  const [unknownKey] = Object.keys(others);
  if (unknownKey) return `"${unknownKey}" is not one of rule, apis, faults, quirk and reason`;
  if (!ids.some((id) => id === rule)) return `there is no ${noun} ${JSON.stringify(rule)}; --list prints the ids`;
  if (!isText(reason)) return `${rule} needs a reason`;
  if (faults !== undefined && !(Array.isArray(faults) && faults.length > 0 && faults.every(isText))) {
    return "faults must be a list of one or more strings, as --update-baseline writes it";
  }
  if (Array.isArray(apis) && apis.every((api) => apiNames.includes(api))) return undefined;
  return `apis must be a list drawn from ${apiNames.join(", ")}`;
}

export function entriesFor({ known }: Baseline, id: string, api: ApiName): KnownFault[] {
  return known.filter(({ rule, apis }) => rule === id && (apis?.includes(api) ?? true));
}

export function excuses(entries: KnownFault[], fault: string): boolean {
  return entries.some(({ faults }) => faults?.includes(fault) ?? true);
}

const faultsOf = ({ faults = [], actual = "" }: Result): string[] => (faults.length > 0 ? faults : [actual]);

export function applyBaseline(results: Result[], baseline: Baseline, api: ApiName): Result[] {
  return results.map((result) => {
    const entries = entriesFor(baseline, result.id, api);
    if (entries.length === 0 || result.required) return result;
    const newFaults = isFault(result) ? faultsOf(result).filter((fault) => !excuses(entries, fault)) : [];
    if (newFaults.length > 0) return { ...result, newFaults };
    const reasons = entries.map(({ reason, quirk }) => (quirk ? `${reason} (${quirk})` : reason));
    return { ...result, known: reasons.join(" ") };
  });
}

/**
 * Adds new faults, pins the entries to the faults that were seen, and drops mended ones, given results that it was
 * applied to. Reasons stay, and so does all that this run could not judge.
 */
export function updateBaseline(baseline: Baseline, results: Result[], api: ApiName): Baseline {
  let { known } = baseline;
  for (const result of results) {
    if (result.required || !(isFault(result) || outcomeOf(result) === "fixed")) continue;
    const entries = entriesFor(baseline, result.id, api);
    const revised = revise(entries, result, api);
    known = [...known.filter((entry) => !entries.includes(entry)), ...revised];
  }
  const order = ({ rule, apis, faults }: KnownFault): string => `${rule} ${apis} ${faults}`;
  return { known: mergeApis(known).sort((a, b) => order(a).localeCompare(order(b), "en")) };
}

/** What takes the place of the entries that cover one rule on this API. */
function revise(entries: KnownFault[], result: Result, api: ApiName): KnownFault[] {
  const seen = isFault(result) ? faultsOf(result).toSorted() : [];
  const added = seen.filter((fault) => !excuses(entries, fault));
  const reason = `Expected: ${result.expected?.replace(/\.$/, "")}. Got: ${result.actual}`;
  const fresh = added.length > 0 ? [{ rule: result.id, apis: [api], faults: added, reason }] : [];
  const kept = entries.flatMap((entry) => {
    const faults = seen.filter((fault) => excuses([entry], fault));
    if (faults.length === entry.faults?.length) return entry;
    const here = faults.length > 0 ? [{ ...entry, apis: entry.apis && [api], faults }] : [];
    const others = entry.apis?.filter((name) => name !== api) ?? [];
    return others.length > 0 ? [...here, { ...entry, apis: others }] : here;
  });
  return [...kept, ...fresh];
}

/** Entries that differ only in their APIs become one. The members come out in one order, for the sake of diffs. */
function mergeApis(known: KnownFault[]): KnownFault[] {
  const merged = new Map<string, KnownFault>();
  for (const { rule, apis, faults, quirk, reason } of known) {
    const key = JSON.stringify([rule, !apis, faults, quirk, reason]);
    const all = apis && [...new Set([...(merged.get(key)?.apis ?? []), ...apis])].sort();
    merged.set(key, { rule, ...(all && { apis: all }), ...(faults && { faults }), ...(quirk && { quirk }), reason });
  }
  return [...merged.values()];
}
