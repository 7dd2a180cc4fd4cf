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

/** A finding whose sentence starts with its field. */
export function fieldFault(field: string, fault: string, kind?: string): Finding {
  return { kind, field, message: `«${field}» ${fault}` };
}

/** A finding whose sentence starts with its place in a file. `cause` has no final full stop. */
export function lineFault(file: string, line: number, cause: string, kind?: string): Finding {
  return { kind, file, line, message: `${file}, line ${line}: ${cause}.` };
}

export function remark(level: Remark["level"], kind: string, field: string, fault: string): Remark {
  return { kind, level, field, message: fieldFault(field, fault).message };
}
