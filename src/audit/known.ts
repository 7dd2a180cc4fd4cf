import { applyBaseline, type Baseline, entriesFor } from "../../conformance/baseline.js";
import type { Result } from "../../conformance/report.js";
import type { ApiName } from "../model/services.js";
import type { Finding } from "./findings/finding.js";
import { judge } from "./judge.js";
import type { Played } from "./play.js";

/** A scenario's results in the light of a baseline. A finding that it lists has a result even when it has gone. */
export function judgeAgainst(baseline: Baseline, api: ApiName, played: Played, findings: Finding[]): Result[] {
  const { scenario, runs } = played;
  const results = judge(played, findings);
  const sawAll = !results.some(({ status }) => status === "skip") && !runs.some(({ stopped }) => stopped);
  const gone = findings.flatMap((finding): Result | [] => {
    const id = `${scenario.name}.${finding.id}`;
    const isListed = entriesFor(baseline, id, api).length > 0;
    if (!sawAll || !isListed || results.some((result) => result.id === id)) return [];
    return { id, level: finding.level ?? "must", status: "pass", says: finding.says, exchanges: [] };
  });
  return applyBaseline([...results, ...gone], baseline, api);
}
