import type { Version } from "../apis/version.js";
import { InputError } from "../model/errors.js";
import { type ApiName, filesAndJats } from "../model/services.js";
import { joinBytes } from "../text/join-bytes.js";
import { readBlob } from "../text/read-blob.js";
import type { Incoming } from "./types.js";

export type Zip = Uint8Array | Blob;

interface Encoded {
  body: never;
  bodySerializer?(body: unknown): unknown;
  headers?: Record<string, string>;
}

/**
 * A deposit as openapi-fetch's options. The real servers insist on the parts' file names and types. `FormData` is not
 * used, because under jsdom it and `Blob` are of kinds that `Request` cannot read.
 */
export async function depositBody(version: Version, notification: Incoming<ApiName>, zip?: Zip): Promise<Encoded> {
  if (zip === undefined) return { body: notification as never };
  const content = { packaging_format: filesAndJats[version.service], ...notification.content };
  const boundary = `fakerouter-${crypto.getRandomValues(new BigUint64Array(2)).join("")}`;
  const opening = (name: string, extension: string): string =>
    `--${boundary}\r\nContent-Disposition: form-data; name="${name}"; filename="${name}.${extension}"\r\n` +
    `Content-Type: application/${extension}\r\n\r\n`;
  const metadata = JSON.stringify({ ...notification, content });
  const head = new TextEncoder().encode(`${opening("metadata", "json")}${metadata}\r\n${opening("content", "zip")}`);
  const tail = new TextEncoder().encode(`\r\n--${boundary}--\r\n`);
  return {
    body: joinBytes([head, await bytesOf(zip), tail]) as never,
    bodySerializer: (encoded) => encoded,
    headers: { "content-type": `multipart/${version.multipart}; boundary=${boundary}` },
  };
}

async function bytesOf(zip: Zip | ArrayBuffer): Promise<Uint8Array> {
  if (ArrayBuffer.isView(zip)) return new Uint8Array(zip.buffer, zip.byteOffset, zip.byteLength);
  if (typeof zip !== "object" || zip === null) throw new InputError("A package must be a Uint8Array or a Blob.");
  return "byteLength" in zip ? new Uint8Array(zip) : readBlob(zip);
}
