import type { PackageFormat, SwordSettings } from "../model/config.js";
import type { Step } from "./attempt.js";
import type { SwordQuirk } from "./quirks.js";

/** One notification on its way to one repository. */
export interface Push {
  sword: SwordSettings;
  format: PackageFormat;
  /** The package in that format, or the sentence that says why there is none. */
  zip: Uint8Array | string;
  entry(): string;
  /** For any text from the repository that is to be shown. */
  censor(text: string): string;
  has(quirk: SwordQuirk): boolean;
}

export interface SwordRequest {
  method: string;
  url: string;
  headers: Record<string, string>;
  body?: Uint8Array;
  /** The body, if it can be read. */
  text?: string;
}

export const packagingOf = (format: PackageFormat): string => `http://purl.org/net/sword/package/${format}`;

/** A single zip is announced as OPUS and PubMan expect it. */
const ZIP_PACKAGING: Partial<Record<PackageFormat, Record<string, string>>> = {
  OPUS4Zip: {},
  ESciDoc: { Packaging: "http://purl.org/escidoc/metadata/schemas/0.1/publication" },
};

const utf8 = (text: string): Uint8Array => new TextEncoder().encode(text);

export const base64 = (text: string): string => btoa(Array.from(utf8(text), (b) => String.fromCharCode(b)).join(""));

function fileHeaders(name: string, type: string, bytes: Uint8Array): Record<string, string> {
  // Browsers have no MD5, and SWORD does not insist on it.
  const md5 = globalThis.process?.getBuiltinModule?.("node:crypto").createHash("md5").update(bytes).digest("hex");
  return {
    "Content-Type": type,
    ...(md5 && { "Content-MD5": md5 }),
    "Content-Length": `${bytes.length}`,
    "Content-Disposition": `attachment; filename=${name}`,
  };
}

function packageRequest({ name, retries }: Step, push: Push): Omit<SwordRequest, "url"> {
  const { format, sword } = push;
  const zip = push.zip as Uint8Array;
  const packaging = { Packaging: packagingOf(format) };
  const method = name === "zip" || sword.software === "eprints" ? "POST" : "PUT";
  const headers = {
    "In-Progress": "false",
    ...(method === "PUT" && { "Metadata-Relevant": "false" }),
    ...fileHeaders("deposit.zip", "application/zip", zip),
    ...((name === "zip" && ZIP_PACKAGING[format]) || packaging),
  };
  return retries && push.has("sword-retries-without-body")
    ? { method, headers: { ...headers, "Transfer-Encoding": "chunked" } }
    : { method, headers, body: zip };
}

function entryRequest({ name }: Step, push: Push): Omit<SwordRequest, "url"> {
  const text = push.entry();
  const body = utf8(text);
  const headers: Record<string, string> =
    name === "entry"
      ? {
          "In-Progress": `${typeof push.zip !== "string"}`,
          "Content-Type": "application/atom+xml; type=entry",
          "Content-Length": `${body.length}`,
        }
      : { "In-Progress": "false", ...fileHeaders("sword.xml", "text/xml", body) };
  return { method: "POST", headers, body, text };
}

const WRITERS: Record<Step["name"], typeof packageRequest> = {
  zip: packageRequest,
  entry: entryRequest,
  receipt: () => ({ method: "GET", headers: {} }),
  "entry-file": entryRequest,
  package: packageRequest,
  completion: () => ({ method: "POST", headers: { "In-Progress": "false", "Content-Length": "0" } }),
};

export function requestFor(step: Step, push: Push): SwordRequest {
  const { collection, username, password } = push.sword;
  const request = WRITERS[step.name](step, push);
  const headers = {
    // A firewall that turns the real sender away by its name should do the same in a rehearsal.
    "User-Agent": "python-requests/2.28.1",
    "Accept-Encoding": "gzip, deflate",
    Accept: "*/*",
    Connection: "keep-alive",
    ...request.headers,
    Authorization: `Basic ${base64(`${username}:${password}`)}`,
  };
  return { ...request, url: step.url ?? collection, headers };
}
