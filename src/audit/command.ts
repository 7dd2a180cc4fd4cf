import { mkdirSync, writeFileSync } from "node:fs";
import { constants } from "node:os";
import { dirname } from "node:path";
import { type Report, summarise } from "../../conformance/report.js";
import { jsonReport } from "../../conformance/reporters/json.js";
import { junitReport } from "../../conformance/reporters/junit.js";
import { terminalReport, wantsColour } from "../../conformance/reporters/terminal.js";
import { quirksOn } from "../differences.js";
import { InputError } from "../model/errors.js";
import type { ApiName } from "../model/services.js";
import { DAY, parseDuration } from "../model/time.js";
import type { RouterOptions } from "../router-options.js";
import { hideKey, judge } from "./judge.js";
import { perform } from "./perform.js";
import { howItEnded, type Run } from "./run.js";
import type { Role } from "./scenario.js";
import { chooseScenarios, scenarios } from "./scenarios/index.js";

export interface AuditOptions {
  api: ApiName;
  role?: Role;
  scenario?: string[];
  timeout: string;
  maxRequests: number;
  json?: string;
  junit?: string;
}

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

export function scenarioList(): string {
  return scenarios.map(({ name, role, says }) => `${name.padEnd(20)}${role.padEnd(12)}${says}\n`).join("");
}

function save(path: string, text: string): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  } catch (error) {
    throw new InputError(`Cannot write ${path}: ${(error as Error).message}.`);
  }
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
export async function audit(command: string[], options: AuditOptions, router: RouterOptions): Promise<number> {
  const { api, role, maxRequests, json, junit } = options;
  if (command.length === 0)
    throw new InputError("Give the client's command, as in: fakerouter audit -- ./harvest {url}");
  const timeoutMs = parseDuration(options.timeout, "--timeout");
  if (timeoutMs === 0 || timeoutMs > DAY) throw new InputError("--timeout must be more than 0, and at most 1d.");
  const chosen = chooseScenarios({ api, role, names: options.scenario, quirks: quirksOn(router) });
  // A bad path shows now, and no report of an earlier run can pass for this one's.
  for (const path of [json, junit]) if (path) save(path, "");

  const interruption = new AbortController();
  const { signal: interrupted } = interruption;
  for (const signal of SIGNALS) process.on(signal, () => interruption.abort(signal));

  const title = `Audit of a ${chosen[0]?.role}'s client on ${api}${router.asDeployed ? ", as deployed" : ""}`;
  const report: Report = { title, results: [] };
  let wasCutShort = false;
  for (const [index, scenario] of chosen.entries()) {
    process.stderr.write(`[${index + 1}/${chosen.length}] ${scenario.name}\n`);
    const run = await perform(scenario, { command, api, router, timeoutMs, maxRequests, interrupted });
    if (interrupted.aborted) return 128 + constants.signals[interrupted.reason as (typeof SIGNALS)[number]];
    if (index === 0 && run.visits.length === 0) throw madeNoRequest(run);
    wasCutShort ||= run.stopped !== undefined;
    report.results.push(...judge(run));
  }

  process.stdout.write(terminalReport(report, { colour: wantsColour(process.stdout, process.env) }));
  if (json) save(json, jsonReport(report));
  if (junit) save(junit, junitReport(report));
  const { verdict } = summarise(report);
  if (verdict === "failed") return 1;
  return verdict === "empty" || wasCutShort ? 2 : 0;
}
