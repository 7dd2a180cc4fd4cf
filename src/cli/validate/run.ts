import { wantsColour } from "../../../conformance/reporters/terminal.js";
import { createRuntime } from "../../create-runtime.js";
import type { Runtime } from "../../http/runtime.js";
import { InputError } from "../../model/errors.js";
import type { ApiName } from "../../model/services.js";
import { rehearse } from "../../rehearsal/rehearse.js";
import { type FileSet, withJson } from "../../rehearsal/submissions.js";
import { counted } from "../../text/phrases.js";
import { type BehaviourFlags, behaviourOptions } from "../behaviour-options.js";
import { plain } from "../plain.js";
import { Causes } from "./causes.js";
import { findDeposits, loadDeposit, type Search } from "./find-deposits.js";
import { jsonReport } from "./json-report.js";
import { Progress } from "./progress.js";
import { causeOf } from "./read-file.js";
import { conclude, type Report, type Totals } from "./report.js";
import { readSharedJson } from "./shared-json.js";
import { someOf } from "./summary.js";
import { textReport } from "./text-report.js";

export interface ValidateFlags extends BehaviourFlags {
  api: ApiName;
  metadata?: string;
  strict?: boolean;
  verbose?: boolean;
  json?: boolean;
}

function reportFor({ state, quirks }: Runtime, { json, api, asDeployed, verbose = false }: ValidateFlags): Report {
  if (json) return jsonReport();
  const departure = quirks.length > 0 ? `with ${counted(quirks.length, "quirk")}` : "as documented";
  return textReport({
    colour: wantsColour(process.stdout, process.env),
    verbose,
    mode: `${api}, ${asDeployed ? "as deployed" : departure}`,
    repositories: state.accounts.activeRepositories(),
  });
}

function nothingFound(paths: string[], { passedOver }: Search): InputError {
  const names = passedOver.map(({ file }) => file);
  const others = names.length > 0 ? ` Passed over: ${someOf(names, 400)}.` : "";
  return new InputError(`${paths.join(", ")}: found no zip, JATS file or JSON notification.${others}`);
}

/** Waits for a slow reader, so that output does not pile up in memory. */
const print = (text: string): Promise<unknown> => new Promise((resolve) => process.stdout.write(text, resolve));

export async function run(paths: string[], flags: ValidateFlags): Promise<void> {
  const runtime = createRuntime({ ...(await behaviourOptions(flags)), count: 0 });
  const { limits } = runtime.state;
  const shared = flags.metadata === undefined ? undefined : readSharedJson(flags.metadata, limits);
  const progress = new Progress(process.stderr);
  let search: Search;
  try {
    const settings = [flags.metadata ?? [], flags.config ?? []].flat();
    search = findDeposits(paths, settings, limits, () => progress.searching());
  } finally {
    progress.clear();
  }
  const { deposits, unreadable } = search;
  if (deposits.length + unreadable.length === 0) throw nothingFound(paths, search);
  if (shared && deposits.every(({ json }) => json)) {
    console.error(plain(`fakerouter: ${shared.name} is not used, because no package lacks a JSON part.`));
  }

  const report = reportFor(runtime, flags);
  const totals: Totals = { passed: 0, failed: 0, accepted: 0, routed: 0 };
  const causes = new Causes();
  let lossy = 0;
  for (const [index, deposit] of deposits.entries()) {
    let set: FileSet;
    try {
      set = withJson(loadDeposit(deposit, limits), shared);
    } catch (error) {
      unreadable.push({ file: (deposit.content ?? deposit.json)?.name ?? "", reason: causeOf(error) });
      continue;
    }
    const rehearsal = await rehearse(runtime, flags.api, set);
    const { losses, notifications } = rehearsal;
    if (flags.strict && losses.length > 0) rehearsal.passed = false;
    totals[rehearsal.passed ? "passed" : "failed"]++;
    totals.accepted += notifications.length;
    totals.routed += notifications.filter(({ repositories }) => repositories.length > 0).length;
    if (losses.length > 0) lossy++;
    causes.add(rehearsal);
    progress.clear();
    await print(report.result(rehearsal));
    progress.validated(index + 1, deposits.length);
  }
  progress.clear();
  await print(report.end({ ...search, totals, causes: causes.list(), lossy }));
  conclude(unreadable, totals);
}
