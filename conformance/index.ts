import { applyBaseline, expectBaselineFor, readBaseline } from "./baseline.js";
import type { ApiName } from "./dialect.js";
import { CannotCheckError } from "./errors.js";
import { redactor } from "./http/callers.js";
import { Client } from "./http/client.js";
import { type ConformanceOptions, settle } from "./options.js";
import { expectRouter } from "./preflight.js";
import { type Report, type Summary, summarise } from "./report.js";
import { Runner } from "./runner.js";
import { selectRules } from "./select.js";
import { loadSpec } from "./spec.js";

export type { Baseline } from "./baseline.js";
export { CannotCheckError } from "./errors.js";
export type { ConformanceOptions } from "./options.js";
export type { Exchange, Result } from "./report.js";

export interface ConformanceReport extends Report, Summary {
  api: ApiName;
  /** Something ran and nothing counts against the run. See `verdict` for whether rules were skipped. */
  ok: boolean;
}

/**
 * Checks a router against its API's documents. It only reads, unless `download` or `write` is set.
 *
 * @throws {CannotCheckError} if the options are wrong, or there is no router at `baseUrl`.
 * @example
 * const report = await runConformance({ baseUrl: "http://127.0.0.1:4010/api/v3" });
 * const failures = report.results.filter(({ status }) => status === "fail");
 */
export async function runConformance(options: ConformanceOptions): Promise<ConformanceReport> {
  const settings = settle(options);
  const { api, baseUrl, strict } = settings;
  const redact = redactor(settings);
  const selected = selectRules([api], settings);
  const baseline = readBaseline(settings.baseline ?? { known: [] });
  expectBaselineFor(api, settings.baseline);
  const client = new Client(settings, await loadSpec(api));
  try {
    await expectRouter(client);
    const { results, exchanges } = await new Runner(client).run(selected);
    const title = `${client.dialect.service} ${api} at ${redact(baseUrl)}`;
    const report = { title, strict, results: applyBaseline(results, baseline, api), exchanges };
    const summary = summarise(report);
    return { ...report, ...summary, api, ok: summary.verdict === "passed" || summary.verdict === "incomplete" };
  } catch (error) {
    // A network library's message may quote the URL that it was given, key and all.
    throw error instanceof CannotCheckError ? new CannotCheckError(redact(error.message)) : error;
  }
}
