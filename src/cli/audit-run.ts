import { constants } from "node:os";
import { CannotCheckError } from "../../conformance/errors.js";
import { type Report, summarise } from "../../conformance/report.js";
import { terminalReport, wantsColour } from "../../conformance/reporters/terminal.js";
import { hideKey } from "../audit/judge.js";
import { judgeAgainst } from "../audit/known.js";
import { perform } from "../audit/perform.js";
import type { Played } from "../audit/play.js";
import { playAll } from "../audit/play-all.js";
import { howItEnded, type Run } from "../audit/run.js";
import type { Role } from "../audit/scenario.js";
import { chooseScenarios, scenarios } from "../audit/scenarios/index.js";
import { findingIds, SUBJECT, select } from "../audit/selection.js";
import { quirksOn } from "../differences.js";
import { version } from "../generated/version.js";
import { InputError } from "../model/errors.js";
import type { ApiName } from "../model/services.js";
import { DAY, parseDuration } from "../model/time.js";
import type { RouterOptions } from "../router-options.js";
import { type BaselineFlags, openBaseline, saveBaseline } from "./baseline-file.js";
import { prepareReports, type ReportFlags, writeReports } from "./report-files.js";

export interface AuditFlags extends BaselineFlags, ReportFlags {
  api: ApiName;
  role?: Role;
  scenario?: string[];
  skip?: string[];
  strict?: boolean;
  jobs: number;
  timeout: string;
  maxRequests: number;
}

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

export function scenarioList(): string {
  return scenarios.map(({ name, role, says }) => `${name.padEnd(20)}${role.padEnd(12)}${says}\n`).join("");
}

function madeNoRequest(run: Run): InputError {
  const ending = run.stopped ? "was stopped at the time limit" : howItEnded(run);
  const lines = run.output ? ["Its last output:", ...hideKey(run.output, run.account.key).split("\n")] : [];
  const complaint =
    `The command made no request to the router, and ${ending}. It must take the API's base URL from ` +
    "FAKEROUTER_URL, or from {url} in its arguments.";
  return new InputError([complaint, ...lines].map((message) => ({ message })));
}

/** Runs `fakerouter audit`, and gives its exit code. */
export function audit(command: string[], flags: AuditFlags, router: RouterOptions): Promise<number> {
  return run(command, flags, router).catch((error) => {
    const signal = SIGNALS.find((name) => name === error);
    if (signal) return 128 + constants.signals[signal];
    throw error instanceof CannotCheckError ? new InputError(error.message) : error;
  });
}

async function run(command: string[], flags: AuditFlags, router: RouterOptions): Promise<number> {
  const { api, role, jobs, maxRequests } = flags;
  if (command.length === 0)
    throw new InputError("Give the client's command, as in: fakerouter audit -- ./harvest {url}");
  const timeoutMs = parseDuration(flags.timeout, "--timeout");
  if (timeoutMs === 0 || timeoutMs > DAY) throw new InputError("--timeout must be more than 0, and at most 1d.");
  const chosen = chooseScenarios({ api, role, names: flags.scenario, quirks: quirksOn(router) });
  const selected = select(chosen, flags.skip);
  const baseline = openBaseline(flags, { ids: findingIds(chosen), noun: SUBJECT });
  prepareReports(flags);

  const halt = new AbortController();
  for (const signal of SIGNALS) process.on(signal, () => halt.abort(signal));
  // Each running client has a listener that ends it if we exit.
  process.setMaxListeners(0);
  const settings = { command, api, router, timeoutMs, maxRequests, interrupted: halt.signal };
  const began = new Date();
  const all = await playAll(
    selected.map(({ scenario }) => scenario),
    {
      perform: (scenario, onWait) => perform(scenario, settings, onWait),
      timeoutMs,
      jobs,
      halt,
      say: (line) => process.stderr.write(`${line}\n`),
      checkFirst(first) {
        if (first.visits.length === 0) throw madeNoRequest(first);
      },
    },
  );
  const judged = selected.map(({ scenario, findings }) => {
    const played = all.find((one) => one.scenario === scenario) as Played;
    return { runs: played.runs, results: judgeAgainst(baseline, api, played, findings) };
  });
  const wasCutShort = judged.some(
    ({ runs, results }) => runs.some(({ stopped }) => stopped) && results.some(({ status }) => status === "skip"),
  );

  const report: Report = {
    title: `Audit of a ${chosen[0]?.role}'s client on ${api}${router.asDeployed ? ", as deployed" : ""}`,
    date: began.toISOString(),
    version,
    strict: flags.strict,
    durationMs: Date.now() - began.getTime(),
    results: judged.flatMap(({ results }) => results),
  };
  process.stdout.write(terminalReport(report, { colour: wantsColour(process.stdout, process.env), verbose: true }));
  await writeReports(flags, report);
  const { verdict } = summarise(report);
  if (verdict === "empty") return 2;
  if (flags.updateBaseline && flags.baseline) saveBaseline(flags.baseline, baseline, report.results, api);
  else if (verdict === "failed") return 1;
  return wasCutShort ? 2 : 0;
}
