import { existsSync, readFileSync } from "node:fs";
import { type Baseline, readBaseline, type Subjects, updateBaseline } from "../../conformance/baseline.js";
import type { ApiName } from "../../conformance/dialect.js";
import type { Result } from "../../conformance/report.js";
import { InputError } from "../model/errors.js";
import { defaultLimits } from "../model/limits.js";
import { parseJson } from "../text/json.js";
import { onFile, prepare, save } from "./output-file.js";

export interface BaselineFlags {
  baseline?: string;
  updateBaseline?: boolean;
}

/** The contents of the file that `--baseline` names. `alternative` is another way out, if there is no such file. */
export function openBaseline(
  { baseline: name, updateBaseline: updating }: BaselineFlags,
  { alternative = "", ...subjects }: Subjects & { alternative?: string },
): Baseline {
  if (updating && !name) {
    throw new InputError("--update-baseline needs a file of your own to write, as in --baseline known-faults.json.");
  }
  if (name === undefined) return { known: [] };
  if (updating) prepare(name);
  if (!existsSync(name)) {
    if (updating) return { known: [] };
    throw new InputError(`There is no baseline ${name}. Create it with --update-baseline${alternative}.`);
  }
  const bytes = onFile("read", name, () => readFileSync(name));
  return readBaseline(parseJson(bytes, name, defaultLimits), { name, ...subjects });
}

/** Writes the baseline as these results, to which it was applied, would have it. */
export function saveBaseline(path: string, baseline: Baseline, results: Result[], api: ApiName): void {
  const { known } = updateBaseline(baseline, results, api);
  save(path, `${JSON.stringify({ known }, null, 2)}\n`);
  const loose = known.filter(({ faults }) => !faults).length;
  const remark = loose > 0 ? ` Not pinned, because this run did not see them: ${loose}.` : "";
  process.stdout.write(`Wrote ${path}. Known faults: ${known.length}.${remark}\n`);
}
