import { readFileSync } from "node:fs";
import type { FakeRouter } from "../../src/index.js";
import { writeZip } from "../../src/packages/write-zip.js";
import { expectToFitItsSpec } from "../support/spec.js";

export const ORIGIN = "http://router.example";
export const DOI = "10.5555/replay.1";

const inputs = Object.fromEntries(
  ["v1.json", "v3.json", "v4.json", "article.xml"].map((name) => [
    name,
    readFileSync(new URL(`inputs/${name}`, import.meta.url), "utf8").replaceAll("{doi}", DOI),
  ]),
);

/** The value at a dotted path, or null. */
export const at = (root, path) => path.split(".").reduce((node, key) => node?.[key], root) ?? null;

/** A JSON file of inputs/ with values set by dotted path; undefined removes one. */
export function editedJson(name, changes = {}) {
  const root = JSON.parse(inputs[name]);
  for (const [path, value] of Object.entries(changes)) {
    const keys = path.split(".");
    const parent = keys.slice(0, -1).reduce((node, key) => node[key], root);
    if (value === undefined) delete parent[keys.at(-1)];
    else parent[keys.at(-1)] = value;
  }
  return root;
}

/** A text file of inputs/ with replacements, each of which must find something. */
export function editedText(name, replacements = []) {
  return replacements.reduce((text, [old, fresh]) => {
    const edited =
      typeof old === "string" ? text.replaceAll(old.replaceAll("{doi}", DOI), fresh) : text.replace(old, fresh);
    if (edited === text) throw new Error(`${name} has no ${old}`);
    return edited;
  }, inputs[name]);
}

export const zipOf = (files) =>
  writeZip(Object.entries(files).map(([name, content]) => ({ name, bytes: Buffer.from(content) })));

export class Payload {
  constructor(
    readonly content: string | Uint8Array,
    readonly type?: string,
  ) {}
}

/** Written by hand, since FormData insists on file names and types. */
export function multipart(parts, type = "multipart/form-data") {
  const chunks = parts.flatMap(({ name, filename, type: partType, content }) => [
    `--cut\r\nContent-Disposition: form-data; name="${name}"`,
    filename === undefined ? "" : `; filename="${filename}"`,
    partType ? `\r\nContent-Type: ${partType}\r\n\r\n` : "\r\n\r\n",
    content,
    "\r\n",
  ]);
  const bytes = Buffer.concat([...chunks, "--cut--\r\n"].map((chunk) => Buffer.from(chunk)));
  return new Payload(bytes, `${type}; boundary=cut`);
}

function kindOf(bytes, type) {
  if (bytes.length === 0) return "empty";
  return bytes.toString("latin1", 0, 2) === "PK" ? "zip" : (type?.match(/json|html|pdf/)?.[0] ?? "other");
}

/**
 * Sends a request with the key of the account `as`. A body is JSON unless it is a Payload. Whatever else a test looks
 * at, it fails if the answer is a 500 that no quirk owns up to, or does not fit the spec.
 */
export async function ask(router: FakeRouter, as, method, target, body = undefined, headers = {}) {
  const url = new URL(target, ORIGIN);
  if (as !== "anonymous") url.searchParams.set("api_key", `${as}-key`);
  const sent =
    body === undefined || body instanceof Payload ? body : new Payload(JSON.stringify(body), "application/json");
  const response = await router.fetch(url, {
    method,
    body: sent && Buffer.from(sent.content),
    headers: sent?.type ? { "content-type": sent.type, ...headers } : headers,
  });
  await expectToFitItsSpec(router, method, url, response);
  const { status } = response;
  const bytes = Buffer.from(await response.arrayBuffer());
  const type = response.headers.get("content-type");
  const quirk = response.headers.get("fakerouter-quirk");
  if (status >= 500 && !quirk) throw new Error(`${method} ${url} gave ${status}, and named no quirk: ${bytes}`);
  const kind = kindOf(bytes, type);
  const json = kind === "json" ? JSON.parse(bytes.toString()) : undefined;
  return { status, kind, type, quirk, json, bytes, headers: response.headers };
}
