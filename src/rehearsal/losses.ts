import type { Loss } from "../model/loss.js";

/** A loss as a rehearsal reports it. */
export interface FoundLoss extends Omit<Loss, "unseen"> {
  /** The id of the repository, if it is a recipient that is lost. */
  repository?: string;
  /** The quirk that keeps it from that repository, if nothing in the file does. */
  quirk?: string;
  /** The notification's position, if it came in a list. */
  index?: number;
}

/** Whether the deposit itself comes to grief, and not just a part of what it says. */
export const isGrave = ({ what }: FoundLoss): boolean => what === "stall" || what === "broken-feed";
