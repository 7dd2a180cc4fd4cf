import type { Finding } from "../../model/errors.js";
import { quote } from "../../model/violations.js";
import type { Verdict } from "../../validation/remark.js";
import type { Call, Handler, ListItem } from "../behaviour.js";
import { accept, locationOf, readDeposit, senderOf, store } from "../deposit.js";
import { errorReply } from "../reply.js";
import { verdictReply } from "./assess.js";
import { wireId } from "./outgoing.js";

export const validate: Handler = async (call) =>
  verdictReply(call.behaviour.sending.assess(await readDeposit(call), call), call);

export const createNotification: Handler = async (call) => {
  const notification = await accept(call);
  const json = { id: wireId(notification, call), location: locationOf(notification, call) };
  return { status: call.version.depositStatus, json };
};

async function readItems(call: Call): Promise<ListItem[]> {
  senderOf(call);
  return call.behaviour.sending.readList(await call.body(), call);
}

/** A finding about one item, as a finding about the list. */
export function aboutItem({ id }: ListItem, index: number, finding: Finding): Finding {
  const field = finding.field ? `[${index}].notification.${finding.field}` : `[${index}]`;
  return { field, message: `Item ${quote(id)} (index ${index}): ${finding.message}` };
}

export const itemIndexOf = ({ field = "" }: Finding): number => Number.parseInt(field.slice(1), 10);

/** Once a list has had this many errors or issues, each further item shows only its first. */
const MOST_FINDINGS = 10_000;

function judge(items: ListItem[], verdictOn: (item: ListItem) => Verdict): Verdict {
  const whole: Verdict = { errors: [], issues: [] };
  for (const [index, item] of items.entries()) {
    const verdict = verdictOn(item);
    for (const kind of ["errors", "issues"] as const) {
      const [first, ...others] = verdict[kind];
      if (!first) continue;
      const isBrief = whole[kind].length >= MOST_FINDINGS && others.length > 0;
      const shown = isBrief ? [{ ...first, message: `${first.message} (And ${others.length} more.)` }] : verdict[kind];
      for (const finding of shown) whole[kind].push(aboutItem(item, index, finding));
    }
  }
  return whole;
}

export const validateList: Handler = async (call) =>
  verdictReply(
    judge(await readItems(call), (item) =>
      "error" in item ? { errors: item.error.findings, issues: [] } : call.behaviour.sending.assess(item.deposit, call),
    ),
    call,
  );

export const createNotificationList: Handler = async (call) => {
  const items = await readItems(call);
  const accepted = items.filter((item) => "deposit" in item);
  const refused = items.filter((item) => "error" in item);
  const verdict = judge(items, (item) => ({
    errors: "error" in item ? [{ message: item.error.message }] : [],
    issues: [],
  }));
  const lastError = verdict.errors.at(-1)?.message ?? null;
  if (lastError && accepted.length === 0) return { ...errorReply(400, `No item was accepted. ${lastError}`), verdict };
  const created = store(
    accepted.map(({ deposit }) => deposit),
    call,
  );
  const json = {
    successful: accepted.length,
    total: items.length,
    created_ids: created.map((notification) => wireId(notification, call)),
    success_ids: accepted.map(({ id }) => id),
    fail_ids: refused.map(({ id }) => id),
    last_error: lastError,
  };
  return { status: lastError ? 202 : 201, json, verdict };
};
