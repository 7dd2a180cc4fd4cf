// Written here because the libraries that run in a browser refuse bare line feeds and folded headers, which the real
// servers read.
import { InputError } from "../model/errors.js";
import { parametersOf } from "./header-parameters.js";

export interface Section {
  name: string;
  filename?: string;
  contentType: string;
  /** Its Content-Transfer-Encoding, in lower case. */
  encoding: string;
  /** As they were sent. Absent if the body ends inside this part. */
  bytes?: Uint8Array;
}

const [TAB, LF, CR, SPACE, DASH] = [9, 10, 13, 32, 45];
const LONGEST_HEADERS = 8192;

const unreadable = (cause: string): InputError => new InputError(`The multipart body cannot be read: ${cause}.`);

/**
 * Finds `pattern` by Horspool's method, which looks at few of the bytes. Only its first byte is a line feed, so
 * comparing from there keeps the worst case in proportion to the body.
 */
function finder(bytes: Uint8Array, pattern: Uint8Array): (from: number) => number {
  const last = pattern.length - 1;
  const shifts = new Uint32Array(256).fill(pattern.length);
  for (let at = 0; at < last; at++) shifts[pattern[at] as number] = last - at;
  return (from) => {
    for (let start = from; start + last < bytes.length; start += shifts[bytes[start + last] as number] as number) {
      let same = 0;
      while (same <= last && bytes[start + same] === pattern[same]) same++;
      if (same > last) return start;
    }
    return -1;
  };
}

interface Delimiter {
  /** Where its first dash is. */
  start: number;
  /** Where the next line starts. */
  end: number;
  isLast: boolean;
}

/** The lines that are the boundary, up to the last. One that only begins like it is content. */
function* delimiters(bytes: Uint8Array, boundary: string): Generator<Delimiter> {
  const pattern = new TextEncoder().encode(`\n--${boundary}`);
  const find = finder(bytes, pattern);
  const opensBody = pattern.every((byte, at) => at === 0 || bytes[at - 1] === byte);
  for (let start = opensBody ? 0 : find(0) + 1 || -1; start >= 0; start = find(start) + 1 || -1) {
    let at = start + pattern.length - 1;
    // Whatever follows the two dashes is passed over: Publications Router's own examples have a third.
    if (bytes[at] === DASH && bytes[at + 1] === DASH) {
      yield { start, end: bytes.length, isLast: true };
      return;
    }
    while (bytes[at] === SPACE || bytes[at] === TAB) at++;
    if (bytes[at] === CR) at++;
    if (bytes[at] === LF) yield { start, end: at + 1, isLast: false };
  }
}

/** A part's headers, and where its content starts. */
function readHeaders(part: Uint8Array): [Section, number] {
  // A character for each byte. Spreading them would take ten times as long.
  const head: string = Reflect.apply(String.fromCharCode, undefined, part.subarray(0, LONGEST_HEADERS));
  // The same examples have a blank line between the boundary and the headers.
  const from = /^(?:\r?\n)+(?=content-[\w-]+:)/i.exec(head)?.[0].length ?? 0;
  const blank = /(?:^|\n)\r?\n/.exec(head.slice(from));
  if (!blank) throw unreadable(`a part has no blank line after its headers, in its first ${LONGEST_HEADERS} bytes`);
  const end = from + blank.index;
  let text: string;
  try {
    text = new TextDecoder("utf-8", { fatal: true }).decode(part.subarray(from, end));
  } catch {
    throw unreadable("a part's headers are not UTF-8");
  }
  const unfolded = text.replace(/\r?\n(?=[ \t])/g, "");
  const field = (name: string): string =>
    new RegExp(`(?:^|\n)${name}[ \t]*:([^\n]*)`, "i").exec(unfolded)?.[1]?.trim() ?? "";
  const disposition = parametersOf(field("content-disposition"));
  const section = {
    name: disposition.get("name") ?? "",
    filename: disposition.get("filename"),
    contentType: field("content-type"),
    encoding: field("content-transfer-encoding").toLowerCase(),
  };
  return [section, end + blank[0].length];
}

/** The parts of a multipart body of any subtype, as views of it. It throws on reaching what it cannot read. */
export function* splitMultipart(bytes: Uint8Array, contentType: string): Generator<Section> {
  const boundary = parametersOf(contentType).get("boundary");
  if (!boundary) {
    throw new InputError("The multipart Content-Type has no boundary. Let your HTTP client write the header.");
  }
  let previous: Delimiter | undefined;
  for (const next of delimiters(bytes, boundary)) {
    if (previous) {
      const part = bytes.subarray(previous.end, next.start);
      const [section, start] = readHeaders(part);
      // Where lines end in a bare line feed, a carriage return before it is the content's last byte.
      const lineEnd = part.at(-2) === CR && part.subarray(0, start).includes(CR) ? 2 : 1;
      yield { ...section, bytes: part.subarray(start, -lineEnd) };
    }
    if (next.isLast) return;
    previous = next;
  }
  if (!previous) throw unreadable(`no line of it is --${boundary}, the boundary that its Content-Type names`);
  if (previous.end < bytes.length) yield readHeaders(bytes.subarray(previous.end))[0];
  throw unreadable(`its last line must be --${boundary}--`);
}
