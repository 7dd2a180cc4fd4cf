import { headerPrefix, headerVariable } from "../../conformance/http/secrets.js";
import { CannotCheckError, type ConformanceOptions, runConformance } from "../../conformance/index.js";
import { settle } from "../../conformance/options.js";
import { terminalReport, wantsColour } from "../../conformance/reporters/terminal.js";
import { ruleIds } from "../../conformance/select.js";
import { isShipped } from "../../conformance/shipped-baselines.js";
import { InputError } from "../model/errors.js";
import { parseDuration } from "../model/time.js";
import { type BaselineFlags, openBaseline, saveBaseline } from "./baseline-file.js";
import { discardReports, prepareReports, type ReportFlags, writeReports } from "./report-files.js";

export interface CheckFlags
  extends Omit<ConformanceOptions, "baseUrl" | "rate" | "baseline">,
    BaselineFlags,
    ReportFlags {
  wait?: string;
  timeout: string;
  maxResponse: string;
  rate?: string;
  list?: boolean;
  verbose?: boolean;
}

/** Runs `fakerouter check`, and gives its exit code. */
export async function check(baseUrl: string | undefined, flags: CheckFlags): Promise<number> {
  try {
    return await (flags.list ? list(baseUrl, flags) : run(baseUrl, flags));
  } catch (error) {
    if (!(error instanceof CannotCheckError || error instanceof InputError)) throw error;
    if (flags.list) discardReports(flags);
    throw new InputError(error.message);
  }
}

async function list(baseUrl: string | undefined, { api, only, skip }: CheckFlags): Promise<number> {
  const { ruleList } = await import("../../conformance/catalogue.js");
  process.stdout.write(ruleList({ api: baseUrl ? settle({ baseUrl, api }).api : api, only, skip }));
  return 0;
}

async function run(baseUrl: string | undefined, flags: CheckFlags): Promise<number> {
  if (!baseUrl) throw new InputError("Give the API's base URL, as in: fakerouter check http://127.0.0.1:4010/api/v3");
  const options = {
    ...flags,
    baseUrl,
    header: withHeaderVariables(flags.header ?? []),
    waitMs: flags.wait === undefined ? undefined : parseDuration(flags.wait, "--wait"),
    timeoutMs: positive(parseDuration(flags.timeout, "--timeout"), "--timeout"),
    maxResponseBytes: Math.ceil(positive(flags.maxResponse, "--max-response") * 1024 * 1024),
    rate: flags.rate === undefined ? undefined : positive(flags.rate, "--rate"),
  };
  const shipped = flags.baseline && isShipped(flags.baseline) ? flags.baseline : undefined;
  const file = shipped ? undefined : flags.baseline;
  const own = openBaseline(
    { ...flags, baseline: file },
    { ids: ruleIds, alternative: ", or name deepgreen or pubrouter" },
  );
  prepareReports(flags);

  const progress = progressLine();
  const running = runConformance({ ...options, baseline: shipped ?? own, onProgress: progress.show });
  const report = await running.finally(progress.clear);
  const colour = wantsColour(process.stdout, process.env);
  process.stdout.write(terminalReport(report, { colour, verbose: flags.verbose }));
  await writeReports(flags, report);
  if (report.verdict === "empty") return 2;
  if (!flags.updateBaseline || !file) return report.ok ? 0 : 1;

  saveBaseline(file, own, report.results, report.api);
  // No baseline excuses a rule that had to run and did not.
  return report.results.some(({ required }) => required) ? 1 : 0;
}

/** Like a key, a header can come from the variable that stands for it in reports. */
function withHeaderVariables(given: string[]): string[] {
  const taken = given.map((header) => headerVariable(header.trim().replace(/:.*/s, "")));
  const others = Object.entries(process.env)
    .filter(([variable, value]) => variable.startsWith(headerPrefix) && value && !taken.includes(variable))
    .map(([variable, value]) => `${variable.slice(headerPrefix.length).replaceAll("_", "-")}: ${value}`);
  return [...given, ...others];
}

function positive(value: string | number, flag: string): number {
  if (Number(value) > 0 && Number.isFinite(Number(value))) return Number(value);
  throw new InputError(`${flag}: "${value}" is not a number above 0.`);
}

/** One line that rewrites itself on a terminal. In a log, a line at most every few seconds. */
function progressLine(): { show(message: string): void; clear(): void } {
  const { stderr } = process;
  let shownAt: number | undefined;
  return {
    show(message) {
      if (!stderr.isTTY && shownAt !== undefined && performance.now() - shownAt < 5000) return;
      shownAt = performance.now();
      stderr.write(stderr.isTTY ? `\r${message}\x1b[K` : `${message}\n`);
    },
    clear() {
      if (stderr.isTTY && shownAt !== undefined) stderr.write("\r\x1b[K");
    },
  };
}
