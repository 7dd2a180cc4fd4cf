import { type JSONVisitor, printParseErrorCode, visit } from "jsonc-parser";
import { InputError } from "../model/errors.js";
import { LimitError, type Limits } from "../model/limits.js";
import { decodeText, faultAt, lineAt } from "./decode.js";
import { markNumbers } from "./spelled-numbers.js";

const CAUSES: Record<string, string> = {
  InvalidCommentToken: "JSON has no comments. Remove this one",
  CommaExpected: 'a comma is missing before this value. Add it, or write a quote inside a string as \\"',
  ColonExpected: "a colon is missing after the key. Add it",
  PropertyNameExpected: "a key in double quotes should come here. Add one, or remove the extra comma",
  ValueExpected: "a value is missing. Add one, or remove the extra comma",
  CloseBraceExpected: "an object is not closed. Add its }",
  CloseBracketExpected: "a list is not closed. Add its ]",
  EndOfFileExpected: "more follows the end of the value. Send one value, or put several in a list",
  UnexpectedEndOfString: "a string is not closed on its line. Close it, or write the line break as \\n",
  InvalidCharacter: "a string holds a tab or another control character. Write it as an escape, such as \\t",
  InvalidEscapeCharacter: "a backslash starts an unknown escape. Write a backslash as \\\\",
  InvalidUnicode: "\\u is not followed by four hexadecimal digits. Complete it, or write a backslash as \\\\",
};

/** The value in a JSON file. A repeated key is refused, as one of its values would be lost. */
export function parseJson(bytes: Uint8Array, name: string, limits: Limits): unknown {
  if (bytes.length > limits.json_bytes) throw new LimitError(`${name} is too large`, "json_bytes", limits);
  const text = decodeText(bytes, name);
  const keys = measure(text, name, limits);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    refuseSyntax(text, name);
  }
  if (countKeys(value) !== keys) refuseRepeatedKey(text, name);
  return value;
}

/** The same, for JSON that is to be served again with its numbers as they are spelled. */
export function parseJsonToServe(bytes: Uint8Array, name: string, limits: Limits): unknown {
  // Checked before it is marked, since a marked number would pass for a key.
  parseJson(bytes, name, limits);
  return JSON.parse(markNumbers(decodeText(bytes, name)));
}

/** Looks up the line of a field such as `metadata.author[0].name`, or of its nearest ancestor that the file has. */
export function fieldLines(bytes: Uint8Array): (field: string) => number | undefined {
  const lines = new Map<string, number>();
  const note = (path: (string | number)[], line: number) => {
    const field = path
      .map((step, index) => (typeof step === "number" ? `[${step}]` : index ? `.${step}` : step))
      .join("");
    if (!lines.has(field)) lines.set(field, line + 1);
  };
  try {
    visit(decodeText(bytes, "JSON"), {
      onObjectProperty: (key, _offset, _length, line, _column, path) => note([...path(), key], line),
      onObjectBegin: (_offset, _length, line, _column, path) => note(path(), line),
      onArrayBegin: (_offset, _length, line, _column, path) => note(path(), line),
      onLiteralValue: (_value, _offset, _length, line, _column, path) => note(path(), line),
    });
  } catch {
    // A file that parseJson refuses has no lines to give, beyond those found so far.
  }
  return (field) => {
    let path = field;
    while (path && !lines.has(path)) path = path.slice(0, Math.max(0, path.lastIndexOf("."), path.lastIndexOf("[")));
    return lines.get(path);
  };
}

/** Holds the text against the limits before anything is built from it, and gives the number of keys as written. */
function measure(text: string, name: string, limits: Limits): number {
  const outer: number[] = [];
  let [keys, values, members] = [0, 1, 0];
  for (let index = 0; index < text.length; index++) {
    const character = text[index];
    if (character === '"') index = closingQuote(text, index);
    else if (character === ":") keys++;
    else if (character === "}" || character === "]") members = outer.pop() ?? 0;
    else if (character === "," || character === "{" || character === "[") {
      if (character !== ",") {
        if (outer.push(members) > limits.json_depth)
          throw new LimitError(`${name} is nested too deeply`, "json_depth", limits);
        members = 0;
      }
      // An empty list or object is counted as if it had one member.
      if (++values > limits.json_values) throw new LimitError(`${name} has too many values`, "json_values", limits);
      if (++members > limits.json_members)
        throw new LimitError(`${name} has a list or object with too many members`, "json_members", limits);
    }
  }
  return keys;
}

function closingQuote(text: string, opening: number): number {
  for (let quote = text.indexOf('"', opening + 1); quote >= 0; quote = text.indexOf('"', quote + 1)) {
    let backslashes = 0;
    while (text[quote - 1 - backslashes] === "\\") backslashes++;
    if (backslashes % 2 === 0) return quote;
  }
  return text.length;
}

function countKeys(root: unknown): number {
  let keys = 0;
  const pending = [root];
  for (let value = pending.pop(); value; value = pending.pop()) {
    if (typeof value !== "object") continue;
    const members = Array.isArray(value) ? value : Object.values(value);
    if (members !== value) keys += members.length;
    for (const member of members) if (member && typeof member === "object") pending.push(member);
  }
  return keys;
}

function refuseRepeatedKey(text: string, name: string): void {
  const open: Set<string>[] = [];
  visit(text, {
    onObjectBegin: () => void open.push(new Set()),
    onObjectEnd: () => void open.pop(),
    onObjectProperty(key, offset) {
      if (open.at(-1)?.has(key))
        throw errorAt(text, offset, name, `the key "${key}" is in this object twice. Keep one`);
      open.at(-1)?.add(key);
    },
  });
}

function refuseSyntax(text: string, name: string): never {
  if (text.trim() === "")
    throw new InputError({ kind: "invalid-json", message: `${name} is empty. It should hold JSON.` });
  // Stops at the first fault: later ones follow from it, and their nesting has not been measured.
  const onError: JSONVisitor["onError"] = (code, offset, length) => {
    throw explain(printParseErrorCode(code), text, offset, length, name);
  };
  try {
    visit(text, { onError }, { disallowComments: true });
  } catch (error) {
    if (error instanceof InputError) throw error;
  }
  throw new InputError({ kind: "invalid-json", message: `${name} is not valid JSON. Check it with a JSON validator.` });
}

function explain(code: string, text: string, offset: number, length: number, name: string): InputError {
  const found = text.slice(offset, offset + Math.min(length, 30));
  const before = text.slice(0, offset).trimEnd();
  const invalid = (cause: string, where = offset) => errorAt(text, where, `${name} is not valid JSON`, cause);
  if (offset >= text.length) return invalid("it ends before its value is complete. Send the whole file", before.length);
  if (/^[}\]]/.test(found) && before.endsWith(","))
    return invalid(`there is a trailing comma before ${found}. Remove it`, before.length - 1);
  if (/^['‘’“”]/.test(found)) return invalid(`${found.charAt(0)} is not JSON's quote. Use straight double quotes`);
  if (/^\s/.test(found)) return invalid("there is a no-break or other special space. Use an ordinary space");
  if (found.startsWith("<") && !before) return invalid("it looks like XML or HTML. Send JSON");
  const unexpected = `${JSON.stringify(found)} is not expected here. Keys and text need double quotes; other values are numbers, true, false and null`;
  return invalid(CAUSES[code] ?? unexpected);
}

function errorAt(text: string, offset: number, subject: string, cause: string): InputError {
  return new InputError(faultAt("invalid-json", subject, lineAt(text, offset), cause));
}
