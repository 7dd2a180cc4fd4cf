import { lstatSync, statSync, truncateSync, unlinkSync } from "node:fs";
import { resolve } from "node:path";
import type { Command } from "commander";
import type { Report } from "../../conformance/report.js";
import { InputError } from "../model/errors.js";
import { prepare, save } from "./output-file.js";

const reporters = {
  json: async () => (await import("../../conformance/reporters/json.js")).jsonReport,
  junit: async () => (await import("../../conformance/reporters/junit.js")).junitReport,
  markdown: async () => (await import("../../conformance/reporters/markdown.js")).markdownReport,
  html: async () => (await import("../../conformance/reporters/html.js")).htmlReport,
} satisfies Record<string, () => Promise<(report: Report) => string>>;

type Format = keyof typeof reporters;

export type ReportFlags = Partial<Record<Format | "baseline", string>>;

const formats = Object.keys(reporters) as Format[];

const outputsOf = (flags: ReportFlags): { format: Format; path: string }[] =>
  formats.flatMap((format) => (flags[format] ? { format, path: flags[format] } : []));

/** Sees to it that no report of an earlier run can pass for this one's, however this one ends. */
export function withReportFiles(command: Command): Command {
  return command
    .hook("preAction", () => {
      if (!command.opts().list) discardReports(command.opts());
    })
    .exitOverride((error) => {
      if (error.exitCode !== 0) discardReports(flagsIn(process.argv));
      throw error;
    });
}

/** Commander stops at the first usage error, and so may not have read these flags. */
function flagsIn(args: string[]): ReportFlags {
  const own = args.includes("--") ? args.slice(0, args.indexOf("--")) : args;
  const pairs = own.flatMap((arg, index) => {
    const [, name, value = own[index + 1]] = /^--(\w+)(?:=(.*))?$/s.exec(arg) ?? [];
    return name ? [[name, value]] : [];
  });
  return Object.fromEntries(pairs);
}

export function discardReports(flags: ReportFlags): void {
  for (const { path } of outputsOf(flags)) {
    if (flags.baseline && resolve(path) === resolve(flags.baseline)) continue;
    try {
      // A device such as /dev/stdout holds no report, even when it leads to a file.
      if (/^\/(dev\/(std|fd\/)|proc\/)/.test(resolve(path)) || !statSync(path).isFile()) continue;
      if (lstatSync(path).isSymbolicLink() || !removed(path)) truncateSync(path);
    } catch {
      // There is no such file; or it cannot be written, which `prepareReports` says.
    }
  }
}

function removed(path: string): boolean {
  try {
    unlinkSync(path);
    return true;
  } catch {
    return false;
  }
}

export function prepareReports(flags: ReportFlags): void {
  for (const { format, path } of outputsOf(flags)) {
    if (flags.baseline && resolve(path) === resolve(flags.baseline)) {
      throw new InputError(`--${format} would overwrite the baseline ${path}. Give the report a file of its own.`);
    }
    prepare(path);
  }
}

export async function writeReports(flags: ReportFlags, report: Report): Promise<void> {
  for (const { format, path } of outputsOf(flags)) save(path, (await reporters[format]())(report));
}
