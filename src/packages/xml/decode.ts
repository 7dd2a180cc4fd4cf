import { type Finding, InputError } from "../../model/errors.js";
import { decodeAs, decodeText, faultAt, markedEncoding, tryDecoding, WINDOWS_1252_EXTRAS } from "../../text/decode.js";
import { binaryFormatOf } from "../../text/formats.js";
import type { Liberty } from "./liberties.js";

const LATIN_1 = /(8859.?1|latin.?1)$/i;

interface Decoded {
  text: string;
  fault?: Finding;
  liberty?: Liberty;
}

/** The text of an XML file. If the bytes are not in the encoding that they should be, a best effort and the fault. */
export function decodeXml(bytes: Uint8Array, name: string): Decoded {
  try {
    return decodeStrictly(bytes, name);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { text: decodeLeniently(bytes), fault: error.findings[0] };
  }
}

/** Gets the markup right, though perhaps not the text. */
export function decodeLeniently(bytes: Uint8Array): string {
  const marked = markedEncoding(bytes);
  return new TextDecoder(marked === "utf-32" ? "utf-8" : marked).decode(bytes);
}

/** The bytes taken to be in the encoding `label`, whatever they look like, and written as UTF-8. */
export function recodedFrom(label: string, bytes: Uint8Array): Uint8Array {
  const text = new TextDecoder(encodingNamed(label)).decode(bytes);
  // Browsers take Latin-1 for Windows-1252, and Node 20 does the reverse.
  const asLatin1 = (character: string): string => String.fromCharCode(0x80 + WINDOWS_1252_EXTRAS.indexOf(character));
  const exact = LATIN_1.test(label) ? text.replace(/[^\0-\xFF]/g, asLatin1) : undefined;
  return new TextEncoder().encode(exact ?? tryDecoding(encodingNamed(label) ?? "utf-8", bytes) ?? text);
}

function decodeStrictly(bytes: Uint8Array, name: string): Decoded {
  if (markedEncoding(bytes) || binaryFormatOf(bytes)) return { text: decodeText(bytes, name) };
  const opening = decodeLeniently(bytes.subarray(0, 1024));
  const label = /<\?xml\s[^>]*?encoding\s*=\s*["']([^"'>]+)/.exec(opening)?.[1] ?? "utf-8";
  const encoding = /^(utf|ucs|unicode|iso.?646|(us-)?ascii)/i.test(label) ? "utf-8" : encodingNamed(label);
  // Editors convert a file and leave its declaration alone. Legacy text is hardly ever valid UTF-8 by chance, so bytes
  // that are valid outweigh the label, unless it names one of the encodings that use only seven bits.
  const text = /2022/.test(label) ? undefined : tryDecoding("utf-8", bytes);
  if (text !== undefined) {
    const kind = mislabelling(label, encoding, text.length === bytes.length);
    return { text, liberty: kind && { kind, line: 1, what: label } };
  }
  if (encoding) {
    // We take these bytes for Windows-1252's dashes and quotes, where a strict parser sees control characters.
    const isLoose = LATIN_1.test(label) && bytes.some((byte) => byte >= 0x80 && byte < 0xa0);
    const liberty = isLoose ? ({ kind: "legacy-read-otherwise", line: 1, what: label } as const) : undefined;
    return { text: decodeAs(encoding, bytes, name), liberty };
  }
  const cause = `the declared encoding ${label} is not known. Save the file as UTF-8, and declare that`;
  throw new InputError(faultAt("wrong-encoding", name, 1, cause));
}

/** What is wrong with `label` on a file that is in UTF-8. */
function mislabelling(label: string, encoding: string | undefined, isAscii: boolean): Liberty["kind"] | undefined {
  if (/^utf-?8$/i.test(label)) return undefined;
  if (!encoding) return "unknown-encoding";
  if (/^(utf|ucs|unicode)/i.test(label)) return "not-declared-encoding";
  if (isAscii) return undefined;
  return encoding === "utf-8" ? "not-declared-encoding" : "legacy-read-otherwise";
}

function encodingNamed(label: string): string | undefined {
  for (const spelling of [label, label.replace(/[-_]/g, ""), label.replaceAll("_", "-")]) {
    try {
      return new TextDecoder(spelling).encoding;
    } catch {}
  }
  return undefined;
}
