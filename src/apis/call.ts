import type { Account } from "../model/config.js";
import type { Operation } from "../model/contract.js";
import type { Finding } from "../model/errors.js";
import type { ApiName } from "../model/services.js";
import type { RouterState } from "../router/state.js";
import type { Behaviour } from "./behaviour.js";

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

/** A request that has been matched to an operation. */
export interface Call {
  api: ApiName;
  operation: Operation;
  method: string;
  /** What links start with: the router's public address, and that of this API under it. */
  origin: string;
  base: string;
  params: Record<string, string>;
  search: URLSearchParams;
  /** The key that was sent, and its account if it has one. */
  key?: string;
  caller?: Account;
  /** The query parameters, checked against the operation's and with its defaults. */
  query(): Record<string, string | number | undefined>;
  body(): Promise<Body>;
  mediaType: string;
  state: RouterState;
  behaviour: Behaviour;
}
