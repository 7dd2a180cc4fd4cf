import { counted, listed } from "../text/phrases.js";
import type { Rehearsal } from "./rehearse.js";

const PARTS = ["author", "affiliation", "date"];

function harmsOf({ losses, notifications }: Rehearsal): string[] {
  const count = (wanted: string): number => losses.filter(({ what }) => what === wanted).length;
  const recipients = new Set(losses.flatMap(({ repository }) => repository ?? [])).size;
  // One loss may name many authors, so only recipients are counted.
  const parts = PARTS.filter(count).map((part) => `${part}s`);
  const lost = [
    ...(recipients > 0 ? [counted(recipients, "recipient")] : []),
    ...(parts.length > 0 ? [`some of its ${listed(parts)}`] : []),
  ];
  return [
    ...(count("stall") > 0 || notifications.some(({ stalled }) => stalled) ? ["never be routed"] : []),
    ...(count("broken-feed") > 0 ? ["break the feeds that hold it"] : []),
    ...(lost.length > 0 ? [`lose ${lost.join(" and ")}`] : []),
  ];
}

/** What the two endpoints would answer, and what would then go wrong. */
export function verdictOf(rehearsal: Rehearsal): string {
  const { valid, accepted, validation, deposit, notifications } = rehearsal;
  const failure = validation.status === 400 || validation.status === 413 ? "fails" : "gives no verdict";
  const { length } = notifications;
  const partly = length > 0 ? `accepted for only ${counted(length, "item")}` : "refused";
  const first = `Validation ${valid ? "passes" : failure} (${validation.status})`;
  const second = `a deposit would be ${accepted ? "accepted" : partly} (${deposit.status})`;
  const harms = harmsOf(rehearsal);
  const then = harms.length > 0 ? ` It would then ${harms.join(", and ")}.` : "";
  return `${first}, ${valid === accepted ? "and" : "but"} ${second}.${then}`;
}
