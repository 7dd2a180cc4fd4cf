import { InputError } from "../model/errors.js";
import { CUT, type LoggedBody, shorten } from "./journal-entry.js";
import { mediaTypeOf } from "./media-type.js";
import { type Section, splitMultipart } from "./split-multipart.js";
import type { Upload } from "./upload.js";

const BODY_BYTES = 4096;
const SALVAGED_BYTES = 8 * 2 ** 20;
const MOST_PARTS = 20;
const LONGEST_LABEL = 200;

// Copied whatever its length, since it is a slice of the part's headers.
const label = (text: string): string => [...shorten(text, LONGEST_LABEL)].join("");

type Part = Omit<Section, "encoding">;

/** As many parts as can be made out of a body that is broken, or of which only the start was read. */
function salvageParts(body: Uint8Array, contentType: string): Part[] {
  const parts: Part[] = [];
  try {
    for (const part of splitMultipart(body.subarray(0, SALVAGED_BYTES), contentType))
      if (parts.push(part) === MOST_PARTS) break;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  return parts;
}

const logPart = ({ name, filename, contentType, bytes }: Part): NonNullable<LoggedBody["parts"]>[number] => ({
  name: label(name),
  filename: filename && label(filename),
  type: label(contentType) || undefined,
  size: bytes?.length,
});

/** UTF-16 is read as such, or a key in it could be seen but not hidden. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return "utf-16le";
  return (first === 0xfe && second === 0xff) || (first === 0 && second) ? "utf-16be" : "utf-8";
}

/** What the journal keeps of a body. `known` are its parts, if they have been read. */
export function logBody({ bytes, isWhole }: Upload, contentType: string, known?: Part[]): LoggedBody | undefined {
  if (bytes.length === 0) return undefined;
  const bodySize = isWhole ? bytes.length : undefined;
  const parts = known ?? (mediaTypeOf(contentType).startsWith("multipart/") ? salvageParts(bytes, contentType) : []);
  if (parts.length > 0) return { bodySize, parts: parts.slice(0, MOST_PARTS).map(logPart) };
  const isCut = !isWhole || bytes.length > BODY_BYTES;
  const decoder = new TextDecoder(encodingOf(bytes), { ignoreBOM: true });
  // As a stream, it holds back a character that the cut has split.
  return { bodySize, body: decoder.decode(bytes.subarray(0, BODY_BYTES), { stream: isCut }) + (isCut ? CUT : "") };
}
