import { isObject } from "../apis/structure.js";
import { versions } from "../apis/versions.js";
import type { HttpRequest } from "../http/request.js";
import { type ApiName, filesAndJats, serviceOf } from "../model/services.js";
import { assemble } from "../packages/zip/assemble.js";
import { crc32 } from "../packages/zip/crc32.js";
import { STORED } from "../packages/zip/format.js";
import { baseName } from "../packages/zip/names.js";
import { type Pairing, pairUp } from "./pairing.js";
import { kindOf, type NamedFile, peekAtJson, recognise, stemOf } from "./recognise.js";

export type { NamedFile };

/** The files that make one request. */
export interface FileSet {
  kind: "package" | "notification" | "list";
  /** The user's files, the package last. */
  names: string[];
  /** Absent for a package that came alone, which is sent with JSON that only names the packaging format. */
  json?: NamedFile;
  /** Set if `json` stands in for many packages' own, and so need not name the packaging format. */
  isJsonShared?: true;
  zip?: NamedFile;
  /** What was assumed to make a request of them, as sentences for the user. */
  notes: string[];
}

/** The first day that a zip can record. */
const FIRST_OF_JANUARY_1980 = (1 << 21) | (1 << 16);

/** Not compressed, which would take longer than all the rest of a rehearsal. */
function wrap({ name, bytes }: NamedFile): NamedFile {
  const entry = baseName(name).replace(/[\\:]/g, "_");
  const content = { method: STORED, crc: crc32(bytes), size: bytes.length, data: bytes };
  const file = { ...content, name: /\.n?xml$/i.test(entry) ? entry : `${entry}.xml`, modified: FIRST_OF_JANUARY_1980 };
  return { name: `${stemOf(entry)}.zip`, bytes: assemble([file]) };
}

export function toFileSet({ json, content, note }: Pairing<NamedFile>): FileSet {
  const names = [json, content].flatMap((file) => file?.name ?? []);
  const notes = note ? [note] : [];
  if (!content) return { kind: json && kindOf(json) === "list" ? "list" : "notification", names, json, notes };
  const kind = kindOf(content);
  const zip = kind === "xml" ? wrap(content) : content;
  const name = baseName(content.name);
  if (kind === "xml") notes.push(`${name} is sent as the only file in a package, ${zip.name}.`);
  if (kind === "other") notes.push(`${name} is not a zip, JATS or JSON file. It is tried as a package.`);
  return { kind: "package", names, json, zip, notes };
}

/** Gives a package that has no JSON part this one. */
export function withJson(set: FileSet, json: NamedFile | undefined): FileSet {
  if (!json || set.json) return set;
  return {
    ...set,
    json,
    isJsonShared: true,
    notes: [...set.notes, `${baseName(json.name)} is sent as its JSON part.`],
  };
}

/** Sorts files that a user chose into requests. No file is left out. */
export function groupFiles(files: NamedFile[]): FileSet[] {
  const recognised = files.map((file) => ({ ...file, ...recognise(file) }));
  return pairUp(recognised, true).map(toFileSet);
}

function partHeader(boundary: string, part: string, file: string, type: string): string {
  const filename = baseName(file).replace(/["\\\p{Cc}]/gu, "_") || part;
  return `--${boundary}\r\nContent-Disposition: form-data; name="${part}"; filename="${filename}"\r\nContent-Type: ${type}\r\n\r\n`;
}

function jsonPart({ json, isJsonShared }: FileSet, api: ApiName): Uint8Array | string {
  if (json && !isJsonShared) return json.bytes;
  const given = json && peekAtJson(json.bytes);
  const { content, ...rest } = isObject(given) ? given : {};
  const format = { packaging_format: filesAndJats[serviceOf[api]] };
  return JSON.stringify({ content: isObject(content) ? { ...format, ...content } : (content ?? format), ...rest });
}

function multipart(set: FileSet, zip: NamedFile, api: ApiName): { type: string; pieces: (Uint8Array | string)[] } {
  const boundary = `fakerouter-${crypto.getRandomValues(new Uint32Array(4)).join("")}`;
  const pieces = [
    partHeader(boundary, "metadata", set.json?.name ?? "metadata.json", "application/json"),
    jsonPart(set, api),
    `\r\n${partHeader(boundary, "content", zip.name, "application/zip")}`,
    zip.bytes,
    `\r\n--${boundary}--\r\n`,
  ];
  return { type: `multipart/${versions[api].multipart}; boundary=${boundary}`, pieces };
}

/** Under the API's own. */
export const pathFor = ({ kind }: FileSet, action: "validate" | "notification"): string =>
  `/${action}${kind === "list" ? "/list" : ""}`;

const encoder = new TextEncoder();

/** The request that the API's documents ask for, with the files' bytes as they are. */
export function requestFor(
  set: FileSet,
  api: ApiName,
  action: "validate" | "notification",
  key: string,
  origin: string,
): HttpRequest {
  const { json, zip } = set;
  const { type, pieces } = zip ? multipart(set, zip, api) : { type: "application/json", pieces: [json?.bytes ?? ""] };
  const chunks = pieces.map((piece) => (typeof piece === "string" ? encoder.encode(piece) : piece));
  const headers = new Map([
    ["content-type", type],
    ["content-length", `${chunks.reduce((sum, { length }) => sum + length, 0)}`],
  ]);
  return {
    method: "POST",
    url: `${origin}/api/${api}${pathFor(set, action)}?api_key=${encodeURIComponent(key)}`,
    headers: { get: (name) => headers.get(name) ?? null, forEach: (visit) => headers.forEach(visit) },
    body: new ReadableStream({
      start(controller) {
        for (const chunk of chunks) controller.enqueue(chunk);
        controller.close();
      },
    }),
  };
}
