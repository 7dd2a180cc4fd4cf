import type { ApiName } from "../dialect.js";
import { Blocked, Skip } from "../errors.js";
import { Mismatch } from "../http/answer.js";
import type { Client } from "../http/client.js";
import type { Flag } from "../options.js";

/** Something that rules share. It is found out once, when it is first needed. */
export interface Fact<Value> {
  flags?(api: ApiName): Flag[];
  /** It collects what the rest of the run has seen, so the rules that need it go last. */
  gathersAll?: boolean;
  load(context: Context): Promise<Value>;
}

/** A fact with nothing to show throws `Skip`, so a rule can count on the first of its list. */
export type NonEmpty<T> = [T, ...T[]];

export const isNonEmpty = <T>(list: T[]): list is NonEmpty<T> => list.length > 0;

export interface Context {
  api: Client;
  fact<Value>(fact: Fact<Value>): Promise<Value>;
  /** A selected rule needs it. What leaves traces is not found out only in case it might be of use. */
  isWanted(fact: Fact<unknown>): boolean;
}

export function createContext(api: Client, wanted: Set<Fact<unknown>>): Context {
  const known = new Map<Fact<unknown>, Promise<unknown>>();
  const context: Context = {
    api,
    isWanted: (fact) => wanted.has(fact),
    async fact<Value>(fact: Fact<Value>) {
      api.require(...(fact.flags?.(api.name) ?? []));
      if (!known.has(fact)) known.set(fact, fact.load(context));
      return known.get(fact) as Promise<Value>;
    },
  };
  return context;
}

/** A fault met on the way to a fact belongs to the rule that checks that step, and holds the others back. */
export async function checkedBy<T>(ruleId: string, step: () => T | Promise<T>): Promise<T> {
  try {
    return await step();
  } catch (error) {
    throw error instanceof Mismatch ? new Blocked(ruleId) : error;
  }
}

/** The value, or nothing if the target or the options do not allow for it. */
export async function optional<T>(attempt: Promise<T>): Promise<T | undefined> {
  try {
    return await attempt;
  } catch (error) {
    if (error instanceof Skip || error instanceof Mismatch) return undefined;
    throw error;
  }
}
