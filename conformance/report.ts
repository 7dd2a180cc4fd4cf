export type Level = "must" | "should";

/** A broken `must` is `fail`, and a broken `should` is `warn`. */
export type Status = "pass" | "fail" | "warn" | "skip";

/** A request and its answer, free of keys and with long bodies cut short. */
export interface Exchange {
  request: { method: string; url: string; headers?: Record<string, string>; body?: string };
  /** Absent when no answer came. */
  response?: {
    status: number;
    /** Where redirects led. */
    url?: string;
    headers?: Record<string, string>;
    body?: string;
  };
  /** A shell command that repeats the request: curl, or `fakerouter check` where a body is too long to paste. */
  curl?: string;
}

export interface Result {
  id: string;
  level: Level;
  status: Status;
  says: string;
  source?: string;
  /** The address of the source's page. */
  sourceUrl?: string;
  expected?: string;
  actual?: string;
  advice?: string;
  /** Each way in which it was broken, in words that stay the same from run to run. A baseline pins these. */
  faults?: string[];
  /** Those of the faults that the baseline, which lists the rule, does not excuse. */
  newFaults?: string[];
  /** The flags that a skipped rule lacks, as they are typed. */
  needs?: string[];
  /** It fails only because it could not run, and `require` names it. */
  required?: true;
  /** Why it was skipped; or, on a pass, what the data at hand could not show. */
  note?: string;
  /** The baseline's reason, if the baseline expects this result to be a failure or a warning. */
  known?: string;
  /** For a failure or a warning, the exchanges that show it. Otherwise those that were made for it. */
  exchanges: Exchange[];
}

/** What the reporters print. */
export interface Report {
  title: string;
  /** When the run began, in ISO 8601. */
  date?: string;
  /** fakerouter's. */
  version?: string;
  /** What was examined. */
  target?: string;
  durationMs?: number;
  results: Result[];
  /** Warnings count against the run. */
  strict?: boolean;
  /** Every exchange of the run, in order. */
  exchanges?: Exchange[];
}

export const isFault = ({ status }: Result): boolean => status === "fail" || status === "warn";

/** A status seen in the light of the baseline: `known` is a listed fault, and `fixed` a listed fault that has gone. */
export type Outcome = Status | "known" | "fixed";

export function outcomeOf({ status, known, note }: Result): Outcome {
  if (known === undefined || status === "skip") return status;
  if (status !== "pass") return "known";
  // A pass on data that could not have shown the fault does not prove that it has gone.
  return note === undefined ? "fixed" : "pass";
}

export function failsRun(result: Result, { strict }: Pick<Report, "strict">): boolean {
  const outcome = outcomeOf(result);
  return outcome === "fail" || outcome === "fixed" || (outcome === "warn" && strict === true);
}

export interface Summary {
  /** `incomplete`: nothing failed, but something was skipped. `empty`: everything was skipped. */
  verdict: "passed" | "incomplete" | "failed" | "empty";
  counts: Record<Outcome, number>;
}

export function summarise(report: Report): Summary {
  const counts = { pass: 0, fail: 0, warn: 0, skip: 0, known: 0, fixed: 0 };
  for (const result of report.results) counts[outcomeOf(result)]++;
  if (report.results.some((result) => failsRun(result, report))) return { verdict: "failed", counts };
  if (counts.skip === report.results.length) return { verdict: "empty", counts };
  return { verdict: counts.skip > 0 ? "incomplete" : "passed", counts };
}
