import { constants } from "node:os";
import { CannotCheckError } from "../../conformance/errors.js";
import { type Report, type Result, summarise } from "../../conformance/report.js";
import { terminalReport, wantsColour } from "../../conformance/reporters/terminal.js";
import { hideKey } from "../audit/judge.js";
import { judgeAgainst } from "../audit/known.js";
import { perform } from "../audit/perform.js";
import { Player } from "../audit/play.js";
import { howItEnded, type Run } from "../audit/run.js";
import type { Role } from "../audit/scenario.js";
import { chooseScenarios, scenarios } from "../audit/scenarios/index.js";
import { findingIds, SUBJECT, select } from "../audit/selection.js";
import { sideBySide } from "../audit/side-by-side.js";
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
  const selected = select(chosen, flags.skip).map((one) => ({ ...one, results: [] as Result[] }));
  const baseline = openBaseline(flags, { ids: findingIds(chosen), noun: SUBJECT });
  prepareReports(flags);

  const halt = new AbortController();
  for (const signal of SIGNALS) process.on(signal, () => halt.abort(signal));
  // Each running client has a listener that ends it if we exit.
  process.setMaxListeners(process.getMaxListeners() + jobs);
  const settings = { command, api, router, timeoutMs, maxRequests, interrupted: halt.signal };
  const player = new Player((scenario) => perform(scenario, settings), timeoutMs);
  const began = new Date();
  let [started, wasCutShort] = [0, false];
  // Those with several runs take longest, and would be left running alone.
  const queue = jobs > 1 ? selected.toSorted((a, b) => +!a.scenario.strikes - +!b.scenario.strikes) : selected;
  await sideBySide(queue, jobs, halt, async (one) => {
    process.stderr.write(`[${++started}/${queue.length}] ${one.scenario.name}\n`);
    const played = await player.play(one.scenario);
    const [first] = played.runs;
    if (one === queue[0] && first?.visits.length === 0) throw madeNoRequest(first);
    one.results = judgeAgainst(baseline, api, played, one.findings);
    wasCutShort ||= played.runs.some(({ stopped }) => stopped) && one.results.some(({ status }) => status === "skip");
  });
  halt.signal.throwIfAborted();

  const report: Report = {
    title: `Audit of a ${chosen[0]?.role}'s client on ${api}${router.asDeployed ? ", as deployed" : ""}`,
    date: began.toISOString(),
    version,
    durationMs: Date.now() - began.getTime(),
    results: selected.flatMap(({ results }) => results),
  };
  process.stdout.write(terminalReport(report, { colour: wantsColour(process.stdout, process.env), verbose: true }));
  await writeReports(flags, report);
  const { verdict } = summarise(report);
  if (verdict === "empty") return 2;
  if (flags.updateBaseline && flags.baseline) saveBaseline(flags.baseline, baseline, report.results, api);
  else if (verdict === "failed") return 1;
  return wasCutShort ? 2 : 0;
}
