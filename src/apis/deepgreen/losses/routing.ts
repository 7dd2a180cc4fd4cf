import type { Account } from "../../../model/config.js";
import type { Loss } from "../../../model/loss.js";
import type { PackageFacts } from "../../../model/notification.js";
import type { Call, ReadDeposit } from "../../behaviour.js";
import { because } from "../causes.js";
import type { Reading } from "../reader/reading.js";

const STALLED = "The deposit will be accepted, but never routed.";

/** Who would get the deposit if some of its facts were otherwise, and nothing stalled it. */
export function targetsWith(
  changes: Partial<PackageFacts>,
  { received, arrival }: ReadDeposit,
  { behaviour, state }: Call,
  repositories = state.accounts.activeRepositories(),
): Account[] {
  const unstalled = { stall: undefined, hasElectronicMonth: false };
  const packageFacts = received.packageFacts && { ...received.packageFacts, ...unstalled, ...changes };
  const context = { repositories, publisher: arrival.publisher, licences: state.licences, now: state.clock.now() };
  return behaviour.routing.select({ ...received, packageFacts }, context, behaviour).targets;
}

export const stallLosses = ({ stalls, sources }: Reading): Loss[] =>
  stalls.map((failure) => ({ what: "stall", ...failure, effect: STALLED, unseen: sources.good.metadata }));

export function brokenFeedLosses(reading: Reading, { arrival }: ReadDeposit): Loss[] {
  const effect =
    "Once routed, the notification will give 404, and every feed page that holds it 500, for all repositories.";
  return reading.badDates(arrival.submission.metadata).map((failure) => ({ what: "broken-feed", ...failure, effect }));
}

export function dspaceLosses({ dspaceMonth, sources }: Reading, deposit: ReadDeposit, call: Call): Loss[] {
  const wantsIt = ({ wants }: Account): boolean => wants?.includes("METSDSpaceSIP") ?? false;
  const isAtRisk = dspaceMonth && call.state.accounts.activeRepositories().some(wantsIt);
  const culprit = isAtRisk && targetsWith({}, deposit, call).find(wantsIt);
  if (!culprit) return [];
  return [
    {
      what: "stall",
      ...because("dspace-conversion"),
      effect: `${STALLED} It matches ${culprit.organisation ?? culprit.id}, which wants METSDSpaceSIP.`,
      file: sources.file.name,
      line: dspaceMonth.line,
      unseen: sources.good.metadata,
    },
  ];
}
