import { readFile } from "node:fs/promises";
import { isCollection, isMap, isNode, isScalar, LineCounter, parseDocument } from "yaml";
import { defaultConfig } from "../generated/default-config.js";
import { configFaults } from "../model/check-config.js";
import type { Config } from "../model/config.js";
import { InputError } from "../model/errors.js";
import { defaultLimits } from "../model/limits.js";
import { fieldLines, parseJson } from "../packages/json.js";
import { decodeText } from "../packages/text.js";

interface Parsed {
  value: unknown;
  lineOf(field: string): number | undefined;
}

function parseYaml(text: string, path: string): Parsed {
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, merge: true, prettyErrors: false });
  const lineAt = (offset: number): number => lineCounter.linePos(offset).line;
  const [error] = document.errors;
  if (error) throw new InputError(`${path}, line ${lineAt(error.pos[0])}: this is not valid YAML. ${error.message}.`);

  function lineOf(field: string): number {
    let node: unknown = document.contents;
    let offset = 0;
    for (const key of field.split(/[.[\]]+/).filter(Boolean)) {
      const label = isMap(node)
        ? node.items.find((pair) => isScalar(pair.key) && `${pair.key.value}` === key)?.key
        : undefined;
      node = isCollection(node) ? node.get(isMap(node) ? key : Number(key), true) : undefined;
      const place = label ?? node;
      if (isNode(place)) offset = place.range?.[0] ?? offset;
    }
    return lineAt(offset);
  }
  try {
    return { value: document.toJS(), lineOf };
  } catch (cause) {
    throw new InputError(`${path}: this is not valid YAML. ${(cause as Error).message}.`);
  }
}

/** Reads and checks a `--config` file. Each error names its line and key. */
export async function readConfig(path: string): Promise<Config> {
  const bytes = await readFile(path).catch(({ code, message }: NodeJS.ErrnoException) => {
    throw new InputError(`${path}: ${code === "ENOENT" ? "there is no such file" : message}.`);
  });
  const { value, lineOf } = /\.json$/i.test(path)
    ? { value: parseJson(bytes, path, defaultLimits), lineOf: fieldLines(bytes) }
    : parseYaml(decodeText(bytes, path).replace(/\r(?!\n)/g, "\n"), path);
  const faults = configFaults(value, defaultConfig);
  if (faults.length === 0) return value as Config;
  throw new InputError(
    faults.map(({ field = "", message }) => ({ message: `${path}, line ${lineOf(field) ?? 1}: ${message}` })),
  );
}
