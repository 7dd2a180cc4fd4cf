import { Blocked, CannotCheckError, Skip } from "./errors.js";
import { type Context, createContext } from "./facts/fact.js";
import { type Answer, Mismatch } from "./http/answer.js";
import { redactor } from "./http/callers.js";
import type { Client } from "./http/client.js";
import { shorten, toExchange } from "./http/exchange.js";
import type { Exchange, Result } from "./report.js";
import { apisOf, describeRule, flagsOf, levelOf, type Rule, runCheck, runsLast } from "./rule.js";
import { rules } from "./rules/index.js";

/** One run: rules go one at a time, and share the facts that they need. */
export class Runner {
  readonly #context: Context;
  readonly #redact: (text: string) => string;
  readonly #results = new Map<Rule, Result>();
  readonly #exchanges = new Map<Answer, Exchange>();
  /** For each failed rule and each that it held back, the reason to give their dependants. */
  readonly #blocked = new Map<Rule, Blocked>();
  /** The rule that failed on each unusable answer. */
  readonly #blamed = new Map<Answer, Rule>();

  constructor(private readonly api: Client) {
    this.#context = createContext(api);
    this.#redact = redactor(api.settings);
  }

  async run(selected: Rule[]): Promise<{ results: Result[]; exchanges: Exchange[] }> {
    for (const rule of selected.filter((rule) => !runsLast(rule))) await this.#resultOf(rule);
    const results: Result[] = [];
    for (const rule of selected) results.push(await this.#resultOf(rule));
    return { results, exchanges: this.api.log.map((answer) => this.#exchange(answer)) };
  }

  async #resultOf(rule: Rule): Promise<Result> {
    let result = this.#results.get(rule);
    if (!result) {
      result = await this.#evaluate(rule);
      this.#results.set(rule, result);
    }
    return result;
  }

  async #evaluate(rule: Rule): Promise<Result> {
    const { api } = this;
    const { id, level, ...wording } = describeRule(rule, api.name);
    const result = (status: Result["status"], answers: Iterable<Answer>, details?: Partial<Result>): Result => {
      return {
        id,
        level,
        status,
        ...wording,
        ...details,
        exchanges: [...answers].map((answer) => this.#exchange(answer)),
      };
    };
    try {
      const note = await this.#check(rule);
      return result("pass", api.used, note ? { note } : {});
    } catch (thrown) {
      const error = this.#attribute(thrown, rule);
      if (error instanceof Skip) return result("skip", [], { note: error.message });
      const [expected, actual] = [error.expected, error.actual].map((text) => shorten(this.#redact(text), 400));
      const advice = rule.advice ? { advice: rule.advice } : {};
      return result(level === "must" ? "fail" : "warn", error.answers, { expected, actual, ...advice });
    }
  }

  async #check(rule: Rule): Promise<string | undefined> {
    const { api } = this;
    api.require(...flagsOf(rule, api.name));
    for (const earlier of rules.filter(({ id }) => rule.after?.includes(id))) {
      if (apisOf(earlier).includes(api.name)) await this.#resultOf(earlier);
      const blocked = this.#blocked.get(earlier);
      if (blocked) throw blocked;
    }
    api.used.clear();
    return runCheck(rule, this.#context);
  }

  /** Lays each fault at the door of one rule. */
  #attribute(error: unknown, rule: Rule): Skip | Mismatch {
    if (error instanceof Blocked) this.#blocked.set(rule, error);
    if (error instanceof Skip) return error;
    if (error instanceof CannotCheckError) throw error;
    if (!(error instanceof Mismatch)) throw new Error(`The rule ${rule.id} broke: ${error}`, { cause: error });
    const culprit = error.unusable && this.#blamed.get(error.unusable);
    if (culprit) return this.#attribute(new Blocked(culprit.id), rule);
    if (levelOf(rule, this.api.name) === "must") {
      this.#blocked.set(rule, new Blocked(rule.id));
      if (error.unusable) this.#blamed.set(error.unusable, rule);
    }
    return error;
  }

  #exchange(answer: Answer): Exchange {
    const exchange = this.#exchanges.get(answer) ?? toExchange(answer, this.#redact);
    this.#exchanges.set(answer, exchange);
    return exchange;
  }
}
