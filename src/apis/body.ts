import type { Finding } from "../model/errors.js";

export interface Payload {
  /** The header as it was sent, or empty. */
  contentType: string;
  /** Without parameters, in lower case. */
  mediaType: string;
  bytes: Uint8Array;
  json(): unknown;
  /** The bytes, once they are known not to be too many for a CSV file. */
  csv(): Uint8Array;
}

export interface Part extends Payload {
  name: string;
  filename?: string;
}

export interface Body extends Payload {
  /** Present if the body is multipart. */
  parts?: Part[];
  /** Where a value departs from one of this API's schemas. */
  violations(schema: "IncomingNotification" | "Config", value: unknown): Finding[];
}
