import type { Finding } from "../../model/errors.js";
import { type FoundLoss, isGrave } from "../../rehearsal/losses.js";
import type { Rehearsal } from "../../rehearsal/rehearse.js";

/** From the gravest. */
const WEIGHTS = ["error", "stall", "broken feed", "loss", "advice"] as const;

export interface Cause {
  weight: (typeof WEIGHTS)[number];
  kind: string;
  /** How many deposits it affects. */
  files: number;
  /** How many of those it costs a recipient. */
  lostRecipients: number;
  /** What it said about the first. */
  example: string;
}

type Occurrence = Pick<Cause, "weight" | "kind" | "example"> & { costsRecipient?: boolean };

const ofFinding =
  (weight: Cause["weight"]) =>
  ({ kind = "other", message }: Finding): Occurrence => ({ weight, kind, example: message });

function ofLoss({ kind, cause, what }: FoundLoss, graveLosses: FoundLoss[]): Occurrence {
  // A recipient that is lost to a stall is counted with it.
  const grave = graveLosses.find((other) => other.kind === kind)?.what;
  const weight = grave === "stall" ? "stall" : grave ? "broken feed" : "loss";
  return { weight, kind, example: cause, costsRecipient: what === "recipient" };
}

/** Counts, for each kind of error, loss and advice, the deposits that have it. */
export class Causes {
  private readonly byKey = new Map<string, Cause>();

  add({ errors, losses, issues }: Rehearsal): void {
    const grave = losses.filter(isGrave);
    const seen = new Map<Cause, boolean | undefined>();
    for (const { weight, kind, example, costsRecipient } of [
      ...errors.map(ofFinding("error")),
      ...losses.map((loss) => ofLoss(loss, grave)),
      ...issues.map(ofFinding("advice")),
    ]) {
      const key = `${weight} ${kind}`;
      const cause = this.byKey.get(key) ?? { weight, kind, files: 0, lostRecipients: 0, example };
      this.byKey.set(key, cause);
      seen.set(cause, seen.get(cause) || costsRecipient);
    }
    for (const [cause, costsRecipient] of seen) {
      cause.files++;
      if (costsRecipient) cause.lostRecipients++;
    }
  }

  /** The gravest first, and of those the commonest. */
  list(): Cause[] {
    const rank = ({ weight }: Cause): number => WEIGHTS.indexOf(weight);
    return [...this.byKey.values()].sort((a, b) => rank(a) - rank(b) || b.files - a.files);
  }
}
