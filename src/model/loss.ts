import type { Metadata } from "./metadata.js";

/** Something that a deposit has and a real server will drop, or a harm that it will do there. */
export interface Loss {
  what: "author" | "affiliation" | "date" | "recipient" | "stall" | "broken-feed";
  /** Names the cause, so that a report on many files can count it. */
  kind: string;
  /** What will happen, such as `Kit Marlow will be left out.` */
  effect: string;
  /** Why, as a sentence that would be the same for any file. */
  cause: string;
  /** The change that mends it. */
  remedy: string;
  /** The repository's id, if a recipient is what is lost. */
  repository?: string;
  file?: string;
  line?: number;
  /** What routing will not see, from which lost recipients are worked out. */
  unseen?: Metadata;
}
