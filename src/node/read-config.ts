import { readFile } from "node:fs/promises";
import { isCollection, isMap, isNode, isScalar, LineCounter, parseDocument } from "yaml";
import { defaultConfig } from "../generated/default-config.js";
import { configFaults } from "../model/check-config.js";
import type { Config } from "../model/config.js";
import { InputError } from "../model/errors.js";
import { defaultLimits } from "../model/limits.js";
import { decodeText } from "../text/decode.js";
import { fieldLines, parseJson } from "../text/json.js";

interface Parsed {
  value: unknown;
  lineOf(field: string): number | undefined;
}

const READ_FAULTS: Record<string, string> = { ENOENT: "there is no such file", EISDIR: "it is a folder, not a file" };

function parseYaml(text: string, path: string): Parsed {
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, merge: true, prettyErrors: false });
  const lineAt = (offset: number): number => lineCounter.linePos(offset).line;
  const [error] = document.errors;
  if (error?.code === "MULTIPLE_DOCS") {
    throw new InputError(`${path}, line ${lineAt(error.pos[0])}: a second document starts here. Remove the --- line.`);
  }
  if (error) {
    const line = lineAt(error.pos[0]);
    const hasSpecialSpace = /(^|:|-) *(?! )\p{Zs}/u.test(text.split("\n")[line - 1] ?? "");
    const cause = hasSpecialSpace ? "It has a no-break or other special space. Use an ordinary space" : error.message;
    throw new InputError(`${path}, line ${line}: this is not valid YAML. ${cause}.`);
  }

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

function parse(bytes: Uint8Array, path: string): Parsed {
  try {
    return /\.json$/i.test(path)
      ? { value: parseJson(bytes, path, defaultLimits), lineOf: fieldLines(bytes) }
      : parseYaml(decodeText(bytes, path).replace(/\r(?!\n)/g, "\n"), path);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // A syntax error quotes what it met, which may be a password that lacks its quotes.
    const passwords = Buffer.from(bytes)
      .toString()
      .matchAll(/password["']?\s*:\s*\S*?(\w{3,28})/g);
    const hide = (text: string, [, part]: string[]): string =>
      text.replace(new RegExp(`\\S*${part}\\S*`, "g"), "(hidden)");
    throw new InputError([...passwords].reduce(hide, error.message));
  }
}

/** Reads and checks a `--config` file. Each error names its line and key. */
export async function readConfig(path: string): Promise<Config> {
  const bytes = await readFile(path).catch(({ code, message }: NodeJS.ErrnoException) => {
    throw new InputError(`${path}: ${READ_FAULTS[code ?? ""] ?? message}.`);
  });
  const { value, lineOf } = parse(bytes, path);
  if (value === null) throw new InputError(`${path} is empty. It should have accounts, licences or limits.`);
  const faults = configFaults(value, defaultConfig);
  if (faults.length === 0) return value as Config;
  throw new InputError(
    faults.map(({ field = "", message }) => ({ message: `${path}, line ${lineOf(field) ?? 1}: ${message}` })),
  );
}
