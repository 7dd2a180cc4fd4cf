import { SECOND } from "../model/time.js";
import { foldNotes } from "../router/fold-notes.js";
import type { RouterState } from "../router/state.js";
import type { Outcome, Progress, PushNote } from "./attempt.js";

export const TOPIC = "sword";

const MOST_ATTEMPTS = 10;
const MOST_FAILURES = 24;
const REST = 3600 * SECOND;

export interface Attempt {
  /** Counts from 1 for each notification and repository. */
  number: number;
  /** One for each request, or one alone if none was made. */
  notes: Progress[];
  /** Absent while it is unfinished. */
  outcome?: Outcome;
  /** The account's status when it ended. */
  account?: Standing["status"];
}

/** How pushing to one repository has gone. */
export interface Standing {
  status: "succeeding" | "problem" | "failing";
  /** A success does not reset this. */
  failures: number;
  /** With a problem, when the sender comes back. */
  restsUntil: number;
  /** How many attempts each notification has had. */
  attempts: Map<string, number>;
  /** The notifications that are deposited or given up. */
  settled: Set<string>;
  /** Those that a user has asked to be sent again, in order. */
  wanted: Set<string>;
  unfinished?: Attempt;
  /** Among this many deposits, from the first, none is left to send. It only saves looking. */
  done: number;
}

interface History {
  attempts: Attempt[];
  standings: Map<string, Standing>;
}

function standingIn({ standings }: History, repository: string): Standing {
  const standing = standings.get(repository) ?? {
    status: "succeeding",
    failures: 0,
    restsUntil: 0,
    attempts: new Map(),
    settled: new Set(),
    wanted: new Set(),
    done: 0,
  };
  standings.set(repository, standing);
  return standing;
}

function conclude(standing: Standing, attempt: Attempt, { notification, at }: Progress, outcome: Outcome): void {
  if (outcome.status === "failed") {
    standing.status = ++standing.failures > MOST_FAILURES ? "failing" : "problem";
    standing.restsUntil = at + REST;
  } else standing.status = "succeeding";
  const isOver = outcome.status === "deposited" || outcome.status === "given-up";
  const adding = (sentence: string): Outcome => ({ ...outcome, explanation: `${outcome.explanation} ${sentence}` });
  if (isOver) attempt.outcome = outcome;
  else if (standing.settled.has(notification)) attempt.outcome = adding("It is tried again only on request.");
  else if (attempt.number < MOST_ATTEMPTS) attempt.outcome = outcome;
  else attempt.outcome = { ...adding(`After ${attempt.number} attempts, it is given up.`), status: "given-up" };
  if (isOver || attempt.number >= MOST_ATTEMPTS) standing.settled.add(notification);
  attempt.account = standing.status;
  standing.unfinished = undefined;
}

function apply(history: History, note: PushNote): void {
  const standing = standingIn(history, note.repository);
  if (note.type !== "progress") {
    if (standing.status === "failing") standing.failures = 0;
    standing.status = "succeeding";
    if (note.type === "resend") standing.wanted.add(note.notification);
    return;
  }
  standing.wanted.delete(note.notification);
  if (!standing.unfinished) {
    standing.unfinished = { number: (standing.attempts.get(note.notification) ?? 0) + 1, notes: [] };
    standing.attempts.set(note.notification, standing.unfinished.number);
    history.attempts.push(standing.unfinished);
  }
  standing.unfinished.notes.push(note);
  if (!("next" in note.turn)) conclude(standing, standing.unfinished, note, note.turn);
}

const historyOf = foldNotes(TOPIC, (): History => ({ attempts: [], standings: new Map() }), apply);

/** Oldest first. */
export const attemptsOf = (state: RouterState): Attempt[] => historyOf(state).attempts;

/** A reset makes it another object. */
export const standingOf = (state: RouterState, repository: string): Standing =>
  standingIn(historyOf(state), repository);
