import { versions } from "../apis/versions.js";
import { type ApiName, filesAndJats, serviceOf } from "../model/services.js";
import { writeZip } from "../packages/write-zip.js";
import { baseName } from "../packages/zip/names.js";
import { type Pairing, pairUp } from "./pairing.js";
import { kindOf, type NamedFile, recognise, stemOf } from "./recognise.js";

export type { NamedFile };

/** The files that make one request. */
export interface FileSet {
  kind: "package" | "notification" | "list";
  /** The user's files, the package last. */
  names: string[];
  /** Absent for a package that came alone, which is sent with JSON that only names the packaging format. */
  json?: NamedFile;
  zip?: NamedFile;
  /** What was assumed to make a request of them, as sentences for the user. */
  notes: string[];
}

function wrap({ name, bytes }: NamedFile): NamedFile {
  const entry = baseName(name).replace(/[\\:]/g, "_");
  const files = [{ name: /\.n?xml$/i.test(entry) ? entry : `${entry}.xml`, bytes }];
  return { name: `${stemOf(entry)}.zip`, bytes: writeZip(files) };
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

/** Sorts files that a user chose into requests. No file is left out. */
export function groupFiles(files: NamedFile[]): FileSet[] {
  const recognised = files.map((file) => ({ ...file, ...recognise(file) }));
  return pairUp(recognised, true).map(toFileSet);
}

function partHeader(boundary: string, part: string, file: string, type: string): string {
  const filename = baseName(file).replace(/["\\\p{Cc}]/gu, "_") || part;
  return `--${boundary}\r\nContent-Disposition: form-data; name="${part}"; filename="${filename}"\r\nContent-Type: ${type}\r\n\r\n`;
}

function multipart(json: NamedFile | undefined, zip: NamedFile, api: ApiName): { type: string; body: Blob } {
  const boundary = `fakerouter-${crypto.getRandomValues(new Uint32Array(4)).join("")}`;
  const body = new Blob([
    partHeader(boundary, "metadata", json?.name ?? "metadata.json", "application/json"),
    (json?.bytes as Uint8Array<ArrayBuffer>) ??
      JSON.stringify({ content: { packaging_format: filesAndJats[serviceOf[api]] } }),
    `\r\n${partHeader(boundary, "content", zip.name, "application/zip")}`,
    zip.bytes as Uint8Array<ArrayBuffer>,
    `\r\n--${boundary}--\r\n`,
  ]);
  return { type: `multipart/${versions[api].multipart}; boundary=${boundary}`, body };
}

/** The request that the API's documents ask for, with the files' bytes as they are. */
export function requestFor(
  { kind, json, zip }: FileSet,
  api: ApiName,
  action: "validate" | "notification",
  key: string,
  origin: string,
): Request {
  const url = `${origin}/api/${api}/${action}${kind === "list" ? "/list" : ""}?api_key=${encodeURIComponent(key)}`;
  const { type, body } = zip
    ? multipart(json, zip, api)
    : { type: "application/json", body: json?.bytes as Uint8Array<ArrayBuffer> };
  return new Request(url, { method: "POST", headers: { "content-type": type }, body });
}
