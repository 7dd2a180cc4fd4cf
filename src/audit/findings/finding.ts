import type { Level } from "../../../conformance/report.js";
import type { Run } from "../run.js";
import type { Visit } from "../visit.js";

export interface Evidence {
  /** What happened, in a sentence or two. */
  actual: string;
  visits: Visit[];
  /** If the finding has several forms, those that were seen, in words that a baseline can pin. */
  faults?: string[];
}

/** A fault that a client can have. */
export interface Finding {
  id: string;
  /** By default `must`. A `should` only warns. */
  level?: Level;
  /** What a correct client does. */
  says: string;
  advice: string;
  find(run: Run): Evidence | undefined;
}

export const seconds = (ms: number): string => `${(ms / 1000).toFixed(2)} s`;

export const some = (ids: string[]): string =>
  ids.length > 3 ? `${ids.slice(0, 3).join(", ")} and ${ids.length - 3} more` : ids.join(", ");
