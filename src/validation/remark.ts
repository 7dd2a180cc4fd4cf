import type { Finding } from "../model/errors.js";

/** A finding about a notification that is well formed. */
export interface Remark extends Finding {
  /** What the real Publications Router makes of it. */
  level: "error" | "issue";
  /** Whether the documents, too, make it an error. */
  documented?: boolean;
}

export interface Verdict {
  errors: Finding[];
  issues: Finding[];
}

/** What the rules need to know of the API. */
export interface Model {
  /** Whether it has affiliations in parts, `e_num` and `ack`. */
  extendedModel: boolean;
}
