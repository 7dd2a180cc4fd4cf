import type { Run } from "./run.js";
import type { Scenario } from "./scenario.js";
import { plainDeposit } from "./scenarios/publisher.js";
import { struck } from "./scenarios/struck.js";
import { identityOf } from "./sent.js";
import { aim, isOf, type Operation, type PlannedStrike, type Strike } from "./strike.js";
import { acceptedIn, retriesIn } from "./visit.js";

/** A scenario, and the client's runs in it. */
export interface Played {
  scenario: Scenario;
  runs: Run[];
  /** The strikes that were to be for good, and came once or not at all, to spare the client's waits. */
  shortened: Strike[];
}

/** The share of the time limit for which the strikes of one scenario should keep a client waiting. */
const WAITING_SHARE = 1 / 30;
/** A client that doubles its waits must still end in time if a strike lasts for this share of the limit. */
const LASTING_SHARE = 1 / 3;
/** Three retries, each after twice the wait, take this many times the first. */
const WAITS_TO_GIVE_UP = 7;

/** How many different things the client sent; for requests that send nothing, 1 if it made any. */
const countIn = ({ visits }: Run, operation: Operation): number =>
  new Set(visits.filter((visit) => isOf(operation, visit)).map(({ sent }) => identityOf(sent))).size;

/** Takes one client through scenarios, in as few runs as they need. */
export class Player {
  /** What a publisher's client does when nothing fails. Only that tells which of its deposits is the last. */
  private plain?: Promise<Run>;

  constructor(
    private readonly perform: (scenario: Scenario) => Promise<Run>,
    private readonly timeoutMs: number,
  ) {}

  async play(scenario: Scenario): Promise<Played> {
    if (scenario.strikes) return this.playSeries(scenario, scenario.strikes);
    if (scenario === plainDeposit) return { scenario, runs: [await this.plainRun()], shortened: [] };
    const plain = scenario.startsAt && (await this.plain);
    const wouldBePlain = plain && !plain.visits.some(({ kind }) => kind === scenario.startsAt);
    return { scenario, runs: [wouldBePlain ? { ...plain, scenario } : await this.perform(scenario)], shortened: [] };
  }

  private plainRun(): Promise<Run> {
    this.plain ??= this.perform(plainDeposit);
    return this.plain;
  }

  /** Each strike has a run of its own. Otherwise an error for one failure would cover for silence about another. */
  private async playSeries(scenario: Scenario, plan: PlannedStrike[]): Promise<Played> {
    const plain = scenario.role === "publisher" ? await this.plainRun() : undefined;
    const runs: Run[] = [];
    const shortened: Strike[] = [];
    let [waited, backOff] = [0, 0];
    for (const planned of plan) {
      const [, , operation] = planned;
      const seen = plain ? [plain] : runs;
      if (seen.length > 0 && seen.every((run) => countIn(run, operation) === 0)) continue;
      const strike = aim(planned, plain && countIn(plain, operation));
      if (strike.forGood && waited + WAITS_TO_GIVE_UP * backOff > this.timeoutMs * WAITING_SHARE) {
        strike.forGood = false;
        shortened.push(strike);
        const isLike = (other?: Strike): boolean => other?.operation === operation && other.trouble === strike.trouble;
        if (runs.some((run) => isLike(run.scenario.strike))) continue;
      }
      const deposits = plain && acceptedIn(plain.visits);
      const run = await this.perform({ ...struck(strike, this.timeoutMs * LASTING_SHARE), deposits });
      runs.push(run);
      if (run.stopped || run.visits.length === 0) break;
      const waits = retriesIn(run.visits).map(({ wait }) => wait);
      waited += waits.reduce((sum, wait) => sum + wait, 0);
      backOff = Math.max(backOff, waits[0] ?? 0);
    }
    return { scenario, runs: plain && runs.length === 0 ? [{ ...plain, scenario }] : runs, shortened };
  }
}
