import { type ApiName, apiNames, dialects, has, type Trait } from "./dialect.js";
import type { Context, Fact } from "./facts/fact.js";
import * as named from "./facts/index.js";
import { knownOtherPublisher } from "./facts/other-publisher.js";
import { type Flag, flagNames } from "./options.js";
import type { Level } from "./report.js";
import type { Source, Subject } from "./sources.js";

type FactName = keyof typeof named;
type Facts = { [Name in FactName]: (typeof named)[Name] extends Fact<infer Value> ? Value : never };
const facts: Record<FactName, Fact<unknown>> = named;

type Need = FactName | Flag;

/** A check passes by returning. It returns a sentence if the data at hand could not show the whole promise. */
// biome-ignore lint/suspicious/noConfusingVoidType: most checks have no return statement
type Verdict = string | undefined | void;

export interface Rule<N extends Need = Need> {
  /** Permanent: baselines and CI histories refer to it. */
  id: string;
  /** It applies only to the versions that have this trait. */
  when?: Trait;
  /** It applies only to those that lack this one. */
  unless?: Trait;
  level: Level | { mustWhen: Trait };
  says: string;
  source: Subject;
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

/** `rule`, for a file whose rules have these members unless they say otherwise. */
export function ruleWith<Usual extends Need = never>(
  usual: Partial<Pick<Rule<Usual>, "when" | "source" | "needs">>,
): <N extends Need = Usual>(own: Omit<Rule<N>, "source"> & { source?: Subject }) => Rule {
  return (own) => ({ ...usual, ...own }) as unknown as Rule;
}

export function apisOf({ when, unless }: Rule): ApiName[] {
  return apiNames.filter((api) => (!when || has(api, when)) && !(unless && has(api, unless)));
}

export function levelOf({ level }: Rule, api: ApiName): Level {
  if (typeof level === "string") return level;
  return has(api, level.mustWhen) ? "must" : "should";
}

export function sourceOf({ source }: Rule, api: ApiName): Source | undefined {
  return dialects[api].sources[source];
}

const isFlag = (need: Need): need is Flag => need in flagNames;

/** The flags without which a rule cannot run, whatever the server holds. */
export function flagsOf({ needs = [] }: Rule, api: ApiName): Flag[] {
  return needs.flatMap((need) => (isFlag(need) ? need : (facts[need].flags?.(api) ?? [])));
}

export function factsOf({ needs = [] }: Rule): Fact<unknown>[] {
  return needs.flatMap((need) => (isFlag(need) ? [] : facts[need]));
}

/** A rule about every answer of some kind waits until the other rules have made their requests. */
export const runsLast = (rule: Rule): boolean => factsOf(rule).some(({ gathersAll }) => gathersAll);

/** Finds out what the rule needs, and checks it. */
export async function runCheck(rule: Rule, context: Context): Promise<string | undefined> {
  if (rule.needs?.includes("otherPublisherKey")) await context.fact(knownOtherPublisher);
  const given: Record<string, unknown> = {};
  for (const need of rule.needs ?? []) if (!isFlag(need)) given[need] = await context.fact(facts[need]);
  return (await rule.check({ ...context, ...(given as Facts) })) || undefined;
}
