import { wantsColour } from "../../../conformance/reporters/terminal.js";
import { createRuntime } from "../../create-runtime.js";
import type { Runtime } from "../../http/runtime.js";
import { InputError } from "../../model/errors.js";
import type { ApiName } from "../../model/services.js";
import { rehearse } from "../../rehearsal/rehearse.js";
import { type BehaviourFlags, behaviourOptions } from "../behaviour-options.js";
import { plain } from "../plain.js";
import { causeOf, findDeposits, loadDeposit, type Search } from "./find-deposits.js";
import { jsonReport } from "./json-report.js";
import { Progress } from "./progress.js";
import type { Report, Totals } from "./report.js";
import { counted, someOf } from "./summary.js";
import { textReport } from "./text-report.js";

export interface ValidateFlags extends BehaviourFlags {
  api: ApiName;
  json?: boolean;
}

function reportFor({ state, quirks }: Runtime, { json, api, asDeployed }: ValidateFlags): Report {
  if (json) return jsonReport();
  const departure = quirks.length > 0 ? `with ${counted(quirks.length, "quirk")}` : "as documented";
  return textReport({
    colour: wantsColour(process.stdout, process.env),
    mode: `${api}, ${asDeployed ? "as deployed" : departure}`,
    repositories: state.accounts.activeRepositories(),
  });
}

function nothingFound(paths: string[], { passedOver }: Search): InputError {
  const others =
    passedOver.length > 0
      ? ` Passed over: ${someOf(
          passedOver.map(({ file }) => file),
          400,
        )}.`
      : "";
  return new InputError(`${paths.join(", ")}: found no zip, JATS file or JSON notification.${others}`);
}

/** Waits for a slow reader, so that output does not pile up in memory. */
const print = (text: string): Promise<unknown> => new Promise((resolve) => process.stdout.write(text, resolve));

export async function run(paths: string[], flags: ValidateFlags): Promise<void> {
  const runtime = createRuntime({ ...(await behaviourOptions(flags)), count: 0 });
  const { limits } = runtime.state;
  const progress = new Progress(process.stderr);
  const search = await findDeposits(paths, limits, () => progress.searching()).finally(() => progress.clear());
  const { deposits, unreadable } = search;
  if (deposits.length + unreadable.length === 0) throw nothingFound(paths, search);

  const report = reportFor(runtime, flags);
  const totals: Totals = { passed: 0, failed: 0, accepted: 0, routed: 0 };
  for (const [index, deposit] of deposits.entries()) {
    const set = await loadDeposit(deposit, limits).catch((error) => {
      unreadable.push({ file: (deposit.content ?? deposit.json)?.name ?? "", reason: causeOf(error) });
    });
    if (!set) continue;
    const rehearsal = await rehearse(runtime, flags.api, set);
    totals[rehearsal.valid && rehearsal.accepted ? "passed" : "failed"]++;
    totals.accepted += rehearsal.notifications.length;
    totals.routed += rehearsal.notifications.filter(({ repositories }) => repositories.length > 0).length;
    progress.clear();
    await print(report.result(rehearsal));
    progress.validated(index + 1, deposits.length);
  }
  progress.clear();
  await print(report.end(totals, search));
  for (const { file, reason } of unreadable) console.error(plain(`fakerouter: ${file} was not examined: ${reason}.`));
  process.exitCode = unreadable.length > 0 ? 2 : Number(totals.failed > 0);
}
