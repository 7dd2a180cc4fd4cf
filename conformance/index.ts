import { version } from "../src/generated/version.js";
import { applyBaseline, type Baseline, readBaseline, updateBaseline } from "./baseline.js";
import type { ApiName } from "./dialect.js";
import { CannotCheckError } from "./errors.js";
import { Client } from "./http/client.js";
import { redactor } from "./http/secrets.js";
import { type ConformanceOptions, settle } from "./options.js";
import { expectRouter } from "./preflight.js";
import { type Report, type Summary, summarise } from "./report.js";
import { printable } from "./reporters/printable.js";
import { Runner } from "./runner.js";
import { ruleIds, selectRules } from "./select.js";
import { shippedBaseline } from "./shipped-baselines.js";
import { loadSpec } from "./spec.js";

export type { Baseline } from "./baseline.js";
export { CannotCheckError } from "./errors.js";
export type { ConformanceOptions } from "./options.js";
export type { Exchange, Result } from "./report.js";

export interface ConformanceReport extends Report, Summary {
  api: ApiName;
  /** Something ran and nothing counts against the run. See `verdict` for whether rules were skipped. */
  ok: boolean;
  /** With `updateBaseline`: the baseline that excuses exactly what this run found, and what it could not judge. */
  updatedBaseline?: Baseline;
}

/**
 * Checks a router against its API's documents. It downloads and deposits only if `download` or `write` is set.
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
  const given = settings.baseline ?? { known: [] };
  const contents = typeof given === "string" ? shippedBaseline(given, api) : given;
  const baseline = readBaseline(contents, { name: "The baseline", ids: ruleIds });
  const [date, start] = [new Date().toISOString(), performance.now()];
  const client = new Client(settings, await loadSpec(api));
  try {
    await expectRouter(client);
    // A header's value may be an everyday word, which is then hidden in the faults too.
    const pins = { known: baseline.known.map((entry) => ({ ...entry, faults: entry.faults?.map(redact) })) };
    const run = await new Runner(client, pins, selected).run();
    const results = applyBaseline(run.results, pins, api);
    const target = redact(baseUrl);
    const title = `${client.dialect.service} ${api} at ${target}`;
    const durationMs = Math.round(performance.now() - start);
    const report = { title, date, version, target, durationMs, strict, results, exchanges: run.exchanges };
    const summary = summarise(report);
    return {
      ...report,
      ...summary,
      api,
      ok: summary.verdict === "passed" || summary.verdict === "incomplete",
      ...(settings.updateBaseline && { updatedBaseline: updateBaseline(baseline, results, api) }),
    };
  } catch (error) {
    // A network library's message may quote the URL that it was given, key and all.
    throw error instanceof CannotCheckError ? new CannotCheckError(printable(redact(error.message))) : error;
  }
}
