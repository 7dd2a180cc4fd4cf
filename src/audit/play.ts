import type { Run } from "./run.js";
import type { Scenario } from "./scenario.js";
import { plainDeposit } from "./scenarios/publisher.js";
import { struck } from "./scenarios/struck.js";
import { identityOf } from "./sent.js";
import { aim, isOf, type Operation, type PlannedStrike } from "./strike.js";
import { acceptedIn } from "./visit.js";

/** A scenario, and the client's runs in it. */
export interface Played {
  scenario: Scenario;
  runs: Run[];
}

/** Runs the client once. `onWait` is called if it settles down to wait after a failure. */
export type Perform = (scenario: Scenario, onWait?: () => void) => Promise<Run>;

/** A client that doubles its waits must still end in time if a strike lasts for this share of the limit. */
const LASTING_SHARE = 1 / 3;

/** How many different things the client sent; for requests that send nothing, 1 if it made any. */
const countIn = ({ visits }: Run, operation: Operation): number =>
  new Set(visits.filter((visit) => isOf(operation, visit)).map(({ sent }) => identityOf(sent))).size;

/** Takes one client through scenarios, in as few runs as they need. */
export class Player {
  /** What a publisher's client does when nothing fails. Only that tells which of its deposits is the last. */
  private plain?: Promise<Run>;

  constructor(
    private readonly perform: Perform,
    private readonly timeoutMs: number,
  ) {}

  /** `onWait` is called if all that is left to do is to wait for the client's retries. */
  async play(scenario: Scenario, onWait?: () => void): Promise<Played> {
    if (scenario.strikes) return this.playSeries(scenario, scenario.strikes, onWait);
    if (scenario === plainDeposit) return { scenario, runs: [await this.plainRun()] };
    const plain = scenario.startsAt && (await this.plain);
    const wouldBePlain = plain && !plain.visits.some(({ kind }) => kind === scenario.startsAt);
    return { scenario, runs: [wouldBePlain ? { ...plain, scenario } : await this.perform(scenario)] };
  }

  private plainRun(): Promise<Run> {
    this.plain ??= this.perform(plainDeposit);
    return this.plain;
  }

  /** Each strike has a run of its own. Otherwise an error for one failure would cover for silence about another. */
  private async playSeries(scenario: Scenario, plan: PlannedStrike[], onWait?: () => void): Promise<Played> {
    const plain = scenario.role === "publisher" ? await this.plainRun() : undefined;
    const deposits = plain && acceptedIn(plain.visits);
    const started: Promise<Run>[] = [];
    const ended: Run[] = [];
    for (const planned of plan) {
      const [, , operation] = planned;
      const seen = plain ? [plain] : ended;
      if (seen.length > 0 && seen.every((run) => countIn(run, operation) === 0)) continue;
      const strike = aim(planned, plain && countIn(plain, operation));
      const one = { ...struck(strike, this.timeoutMs * LASTING_SHARE), deposits };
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
    return { scenario, runs: plain && runs.length === 0 ? [{ ...plain, scenario }] : runs };
  }
}
