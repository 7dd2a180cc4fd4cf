import { type Baseline, entriesFor, excuses } from "./baseline.js";
import { Blocked, CannotCheckError, Skip } from "./errors.js";
import { type Context, createContext } from "./facts/fact.js";
import { type Answer, Mismatch } from "./http/answer.js";
import type { Client } from "./http/client.js";
import { shorten, toExchange } from "./http/exchange.js";
import { rerunFor } from "./http/repeat.js";
import { type Redact, redactor } from "./http/secrets.js";
import { matches } from "./patterns.js";
import type { Exchange, Result } from "./report.js";
import { apisOf, factsOf, flagsOf, levelOf, type Rule, runCheck, runsLast, sourceOf } from "./rule.js";
import { rules } from "./rules/index.js";

type Finding = Omit<Result, "id" | "level" | "says">;

/** One run: rules go one at a time, and share the facts that they need. */
export class Runner {
  readonly #context: Context;
  readonly #redact: Redact;
  readonly #results = new Map<Rule, Result>();
  readonly #exchanges = new Map<Answer, Exchange>();
  /** For each failed rule and each that it held back, the reason to give their dependants. */
  readonly #blocked = new Map<Rule, Blocked>();
  /** The rule that failed on each unusable answer. */
  readonly #blamed = new Map<Answer, Rule>();

  constructor(
    private readonly api: Client,
    private readonly baseline: Baseline,
    private readonly selected: Rule[],
  ) {
    this.#context = createContext(api, new Set(selected.flatMap(factsOf)));
    this.#redact = redactor(api.settings);
  }

  async run(): Promise<{ results: Result[]; exchanges: Exchange[] }> {
    const { selected } = this;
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
    const { id, says } = rule;
    const { text: source, url: sourceUrl } = sourceOf(rule, this.api.name) ?? {};
    const description = { id, level: levelOf(rule, this.api.name), says, source, sourceUrl };
    try {
      const note = await this.#check(rule);
      const exchanges = [...this.api.used].map((answer) => this.#exchange(answer));
      return { ...description, status: "pass", ...(note && { note: this.#redact(note) }), exchanges };
    } catch (thrown) {
      const cause = this.#attribute(thrown, rule);
      return { ...description, ...(cause instanceof Skip ? this.#skipped(rule, cause) : this.#broken(rule, cause)) };
    }
  }

  #skipped({ id }: Rule, { message, lifts }: Skip): Finding {
    const why = this.#redact(message);
    const rest = { ...(lifts.length > 0 && { needs: lifts.map(this.#redact) }), exchanges: [] };
    if (!this.api.settings.require?.some((pattern) => matches(pattern, id)))
      return { status: "skip", note: why, ...rest };
    return {
      status: "fail",
      required: true,
      expected: "it to run (--require)",
      actual: `it was skipped. ${why}`,
      ...rest,
    };
  }

  #broken(rule: Rule, mismatches: Mismatch[]): Finding {
    const { name, settings } = this.api;
    const faults = mismatches.map(({ fault }) => this.#redact(fault));
    // Of several faults, the one to explain is the one that the baseline does not know.
    const entries = entriesFor(this.baseline, rule.id, name);
    const news = faults.findIndex((fault) => !excuses(entries, fault));
    const { expected, actual, answers } = mismatches[Math.max(news, 0)] as Mismatch;
    return {
      status: levelOf(rule, name) === "must" ? "fail" : "warn",
      expected: shorten(this.#redact(expected), 400),
      actual: shorten(this.#redact(actual), 400),
      ...(rule.advice && { advice: rule.advice }),
      faults,
      exchanges: answers
        .map((answer) => this.#exchange(answer))
        .map((exchange) => ({ ...exchange, curl: exchange.curl ?? rerunFor(rule.id, settings, this.#redact) })),
    };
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
  #attribute(error: unknown, rule: Rule): Skip | Mismatch[] {
    if (error instanceof Blocked) this.#blocked.set(rule, error);
    if (error instanceof Skip) return error;
    if (error instanceof CannotCheckError) throw error;
    if (!(error instanceof Mismatch)) {
      throw new Error(this.#redact(`The rule ${rule.id} broke: ${error instanceof Error ? error.stack : error}`));
    }
    const culpritOf = ({ unusable }: Mismatch): Rule | undefined => unusable && this.#blamed.get(unusable);
    const own = error.parts.filter((part) => !culpritOf(part));
    const culprit = culpritOf(error);
    if (culprit && own.length === 0) return this.#attribute(new Blocked(culprit.id), rule);
    if (levelOf(rule, this.api.name) === "must") {
      this.#blocked.set(rule, new Blocked(rule.id));
      for (const { unusable } of own) if (unusable) this.#blamed.set(unusable, rule);
    }
    return own;
  }

  #exchange(answer: Answer): Exchange {
    const exchange = this.#exchanges.get(answer) ?? toExchange(answer, this.api.settings, this.#redact);
    this.#exchanges.set(answer, exchange);
    return exchange;
  }
}
