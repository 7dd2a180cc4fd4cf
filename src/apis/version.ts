import type { Operation } from "../model/contract.js";
import type { Metadata } from "../model/metadata.js";
import type { ApiName, ServiceName } from "../model/services.js";
import type { RefusalKind } from "./refusal.js";

/** What sets one version of an API apart, beyond what its spec says. Code asks for the fact, never for the name. */
export interface Description {
  /** Where the real service has, or had, this version. */
  publicUrls: string[];
  /** The version to turn to, if as deployed this one refuses to validate. */
  successor?: ApiName;
  /** The status of each refusal, and whether it comes with `{error}` or a page. */
  refusals: Record<RefusalKind, { status: number; body?: "json" | "page" }>;

  /** The multipart type in which its documents send a package. */
  multipart: "related" | "form-data";

  /** Whether it has affiliations in parts, `e_num`, `ack`, `peer_reviewed`, `dup_diffs` and organisations' ids. */
  extendedModel: boolean;
  /** An outgoing notification's `metadata`. Members that are undefined do not reach the wire. */
  toWire(metadata: Metadata, analysedAt: number): object;
  numericIds: boolean;
  createdField: "created" | "created_date";
  /** Whether a sender sees more of `provider` than others do. */
  hasSenderView: boolean;

  /** How long a notification lasts after routing, if not for ever. */
  keptMonths?: number;
  /** Whether content is only for the repositories that it was routed to. */
  onlyTargetsDownload: boolean;
  /** SimpleZip is served under both names, and listed under the first. */
  simpleZipNames: [listed: string, other: string];
  unpacksPdfs: boolean;
  /** Whether publishers' links are replaced by redirects; `optional` if its documents have had it both ways. */
  publisherLinks: "direct" | "proxied" | "optional";
  /** Whether `POST /config` empties the lists that are not sent. */
  configReplacesAll: boolean;
}

/** A description, and what the spec says. */
export interface Version extends Description {
  name: ApiName;
  service: ServiceName;
  operations: Operation[];
  /** The status of a validation that passes. With 204 it has no body. */
  validStatus: number;
  depositStatus: number;
  takesLists: boolean;
  /** Whether there is a feed of everything that was routed, beside each repository's. */
  hasWholeFeed: boolean;
  takesSinceId: boolean;
  largestPageSize: number;
}
