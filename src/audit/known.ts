import { applyBaseline, type Baseline, entriesFor } from "../../conformance/baseline.js";
import type { Result } from "../../conformance/report.js";
import type { ApiName } from "../model/services.js";
import type { Finding } from "./findings/finding.js";
import { judge } from "./judge.js";
import type { Played } from "./play.js";
import { labelOf } from "./strike.js";

/** A scenario's results in the light of a baseline. A finding that it lists has a result even when it has gone. */
export function judgeAgainst(baseline: Baseline, api: ApiName, played: Played, findings: Finding[]): Result[] {
  const { scenario, runs, shortened } = played;
  const results = judge(played, findings);
  const sawAll = !results.some(({ status }) => status === "skip") && !runs.some(({ stopped }) => stopped);
  const unseen = shortened.map(labelOf);
  const gone = findings.flatMap((finding): Result | [] => {
    const id = `${scenario.name}.${finding.id}`;
    const entries = entriesFor(baseline, id, api);
    const couldShow = entries.some(({ faults }) => faults?.some((fault) => !unseen.includes(fault)) ?? true);
    if (!sawAll || !couldShow || results.some((result) => result.id === id)) return [];
    return { id, level: finding.level ?? "must", status: "pass", says: finding.says, exchanges: [] };
  });
  return applyBaseline([...results, ...gone], baseline, api);
}
