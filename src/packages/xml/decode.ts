import { type Finding, InputError } from "../../model/errors.js";
import { decodeAs, decodeText, markedEncoding, tryDecoding } from "../../text/decode.js";

/** The text of an XML file. If the bytes are not in the encoding that they should be, a best effort and the fault. */
export function decodeXml(bytes: Uint8Array, name: string): { text: string; fault?: Finding } {
  try {
    return { text: decodeStrictly(bytes, name) };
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

function decodeStrictly(bytes: Uint8Array, name: string): string {
  if (markedEncoding(bytes)) return decodeText(bytes, name);
  const opening = String.fromCharCode(...bytes.subarray(0, 1024));
  const label = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"'>]+)/.exec(opening)?.[1] ?? "utf-8";
  // Editors convert a file and leave its declaration alone. Legacy text is hardly ever valid UTF-8 by chance, so bytes
  // that are valid outweigh the label, unless it names one of the encodings that use only seven bits.
  const utf8 = /2022/.test(label) ? undefined : tryDecoding("utf-8", bytes);
  if (utf8 !== undefined) return utf8;
  return decodeAs(
    /^(utf|ucs|unicode|iso.?646|(us-)?ascii)/i.test(label) ? "utf-8" : encodingNamed(label, name),
    bytes,
    name,
  );
}

function encodingNamed(label: string, name: string): string {
  for (const spelling of [label, label.replace(/[-_]/g, ""), label.replaceAll("_", "-")]) {
    try {
      return new TextDecoder(spelling).encoding;
    } catch {}
  }
  const message = `${name}, line 1: the declared encoding ${label} is not known. Save the file as UTF-8, and declare that.`;
  throw new InputError({ message, line: 1 });
}
