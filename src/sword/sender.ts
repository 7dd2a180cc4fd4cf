import type { Runtime } from "../http/runtime.js";
import type { Account } from "../model/config.js";
import type { Notification } from "../model/notification.js";
import type { Progress, PushNote, Step } from "./attempt.js";
import { pushOf } from "./push-of.js";
import { readAnswer } from "./read-answer.js";
import { type Push, requestFor } from "./requests.js";
import { type Fetch, send } from "./send.js";
import { exchangeOf } from "./shown.js";
import { socketFetch } from "./socket-fetch.js";
import { type Standing, standingOf, TOPIC } from "./standing.js";
import { obstacleTo, turnAfter } from "./turn.js";

export interface Pass {
  fetch?: Fetch;
  /** What links start with. */
  origin: string;
  /** No request is begun once this says so. */
  isEnding?(): boolean;
  /** Cuts off the request under way, which then counts as never made. */
  cut?: AbortSignal;
}

/** Pushes to one repository, a request at a time. Each has its own, so that a slow one delays no other. */
class Sender {
  private passes: Promise<unknown> = Promise.resolve();
  /** What a full disk refused. Nothing is sent until it is stored, or a success would be sent again. */
  private unsaved?: { note: PushNote; standing: Standing };

  constructor(
    private readonly runtime: Runtime,
    private readonly repository: Account,
  ) {}

  /** Makes every request that is due, after any pass that is under way, and says how many that was. */
  pass(pass: Pass): Promise<number> {
    const result = this.passes.then(() => this.run(pass));
    this.passes = result.catch(() => {});
    return result;
  }

  private async run(pass: Pass): Promise<number> {
    const { state } = this.runtime;
    const { id: repository } = this.repository;
    if (this.unsaved) this.save(this.unsaved.note, this.unsaved.standing);
    const standing = standingOf(state, repository);
    const goesOn = (): boolean => !pass.isEnding?.() && standing === standingOf(state, repository);
    const isResting = (): boolean =>
      standing.status === "failing" || (standing.status === "problem" && state.clock.now() < standing.restsUntil);
    const feed = this.unsettled(standing);
    const tried = new Set<string>();
    let requests = 0;
    while (goesOn() && (standing.unfinished || !isResting())) {
      const last = standing.unfinished?.notes.at(-1);
      const [wanted] = standing.wanted;
      const id = last?.notification ?? wanted;
      const notification = id === undefined ? feed.next().value : state.find("deepgreen", id);
      if (!notification) {
        if (standing.status === "problem") this.save({ type: "recovery", repository }, standing);
        break;
      }
      if (id === undefined && tried.has(notification.id)) continue;
      tried.add(notification.id);
      const first: Step = { name: this.repository.sword?.method === "files" ? "entry" : "zip" };
      const step = last && "next" in last.turn ? last.turn.next : first;
      if ((step.due ?? 0) > state.clock.now() && !standing.wanted.has(notification.id)) break;

      const push = await pushOf(this.runtime, this.repository, notification, pass.origin);
      if (!goesOn()) break;
      const { exchange, turn } = await this.take(step, push, pass);
      if (pass.cut?.aborted && !exchange?.answer) break;
      if (exchange) requests++;
      const about = { repository, notification: notification.id, format: push.format, at: state.clock.now() };
      this.save({ type: "progress", ...about, exchange, turn }, standing);
    }
    return requests;
  }

  /** The deposits in the repository's feed that are still to be sent, oldest first. */
  private *unsettled(standing: Standing): Generator<Notification, undefined> {
    const { deposits } = this.runtime.state.ledger("deepgreen");
    const isOwed = ({ id, routing }: Notification): boolean =>
      Boolean(routing?.targets.includes(this.repository.id)) && !standing.settled.has(id);
    for (let index = standing.done; deposits[index]?.routing; index++) {
      const notification = deposits[index] as Notification;
      if (isOwed(notification)) yield notification;
      if (index === standing.done && !isOwed(notification)) standing.done++;
    }
  }

  private async take(step: Step, push: Push, pass: Pass): Promise<Pick<Progress, "exchange" | "turn">> {
    const { clock, limits } = this.runtime.state;
    const obstacle = obstacleTo(step, push);
    if (obstacle) return { turn: obstacle };
    const request = requestFor(step, push);
    // A retry counts as made when it fell due, so that one advance of the clock can pass several waits.
    const lateness = Math.max(0, clock.now() - (step.due ?? Number.POSITIVE_INFINITY));
    const result = await send(request, pass.fetch ?? socketFetch, limits, pass.cut);
    const made = { step, request, ...result, ...(result.answer && readAnswer(result.answer, request.url, limits)) };
    return { exchange: exchangeOf(made, push.censor), turn: turnAfter(made, push, clock.now() - lateness) };
  }

  private save(note: PushNote, standing: Standing): void {
    const { state } = this.runtime;
    this.unsaved = { note, standing };
    // After a reset the note would be about something else.
    if (standing === standingOf(state, this.repository.id)) state.remember({ topic: TOPIC, notes: [note] });
    this.unsaved = undefined;
  }
}

const senders = new WeakMap<Runtime, Sender[]>();

export function sendersOf(runtime: Runtime): Sender[] {
  const repositories = runtime.state.accounts.activeRepositories().filter(({ sword }) => sword);
  const known = senders.get(runtime) ?? repositories.map((repository) => new Sender(runtime, repository));
  senders.set(runtime, known);
  return known;
}

/** One pass for every repository, side by side. */
export async function pushOnce(runtime: Runtime, pass: Pass): Promise<{ requests: number }> {
  const counts = await Promise.all(sendersOf(runtime).map((sender) => sender.pass(pass)));
  return { requests: counts.reduce((sum, count) => sum + count, 0) };
}
