import type { Delivery, PushAttempt, PushStatus, Resend } from "../http/control/control.js";
import { InputError } from "../model/errors.js";
import { formatTime } from "../model/time.js";
import { quote } from "../model/violations.js";
import type { RouterState } from "../router/state.js";
import type { Progress, PushNote } from "./attempt.js";
import { type Attempt, attemptsOf, standingOf, TOPIC } from "./standing.js";

function deliveryOf({ number, notes, outcome, account }: Attempt): Delivery {
  const { notification, repository, format, at } = notes[0] as Progress;
  const { turn } = notes.at(-1) as Progress;
  const due = "next" in turn ? turn.next.due : undefined;
  const push: PushAttempt = {
    attempt: number,
    format,
    ...(outcome ?? { status: "unfinished", explanation: turn.explanation ?? "More requests are to follow." }),
    retryAt: due === undefined ? undefined : formatTime(due),
    account,
    requests: notes.flatMap((note) => (note.exchange ? { time: formatTime(note.at), ...note.exchange } : [])),
  };
  return {
    notification,
    repository,
    api: "v1",
    file: `${format}.zip`,
    time: formatTime(at),
    push: structuredClone(push),
  };
}

/** The attempts that `wanted` chooses, oldest first. */
export function listPushes(state: RouterState, wanted: (about: Progress) => boolean): Delivery[] {
  return attemptsOf(state)
    .filter(({ notes }) => wanted(notes[0] as Progress))
    .map(deliveryOf);
}

export function pushStatusOf(state: RouterState, repository: string): PushStatus {
  const { status, failures, restsUntil } = standingOf(state, repository);
  return { status, failures, retryAt: status === "problem" ? formatTime(restsUntil) : undefined };
}

/** Puts a notification first in line, and wakes the accounts, whatever their status. */
export function resend(state: RouterState, { notification: id, repository }: Resend): { repositories: string[] } {
  const notification = state.find("deepgreen", `${id}`);
  if (!notification) throw new InputError(`DeepGreen has no notification ${quote(id)}.`);
  if (!state.ledger("deepgreen").deposits.includes(notification)) {
    throw new InputError(`${id} was not deposited, so it is not pushed. POST /_fake/generate makes samples that are.`);
  }
  const repositories = state.accounts
    .activeRepositories()
    .filter((one) => one.sword && notification.routing?.targets.includes(one.id) && (repository ?? one.id) === one.id)
    .map((one) => one.id);
  if (repositories.length === 0) {
    const whom = repository === undefined ? "a repository" : `a repository ${quote(repository)}`;
    throw new InputError(`${id} is not routed to ${whom} that has «sword» in the configuration.`);
  }
  const notes = repositories.map((one): PushNote => ({ type: "resend", repository: one, notification: id }));
  state.remember({ topic: TOPIC, notes });
  return { repositories };
}
