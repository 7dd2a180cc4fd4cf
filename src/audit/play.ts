import type { Run } from "./run.js";
import type { Role, Scenario } from "./scenario.js";
import { plainDeposit } from "./scenarios/publisher.js";
import { severalPages } from "./scenarios/repository.js";
import { struck } from "./scenarios/struck.js";
import { identityOf } from "./sent.js";
import { aim, isOf, type Operation, type PlannedStrike } from "./strike.js";

/** A scenario, and the client's runs in it. */
export interface Played {
  scenario: Scenario;
  runs: Run[];
}

/** Runs the client once. `onWait` is called if it settles down to wait after a failure. */
export type Perform = (scenario: Scenario, onWait?: () => void) => Promise<Run>;

/** How many different things the client sent; for requests that send nothing, 1 if it made any. */
const countIn = ({ visits }: Run, operation: Operation): number =>
  new Set(visits.filter((visit) => isOf(operation, visit)).map(({ sent }) => identityOf(sent))).size;

/** The scenarios in which nothing is amiss. */
const PLAIN: Record<Role, Scenario> = { publisher: plainDeposit, repository: severalPages };

/** Takes one client through scenarios, in as few runs as they need. */
export class Player {
  /** What the client does when nothing fails. Only that tells which deposit is its last, and what work it means to do. */
  private plain?: Promise<Run>;

  constructor(
    private readonly perform: Perform,
    private readonly timeoutMs: number,
  ) {}

  /** `onWait` is called if all that is left to do is to wait for the client's retries. */
  async play(scenario: Scenario, onWait?: () => void): Promise<Played> {
    const runs = await this.runsIn(scenario, onWait);
    const hasEnded = runs.some(({ visits, stopped }) => visits.length > 0 && !stopped);
    const plain = hasEnded ? await this.plainRun(scenario) : undefined;
    return { scenario, runs: runs.map((run) => ({ ...run, plain })) };
  }

  private async runsIn(scenario: Scenario, onWait?: () => void): Promise<Run[]> {
    if (scenario.strikes) return this.series(scenario, scenario.strikes, onWait);
    if (scenario.name === PLAIN[scenario.role].name) return [await this.plainRun(scenario)];
    const plain = scenario.startsAt && (await this.plain);
    const wouldBePlain = plain && !plain.visits.some(({ kind }) => kind === scenario.startsAt);
    return [wouldBePlain ? { ...plain, scenario } : await this.perform(scenario, onWait)];
  }

  private plainRun({ role }: Scenario): Promise<Run> {
    this.plain ??= this.perform(PLAIN[role]);
    return this.plain;
  }

  /** Each strike has a run of its own. Otherwise an error for one failure would cover for silence about another. */
  private async series(scenario: Scenario, plan: PlannedStrike[], onWait?: () => void): Promise<Run[]> {
    const plain = scenario.role === "publisher" ? await this.plainRun(scenario) : undefined;
    const started: Promise<Run>[] = [];
    const ended: Run[] = [];
    for (const planned of plan) {
      const [, , operation] = planned;
      const seen = plain ? [plain] : ended;
      if (seen.length > 0 && seen.every((run) => countIn(run, operation) === 0)) continue;
      const strike = aim(planned, plain && countIn(plain, operation));
      const one = struck(strike, this.timeoutMs);
      // Once a whole run has shown what the client turns to, the next can go ahead during its back-off.
      const run = await new Promise<Run | undefined>((resolve, reject) => {
        const running = this.perform(one, seen.length > 0 && onWait ? () => resolve(undefined) : undefined);
        started.push(running);
        running.then(resolve, reject);
      }).catch(() => null);
      if (run) ended.push(run);
      if (run === null || run?.stopped || run?.visits.length === 0) break;
    }
    if (ended.length < started.length) onWait?.();
    // None may be left running, even if one has failed.
    await Promise.allSettled(started);
    const runs = await Promise.all(started);
    return plain && runs.length === 0 ? [{ ...plain, scenario }] : runs;
  }
}
