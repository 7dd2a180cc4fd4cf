import { findings } from "./findings/index.js";
import { judge } from "./judge.js";
import { type Perform, type Played, Player } from "./play.js";
import type { Run } from "./run.js";
import type { Scenario } from "./scenario.js";

export interface Playing {
  perform: Perform;
  timeoutMs: number;
  jobs: number;
  /** The first error aborts it, and whatever is under way is waited for. */
  halt: AbortController;
  say(line: string): void;
  /** May throw, to spare the other scenarios. */
  checkFirst(run: Run): void;
}

async function playQueue(queue: Scenario[], playing: Playing, overlapsWaits: boolean): Promise<Played[]> {
  const { perform, timeoutMs, jobs, halt, say, checkFirst } = playing;
  const player = new Player(perform, timeoutMs);
  const played: Played[] = [];
  const underWay: Promise<void>[] = [];
  async function play(index: number, onWait?: () => void): Promise<void> {
    const scenario = queue[index] as Scenario;
    say(`[${index + 1}/${queue.length}] ${scenario.name}`);
    played[index] = await player.play(scenario, onWait);
    if (index === 0) checkFirst(played[0]?.runs[0] as Run);
  }
  const indexes = queue.keys();
  async function work(): Promise<void> {
    for (const index of indexes) {
      if (halt.signal.aborted) continue;
      await new Promise<void>((next) => {
        const ending = play(index, overlapsWaits ? next : undefined).catch((error) => halt.abort(error));
        underWay.push(ending.then(next));
      });
    }
  }
  await Promise.all(queue.slice(0, jobs).map(work));
  await Promise.all(underWay);
  halt.signal.throwIfAborted();
  return played;
}

const resultsOf = (run: Run) => judge({ scenario: run.scenario, runs: [run] }, findings);

/** Company could make a client fail, or miss its scenario. It could not earn it a warning. */
const wentBadly = (run: Run): boolean =>
  resultsOf(run).some(({ status }, index) => status === "fail" || (status === "skip" && index === 0));

const verdictOn = (run: Run): string => `${resultsOf(run).map(({ id, status }) => [id, status])}`;

/**
 * Plays the scenarios, and starts the next run while a client only waits to retry. Unless the user has asked for
 * several jobs, the client may keep something outside its folder, and its runs disturb each other. So what went badly in
 * company is tried alone, and if that turns out differently, everything is.
 */
export async function playAll(scenarios: Scenario[], playing: Playing): Promise<Played[]> {
  const running = new Set<Scenario>();
  const inCompany = new Set<Scenario>();
  const perform: Perform = (scenario, onWait) => {
    running.add(scenario);
    if (running.size > 1) for (const one of running) inCompany.add(one);
    return playing.perform(scenario, onWait).finally(() => running.delete(scenario));
  };
  // Those with several runs wait longest.
  const queue = scenarios.toSorted((a, b) => +!a.strikes - +!b.strikes);
  const played = await playQueue(queue, { ...playing, perform }, true);
  for (const { runs } of playing.jobs === 1 ? played : []) {
    const doubtful = runs.find((run) => inCompany.has(run.scenario) && wentBadly(run));
    if (!doubtful) continue;
    const alone = { ...doubtful, ...(await playing.perform(doubtful.scenario)) };
    if (verdictOn(alone) === verdictOn(doubtful)) continue;
    playing.say("The client's runs disturb each other, so each will now run alone. Keep its state in {dir}.");
    return playQueue(queue, playing, false);
  }
  return played;
}
