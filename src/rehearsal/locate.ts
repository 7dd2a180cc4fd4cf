import type { Finding } from "../model/errors.js";
import { fieldLines } from "../text/json.js";
import { peekAtJson } from "./recognise.js";
import type { FileSet } from "./submissions.js";

function hasField(root: unknown, field: string): boolean {
  let node = root;
  for (const key of field.match(/[^.[\]]+/g) ?? [])
    node = typeof node === "object" && node !== null ? Reflect.get(node, key) : undefined;
  return node !== undefined;
}

/** Gives findings the file and line that they are about, where that can be known. `article` is the JATS file's name. */
export function locator({ json, zip }: FileSet, article: string | undefined): (finding: Finding) => Finding {
  let lineOf: ((field: string) => number | undefined) | undefined;
  const sent = json && zip && peekAtJson(json.bytes);
  return ({ message, kind, field, file, line }) => {
    const finding = { message, kind, field };
    if (file !== undefined) return { ...finding, file, line };
    if (field === undefined) return { ...finding, file: line === undefined ? undefined : json?.name, line };
    // With a package, the metadata that the JSON does not give is the JATS file's.
    const isPackaged = article !== undefined && field.startsWith("metadata") && !hasField(sent, field);
    if (isPackaged || !json) return { ...finding, file: isPackaged ? article : undefined, line };
    lineOf ??= fieldLines(json.bytes);
    return { ...finding, file: json.name, line: line ?? lineOf(field) };
  };
}
