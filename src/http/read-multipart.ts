import { LimitError, type Limits } from "../model/limits.js";
import { splitMultipart } from "./split-multipart.js";
import { undoEncoding } from "./transfer-encoding.js";

export interface RawPart {
  name: string;
  filename?: string;
  contentType: string;
  bytes: Uint8Array;
}

/** Publications Router's own examples put a blank line between a part and the next boundary, which is no part of a zip. */
function withoutBlankLine(bytes: Uint8Array): Uint8Array {
  const extra = bytes.at(-1) !== 10 ? 0 : bytes.at(-2) === 13 ? 2 : 1;
  const record = bytes.length - extra - 22;
  const endsInRecord = [0x50, 0x4b, 5, 6].every((byte, index) => bytes[record + index] === byte);
  return endsInRecord && bytes[record + 20] === 0 ? bytes.subarray(0, record + 22) : bytes;
}

/** The parts of a multipart body of any subtype. Unless they were encoded they are views of it, not copies. */
export function readMultipart(body: Uint8Array, contentType: string, limits: Limits): RawPart[] {
  const parts: RawPart[] = [];
  for (const { bytes, encoding, ...part } of splitMultipart(body, contentType)) {
    if (parts.length === limits.multipart_parts)
      throw new LimitError("The body has too many parts", "multipart_parts", limits);
    if (bytes) parts.push({ ...part, bytes: withoutBlankLine(undoEncoding(bytes, encoding, part.name)) });
  }
  return parts;
}
