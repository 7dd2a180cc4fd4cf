import { type ApiName, apiNames } from "./dialect.js";
import type { Context, FactName, Facts } from "./facts/fact.js";
import type { Flag } from "./options.js";
import type { Level } from "./report.js";
import type { Source } from "./sources.js";

export type Need = FactName | Flag;

/** A check passes by returning. It returns a sentence if the data at hand could not show the whole promise. */
// biome-ignore lint/suspicious/noConfusingVoidType: most checks have no return statement
type Verdict = string | undefined | void;

export interface Rule<N extends Need = Need> {
  /** Permanent: baselines and CI histories refer to it. */
  id: string;
  /** By default, all of them. */
  apis?: ApiName[];
  level: Level | Partial<Record<ApiName, Level>>;
  says: string;
  source: Source;
  /** Facts that the check is given, and flags without which it is skipped. */
  needs?: N[];
  /** Rules whose failure would make this one fail too, so that it is skipped instead. */
  after?: string[];
  advice?: string;
  check(given: Context & Pick<Facts, Extract<N, FactName>>): Verdict | Promise<Verdict>;
}

export function rule<N extends Need = never>(definition: Rule<N>): Rule {
  return definition as unknown as Rule;
}

export function apisOf({ apis = apiNames }: Rule): ApiName[] {
  return apis;
}

export function levelOf({ level }: Rule, api: ApiName): Level {
  return typeof level === "string" ? level : (level[api] ?? "should");
}
