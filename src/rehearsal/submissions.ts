import type { Body } from "../apis/body.js";
import { PART_TYPES } from "../apis/envelope.js";
import { isObject } from "../apis/structure.js";
import { versions } from "../apis/versions.js";
import { bodyOf } from "../http/read-body.js";
import type { RawPart } from "../http/read-multipart.js";
import { LimitError } from "../model/limits.js";
import { type ApiName, filesAndJats, serviceOf } from "../model/services.js";
import { assemble, stored } from "../packages/zip/assemble.js";
import { baseName, isXml } from "../packages/zip/names.js";
import type { RouterState } from "../router/state.js";
import { type Pairing, pairUp } from "./pairing.js";
import { kindOf, type NamedFile, peekAtJson, recognise, stemOf } from "./recognise.js";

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

/** Not compressed, which would take longer than all the rest of a rehearsal. */
function wrap({ name, bytes }: NamedFile): NamedFile {
  const entry = baseName(name).replace(/[\\:]/g, "_");
  const file = stored(isXml(entry) ? entry : `${entry}.xml`, bytes);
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

export type Action = "validate" | "notification";

interface Content {
  type: string;
  parts?: RawPart[];
  /** The body, piece by piece. */
  chunks: Uint8Array[];
  length: number;
}

const BOUNDARY = `fakerouter-${crypto.getRandomValues(new Uint32Array(4)).join("")}`;
const encoder = new TextEncoder();

function jsonPart({ json, isJsonShared }: FileSet, api: ApiName): Uint8Array {
  if (json && !isJsonShared) return json.bytes;
  const given = json && peekAtJson(json.bytes);
  const { content, ...rest } = isObject(given) ? given : {};
  const format = { packaging_format: filesAndJats[serviceOf[api]] };
  const named = isObject(content) ? { ...format, ...content } : (content ?? format);
  return encoder.encode(JSON.stringify({ content: named, ...rest }));
}

function part(name: keyof typeof PART_TYPES, file: string, bytes: Uint8Array): RawPart {
  return { name, filename: baseName(file).replace(/["\\\p{Cc}]/gu, "_") || name, contentType: PART_TYPES[name], bytes };
}

function chunksOf(parts: RawPart[]): Uint8Array[] {
  const sections = parts.flatMap(({ name, filename, contentType, bytes }, at) => {
    const headers = `Content-Disposition: form-data; name="${name}"; filename="${filename}"\r\nContent-Type: ${contentType}`;
    return [encoder.encode(`${at > 0 ? "\r\n" : ""}--${BOUNDARY}\r\n${headers}\r\n\r\n`), bytes];
  });
  return [...sections, encoder.encode(`\r\n--${BOUNDARY}--\r\n`)];
}

export function contentOf(set: FileSet, api: ApiName): Content {
  const { json, zip } = set;
  const parts = zip && [
    part("metadata", json?.name ?? "metadata.json", jsonPart(set, api)),
    part("content", zip.name, zip.bytes),
  ];
  const type = parts ? `multipart/${versions[api].multipart}; boundary=${BOUNDARY}` : PART_TYPES.metadata;
  const chunks = parts ? chunksOf(parts) : [json?.bytes ?? new Uint8Array()];
  return { type, parts, chunks, length: chunks.reduce((sum, { length }) => sum + length, 0) };
}

/** As the router has it once it has arrived. The parts are not joined, only to be split again. */
export function asBody({ type, parts, chunks, length }: Content, api: ApiName, state: RouterState): Body {
  const { limits } = state;
  const limit = parts ? "package_bytes" : "json_bytes";
  if (length > limits[limit]) throw new LimitError("The request body is too large", limit, limits);
  // It has to fit while it is being read.
  state.reserve(length);
  state.reserve(-length);
  return bodyOf(type, (!parts && chunks[0]) || new Uint8Array(), parts, api, limits);
}

/** Under the API's own. */
export const pathFor = ({ kind }: FileSet, action: Action): string => `/${action}${kind === "list" ? "/list" : ""}`;

/** The request that the API's documents ask for, with the files' bytes as they are. */
export function requestFor(set: FileSet, api: ApiName, action: Action, key: string, origin: string): Request {
  const { type, chunks } = contentOf(set, api);
  const url = `${origin}/api/${api}${pathFor(set, action)}?api_key=${encodeURIComponent(key)}`;
  const body = new Blob(chunks as Uint8Array<ArrayBuffer>[]);
  return new Request(url, { method: "POST", headers: { "content-type": type }, body });
}
