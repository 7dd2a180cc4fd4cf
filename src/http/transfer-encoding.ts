import { InputError } from "../model/errors.js";
import { quote } from "../model/violations.js";

const ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
const [PADDING, WHITE_SPACE, FOREIGN] = [64, 65, 66];
const [LF, CR, EQUALS] = [10, 13, 61];

function tableOf(digits: string): Uint8Array {
  const values = new Uint8Array(256).fill(FOREIGN);
  for (const character of " \t\r\n") values[character.charCodeAt(0)] = WHITE_SPACE;
  for (const [value, character] of [...digits].entries()) values[character.charCodeAt(0)] = value;
  return values;
}

/** Not `atob`, which would need two strings of the package's size. Each piece of a chunked encoding may be padded. */
function fromBase64(text: Uint8Array): Uint8Array | undefined {
  const sextets = tableOf(`${ALPHABET}=`);
  const bytes = new Uint8Array(Math.ceil(text.length * 0.75));
  let [length, held, bits] = [0, 0, 0];
  for (let at = 0; at < text.length; at++) {
    const sextet = sextets[text[at] as number] as number;
    if (sextet === FOREIGN) return undefined;
    if (sextet === PADDING) bits = 0;
    if (sextet >= PADDING) continue;
    held = (held << 6) | sextet;
    bits += 6;
    if (bits < 8) continue;
    bits -= 8;
    bytes[length++] = held >> bits;
  }
  return bits === 6 ? undefined : bytes.subarray(0, length);
}

/** An equals sign that starts neither an escape nor a soft line break stands for itself, as RFC 2045 advises. */
function fromQuotedPrintable(text: Uint8Array): Uint8Array {
  const digits = tableOf("0123456789ABCDEF");
  const bytes = new Uint8Array(text.length);
  let length = 0;
  for (let at = 0; at < text.length; at++) {
    const high = digits[text[at + 1] ?? 0] as number;
    const low = digits[text[at + 2] ?? 0] as number;
    if (text[at] !== EQUALS) bytes[length++] = text[at] as number;
    else if (text[at + 1] === LF) at += 1;
    else if (text[at + 1] === CR && text[at + 2] === LF) at += 2;
    else if (high < 16 && low < 16) {
      bytes[length++] = high * 16 + low;
      at += 2;
    } else bytes[length++] = EQUALS;
  }
  return bytes.subarray(0, length);
}

const isZipOrJson = ([first, second, third]: Uint8Array): boolean =>
  first === 0x7b || (first === 0x50 && second === 0x4b && third === 3);

/** A part's content, freed of its Content-Transfer-Encoding. */
export function undoEncoding(bytes: Uint8Array, encoding: string, part: string): Uint8Array {
  if (["", "binary", "8bit", "7bit"].includes(encoding)) return bytes;
  if (encoding === "quoted-printable") return fromQuotedPrintable(bytes);
  // Some clients label a part without encoding it, and the real servers do not look at the label.
  if (isZipOrJson(bytes)) return bytes;
  const decoded = encoding === "base64" ? fromBase64(bytes) : undefined;
  if (decoded) return decoded;
  const cause = encoding === "base64" ? "base64, but its content is not" : `${quote(encoding)}, which is not read`;
  throw new InputError(`The Content-Transfer-Encoding of the part ${quote(part)} is ${cause}. Send it as binary.`);
}
