import {
  getMultipartBoundary,
  MaxPartsExceededError,
  MultipartParseError,
  parseMultipart,
} from "@remix-run/multipart-parser";
import { InputError } from "../model/errors.js";
import { LimitError, type Limits } from "../model/limits.js";

export interface RawPart {
  name: string;
  filename?: string;
  contentType: string;
  bytes: Uint8Array;
}

/** Publications Router's own examples end the last boundary with three dashes instead of two. */
function withoutThirdDash(bytes: Uint8Array, boundary: string): Uint8Array {
  const start = Math.max(0, bytes.length - 256);
  const tail = String.fromCharCode(...bytes.subarray(start)).trimEnd();
  return tail.endsWith(`--${boundary}---`) ? bytes.subarray(0, start + tail.length - 1) : bytes;
}

/** They also put a blank line between a part and the next boundary, which is no part of a zip. */
function withoutBlankLine(bytes: Uint8Array): Uint8Array {
  const endsInRecord = [0x50, 0x4b, 5, 6].every((byte, index) => bytes.at(index - 24) === byte);
  return endsInRecord && bytes.at(-4) === 0 && bytes.at(-2) === 13 && bytes.at(-1) === 10
    ? bytes.subarray(0, -2)
    : bytes;
}

/** The parts of a multipart body of any subtype, as views of it, not copies. */
export function readMultipart(bytes: Uint8Array, contentType: string, limits: Limits): RawPart[] {
  const boundary = getMultipartBoundary(contentType);
  if (!boundary)
    throw new InputError("The multipart Content-Type has no boundary. Let your HTTP client write the header.");
  const options = { boundary, maxParts: limits.multipart_parts, maxFileSize: Infinity, maxTotalSize: Infinity };
  try {
    return Array.from(parseMultipart(withoutThirdDash(bytes, boundary), options), (part) => ({
      name: part.name ?? "",
      filename: part.filename ?? (/;\s*filename=""/i.test(part.headers["content-disposition"] ?? "") ? "" : undefined),
      contentType: part.headers["content-type"] ?? "",
      bytes: withoutBlankLine(part.content.length === 1 ? (part.content[0] as Uint8Array) : part.bytes),
    }));
  } catch (error) {
    if (error instanceof MaxPartsExceededError)
      throw new LimitError("The body has too many parts", "multipart_parts", limits);
    // The parser throws a TypeError for headers that are not UTF-8.
    if (!(error instanceof MultipartParseError || error instanceof TypeError)) throw error;
    throw new InputError(
      `The multipart body cannot be read (${error.message}). Its lines must end in CRLF, its headers be UTF-8, and its last line be --${boundary}--.`,
    );
  }
}
