import { type Finding, InputError } from "../model/errors.js";
import { binaryFormatOf } from "./formats.js";
import { firstDoubtfulCharacter } from "./western.js";

/** Bytes 0x80 to 0x9F of Windows-1252, which Node 20's TextDecoder takes for control characters. */
export const WINDOWS_1252_EXTRAS = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";

const BETWEEN_WORDS = /[ ,;\t\r\n]/;

/** The text of a file in UTF-8 or UTF-16, with or without a byte-order mark, or else in the `fallback` encoding. */
export function decodeText(bytes: Uint8Array, name: string, options: { fallback?: "windows-1252" } = {}): string {
  const format = binaryFormatOf(bytes);
  if (format)
    throw new InputError({ kind: "not-text", message: `${name} is ${format}, not text. Send the plain file itself.` });
  const marked = markedEncoding(bytes);
  if (marked === "utf-32")
    throw new InputError({
      kind: "wrong-encoding",
      message: `${name} is in UTF-32, or is not text. Save it as UTF-8.`,
    });
  if (marked || !options.fallback) return decodeAs(marked ?? "utf-8", bytes, name);
  return tryDecoding("utf-8", bytes) ?? decodeWestern(bytes, name);
}

/** Such a file does not name its code page, so it is read only where the common ones leave no doubt. */
function decodeWestern(bytes: Uint8Array, name: string): string {
  const isPartlyUtf8 = /[\x80-\uFFFC]/.test(new TextDecoder().decode(bytes));
  const text = decodeAs(isPartlyUtf8 ? "utf-8" : "windows-1252", bytes, name);
  const offset = firstDoubtfulCharacter(text);
  if (offset < 0) return text;
  const before = text.slice(Math.max(0, offset - 30), offset).split(BETWEEN_WORDS);
  const [after] = text.slice(offset, offset + 30).split(BETWEEN_WORDS);
  const cause = `the text is not valid UTF-8, and ${JSON.stringify(`${before.at(-1)}${after}`)} may be garbled, as the file does not name its code page. Save it as UTF-8 (in a spreadsheet, "CSV UTF-8")`;
  throw new InputError(faultAt("wrong-encoding", name, lineAt(text, offset), cause));
}

/** The encoding shown by a byte-order mark, or by the zero bytes that ASCII characters have in UTF-16. */
export function markedEncoding(bytes: Uint8Array): "utf-8" | "utf-16le" | "utf-16be" | "utf-32" | undefined {
  const [a, b, c, d] = bytes;
  if (a === 0xef && b === 0xbb && c === 0xbf) return "utf-8";
  if ((a === 0 && b === 0) || (c === 0 && d === 0)) return "utf-32";
  if (a === 0xff && b === 0xfe) return "utf-16le";
  if (a === 0xfe && b === 0xff) return "utf-16be";
  if (a === 0 && !c) return "utf-16be";
  if (b === 0 && !d) return "utf-16le";
  return undefined;
}

/** Decodes strictly. `encoding` is a name that TextDecoder knows. */
export function decodeAs(encoding: string, bytes: Uint8Array, name: string): string {
  const text = tryDecoding(encoding, bytes);
  if (text !== undefined) return text;
  const cause = `the text is not valid ${encoding.toUpperCase()}. Save the file as UTF-8`;
  throw new InputError(faultAt("wrong-encoding", name, firstUndecodableLine(encoding, bytes), cause));
}

export function tryDecoding(encoding: string, bytes: Uint8Array): string | undefined {
  try {
    const text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
    // A tool that adds a byte-order mark does not always look for one first.
    if (encoding !== "windows-1252") return text.startsWith("\uFEFF") ? text.slice(1) : text;
    return text.replace(/[\x80-\x9F]/g, (control) => WINDOWS_1252_EXTRAS.charAt(control.charCodeAt(0) - 0x80));
  } catch {
    return undefined;
  }
}

/** The line, counted from 1, of the character at `offset`. */
export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let index = 0; index < offset; index++) {
    const code = text.charCodeAt(index);
    if (code === 10 || (code === 13 && text.charCodeAt(index + 1) !== 10)) line++;
  }
  return line;
}

/** A fault on a line of a file. `cause` is one or more sentences, without the first capital or the last full stop. */
export function faultAt(kind: string, name: string, line: number, cause: string): Finding {
  return { kind, message: `${name}, line ${line}: ${cause}.`, line };
}

function firstUndecodableLine(encoding: string, bytes: Uint8Array): number {
  const text = new TextDecoder(encoding).decode(bytes);
  let offset = text.indexOf("\uFFFD");
  if (encoding === "utf-8") {
    // The file may hold well-formed replacement characters of its own, before the bad byte.
    const again = new TextEncoder().encode(text);
    const original = markedEncoding(bytes) === "utf-8" ? bytes.subarray(3) : bytes;
    let same = 0;
    while (same < original.length && original[same] === again[same]) same++;
    offset = new TextDecoder().decode(original.subarray(0, same)).length;
  }
  return lineAt(text, offset);
}
