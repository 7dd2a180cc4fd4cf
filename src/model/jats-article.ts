import type { Finding } from "./errors.js";
import type { Metadata } from "./metadata.js";

/** What a JATS file says. */
export interface JatsArticle {
  metadata: Metadata;
  /** The element from which each person, affiliation, date, funder and licence in `metadata` was read. */
  sources?: Map<object, { line: number }>;
  /** Values that were left out because they make no sense, such as 30 February. */
  doubts: Finding[];
}
