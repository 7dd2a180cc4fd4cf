import type { v1, v3, v4 } from "../generated/operations.js";
import type { Comparison } from "../matching/match.js";
import type { Account, PackageFormat } from "../model/config.js";
import type { Operation } from "../model/contract.js";
import type { Finding, InputError } from "../model/errors.js";
import type { JatsArticle } from "../model/jats-article.js";
import type { Limits } from "../model/limits.js";
import type { Embargo, Metadata } from "../model/metadata.js";
import type { Link, Notification, Received, Submission } from "../model/notification.js";
import type { Arrival, RoutingContext, Selection } from "../model/policy.js";
import type { ApiName, ServiceName } from "../model/services.js";
import type { PackageContents } from "../packages/read-package.js";
import type { FeedRequest } from "../router/ledger.js";
import type { Verdict } from "../validation/remark.js";
import type { Body, Call } from "./call.js";
import type { Refusal } from "./refusal.js";
import type { Reply } from "./reply.js";

export type OperationId = (typeof v1 | typeof v3 | typeof v4)[number]["id"];

export type Handler = (call: Call) => Reply | Promise<Reply>;

export interface Upload {
  name: string;
  bytes: Uint8Array;
}

/** A deposit's request, taken apart. */
export interface Envelope {
  json(): unknown;
  zip?: Upload;
  issues: Finding[];
}

export interface OpenedPackage {
  files: string[];
  articleFile?: string;
  article?: JatsArticle;
  issues: Finding[];
}

/** A deposit that has been read, whether to be stored or only judged. */
export interface ReadDeposit {
  arrival: Arrival;
  received: Received;
  zip?: Upload;
  issues: Finding[];
}

export type ListItem = { id: unknown } & ({ deposit: ReadDeposit } | { error: InputError });

export interface FeedQuery {
  request: FeedRequest;
  /** What the page says about the request, such as `since` and `page`. */
  echo: Record<string, unknown>;
  largestTotal?: number;
}

/** Something that can be downloaded from under `content`. */
export interface Offer {
  /** What follows `content/`; absent for the package as it was sent. */
  file?: string;
  mediaType: string;
  /** How it is listed among the links; absent if it is not. */
  link?: { type: string; access: string; packaging?: string };
  /** Makes it from the package as it was sent; absent if it is that. */
  make?(zip: Uint8Array, limits: Limits): Promise<Uint8Array>;
}

export interface WireLink extends Link {
  packaging?: string;
}

/**
 * Every decision that a service makes. Each service has one that follows its documents, and a quirk replaces some of
 * its members. Members reach each other through `call.behaviour` or a `behaviour` argument, and so see the quirks too.
 */
export interface Behaviour {
  service: ServiceName;
  operations: Partial<Record<ApiName, Operation[]>>;
  /** Checks the key and runs the operation's handler. */
  serve: Handler;
  handlers: Partial<Record<OperationId, Handler>>;
  refuse(refusal: Refusal, call: Call): Reply;
  reject(error: InputError, call: Call): Reply;

  // Sending, in the order in which a deposit meets them
  checkSender(caller: Account, call: Call): void;
  openEnvelope(body: Body, call: Call): Envelope;
  readSubmission(json: unknown, body: Body, call: Call): Submission;
  openPackage(zip: Upload, format: string | undefined, call: Call): Promise<OpenedPackage>;
  /** Says which file is the article; undefined leaves it to the usual rule. */
  chooseArticle(contents: PackageContents, zipName: string): Omit<OpenedPackage, "files"> | undefined;
  receive(arrival: Arrival, behaviour: Behaviour): Received;
  /** What the service takes from a JATS file. */
  adapt(article: JatsArticle): Metadata;
  merge(json: Metadata, jats: Metadata): Metadata;
  completeEmbargo(embargo: Embargo): Embargo;
  assess(deposit: ReadDeposit, call: Call): Verdict;
  readList(body: Body, call: Call): ListItem[];

  // Routing
  comparisons: Comparison[];
  select(received: Received, context: RoutingContext, behaviour: Behaviour): Selection;
  finish(received: Received, selection: Selection, context: RoutingContext): Metadata;
  formats(targets: Account[]): PackageFormat[];

  // Retrieving
  readFeedQuery(call: Call): FeedQuery;
  /** Notifications that were analysed before this time are gone. */
  keptSince(call: Call): number | undefined;
  contentKeptUntil(notification: Notification): number;
  find(call: Call): Notification;
  checkReader(notification: Notification, call: Call): void;
  checkDownloader(notification: Notification, caller: Account, call: Call): void;
  offers(notification: Notification, call: Call): Offer[];
  /** Whether publishers' links are replaced by the router's own, which redirect. */
  proxiesLinks(api: ApiName): boolean;
  links(notification: Notification, call: Call, audience: Audience): WireLink[];
  view(notification: Notification, call: Call, audience: Audience): Record<string, unknown>;
}

/** A feed's pages are cached, so what they show must not depend on who asks. */
export type Audience = "feed" | "public" | "sender";
