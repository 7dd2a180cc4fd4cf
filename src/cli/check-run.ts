import { accessSync, constants, existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { readBaseline, shippedBaselines, updateBaseline } from "../../conformance/baseline.js";
import { CannotCheckError, type ConformanceOptions, runConformance } from "../../conformance/index.js";
import { settle } from "../../conformance/options.js";
import type { Report } from "../../conformance/report.js";
import { terminalReport, wantsColour } from "../../conformance/reporters/terminal.js";
import { printable } from "../../conformance/reporters/wording.js";
import { InputError } from "../model/errors.js";
import { defaultLimits } from "../model/limits.js";
import { parseDuration } from "../model/time.js";

const reporters = {
  json: async () => (await import("../../conformance/reporters/json.js")).jsonReport,
  junit: async () => (await import("../../conformance/reporters/junit.js")).junitReport,
  markdown: async () => (await import("../../conformance/reporters/markdown.js")).markdownReport,
  html: async () => (await import("../../conformance/reporters/html.js")).htmlReport,
} satisfies Record<string, () => Promise<(report: Report) => string>>;

type Format = keyof typeof reporters;

export interface CheckFlags
  extends Omit<ConformanceOptions, "baseUrl" | "rate" | "baseline">,
    Partial<Record<Format, string>> {
  wait?: string;
  timeout: string;
  maxResponse: string;
  rate?: string;
  list?: boolean;
  baseline?: string;
  updateBaseline?: boolean;
}

/** Runs `fakerouter check`, and gives its exit code. */
export async function check(baseUrl: string | undefined, flags: CheckFlags): Promise<number> {
  try {
    return await (flags.list ? list(baseUrl, flags) : run(baseUrl, flags));
  } catch (error) {
    if (!(error instanceof CannotCheckError || error instanceof InputError)) throw error;
    process.stderr.write(`fakerouter: ${printable(error.message)}\n`);
    return 2;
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
    waitMs: flags.wait === undefined ? undefined : parseDuration(flags.wait, "--wait"),
    timeoutMs: positive(parseDuration(flags.timeout, "--timeout"), "--timeout"),
    maxResponseBytes: Math.ceil(positive(flags.maxResponse, "--max-response") * 1024 * 1024),
    rate: flags.rate === undefined ? undefined : positive(flags.rate, "--rate"),
  };
  const baseline = await loadBaseline(flags);
  const outputs = (Object.keys(reporters) as Format[]).flatMap((format) =>
    flags[format] ? { format, path: flags[format] } : [],
  );
  // Found out now, a bad path does not waste a run's deposits.
  for (const { path } of outputs) prepare(path);

  const progress = progressLine();
  const report = await runConformance({ ...options, baseline, onProgress: progress.show }).finally(progress.clear);
  process.stdout.write(terminalReport(report, { colour: wantsColour(process.stdout, process.env) }));
  for (const { format, path } of outputs) save(path, (await reporters[format]())(report));
  if (report.verdict === "empty") return 2;
  if (!flags.updateBaseline || !flags.baseline) return report.ok ? 0 : 1;

  const updated = updateBaseline(readBaseline(baseline), report.results, report.api);
  save(flags.baseline, `${JSON.stringify(updated, null, 2)}\n`);
  process.stdout.write(`Wrote ${flags.baseline}. Known faults: ${updated.known.length}.\n`);
  return 0;
}

function positive(value: string | number, flag: string): number {
  if (Number(value) > 0 && Number.isFinite(Number(value))) return Number(value);
  throw new InputError(`${flag}: "${value}" is not a number above 0.`);
}

async function loadBaseline({
  baseline: name,
  updateBaseline: updating,
}: CheckFlags): Promise<ConformanceOptions["baseline"]> {
  if (updating && (!name || shippedBaselines.has(name))) {
    throw new InputError("--update-baseline needs a file of your own to write, as in --baseline known-faults.json.");
  }
  if (name === undefined) return { known: [] };
  if (name === "deepgreen" || name === "pubrouter") return name;
  if (updating) prepare(name);
  if (!existsSync(name)) {
    if (updating) return { known: [] };
    const shipped = [...shippedBaselines.keys()].join(" or ");
    throw new InputError(`There is no baseline ${name}. Create it with --update-baseline, or name ${shipped}.`);
  }
  const { parseJson } = await import("../text/json.js");
  return readBaseline(
    parseJson(
      onFile("read", name, () => readFileSync(name)),
      name,
      defaultLimits,
    ),
    name,
  );
}

function prepare(path: string): void {
  onFile("write", path, () => {
    mkdirSync(dirname(path), { recursive: true });
    const found = statSync(path, { throwIfNoEntry: false });
    if (found?.isDirectory()) throw new Error("it is a folder");
    accessSync(found ? path : dirname(path), constants.W_OK);
  });
}

function save(path: string, text: string): void {
  onFile("write", path, () => writeFileSync(path, text));
}

function onFile<T>(verb: string, path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw new InputError(`Cannot ${verb} ${path}: ${(error as Error).message}.`);
  }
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
