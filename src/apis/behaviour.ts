import type { OperationId } from "../generated/operations.js";
import type { Comparison } from "../matching/match.js";
import type { Account, PackageFormat } from "../model/config.js";
import type { Operation } from "../model/contract.js";
import type { Finding, InputError } from "../model/errors.js";
import type { JatsArticle } from "../model/jats-article.js";
import type { Limits } from "../model/limits.js";
import type { Loss } from "../model/loss.js";
import type { Embargo, Metadata } from "../model/metadata.js";
import type { Link, Notification, Received, Submission } from "../model/notification.js";
import type { Arrival, Policy, RoutingContext, Selection } from "../model/policy.js";
import type { ApiName, ServiceName } from "../model/services.js";
import type { PackageContents, XmlFile } from "../packages/read-package.js";
import type { FeedRequest } from "../router/feed-page.js";
import type { RouterState } from "../router/state.js";
import type { Verdict } from "../validation/remark.js";
import type { Body } from "./body.js";
import type { Refusal } from "./refusal.js";
import type { Reply } from "./reply.js";
import type { Version } from "./version.js";

export type { OperationId };

/** A request that has been matched to an operation. Nothing changes it: a quirk that needs another makes a copy. */
export type Call = Readonly<{
  api: ApiName;
  /** With the quirks that change it. */
  version: Version;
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
  /** Query parameters, checked against the operation's and with its defaults. */
  query(search: URLSearchParams): Record<string, string | number | undefined>;
  body(): Promise<Body>;
  mediaType: string;
  state: RouterState;
  behaviour: Behaviour;
}>;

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
  /** The file that `article` was read from. */
  xml?: XmlFile;
  /** Absent if the zip was not opened. */
  contents?: PackageContents;
  issues: Finding[];
}

/** The article that was picked from a package, if one was. */
export type Chosen = Omit<OpenedPackage, "files"> | undefined;

/** A deposit that has been read, whether to be stored or only judged. */
export interface ReadDeposit {
  arrival: Arrival;
  received: Received;
  zip?: Upload;
  opened?: OpenedPackage;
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

/** In the order in which a deposit meets them. */
export interface Sending {
  checkSender(caller: Account, call: Call): void;
  openEnvelope(body: Body, call: Call): Envelope;
  readSubmission(json: unknown, body: Body, call: Call): Submission;
  openPackage(zip: Upload, format: string | undefined, call: Call): Promise<OpenedPackage>;
  /** Says which file is the article; undefined leaves it to the usual rule. */
  chooseArticle(contents: PackageContents, zipName: string, limits: Limits): Chosen | Promise<Chosen>;
  restyle: Policy["restyle"];
  receive(arrival: Arrival, behaviour: Behaviour): Received;
  /** What the service takes from a JATS file. */
  adapt(article: JatsArticle): Metadata;
  merge(json: Metadata, jats: Metadata): Metadata;
  completeEmbargo(embargo: Embargo): Embargo;
  assess(deposit: ReadDeposit, call: Call): Verdict;
  readList(body: Body, call: Call): ListItem[];
  /** What the service will drop or break without saying so. Only a rehearsal asks. */
  losses(deposit: ReadDeposit, call: Call): Promise<Loss[]>;
}

export interface Routing {
  comparisons: Comparison[];
  select(received: Received, context: RoutingContext, behaviour: Behaviour): Selection;
  finish(received: Received, selection: Selection, context: RoutingContext): Metadata;
  formats(targets: Account[]): PackageFormat[];
}

export interface Retrieving {
  /** A feed's parameters as the service understands them, before they are checked against the spec. */
  feedParameters(call: Call): URLSearchParams;
  /** Makes of what the spec would have a feed list what the service does list. */
  refineFeed(query: FeedQuery, parameters: URLSearchParams, call: Call): FeedQuery;
  contentKeptUntil(notification: Notification): number;
  find(call: Call): Notification;
  checkReader(notification: Notification, call: Call): void;
  checkDownloader(notification: Notification, caller: Account, call: Call): void;
  offers(notification: Notification, call: Call): Offer[];
  links(notification: Notification, call: Call, audience: Audience): WireLink[];
  view(notification: Notification, call: Call, audience: Audience): Record<string, unknown>;
}

/** Which operations there are, and how a call reaches one and is answered. */
export interface Serving {
  versions: Version[];
  /** The key, for a request that has none in `api_key`. */
  findKey(call: Call): string | undefined | Promise<string | undefined>;
  /** Checks the key and runs the operation's handler. */
  serve: Handler;
  handlers: Partial<Record<OperationId, Handler>>;
  refuse(refusal: Refusal, call: Call): Reply;
  reject(error: InputError, call: Call): Reply;
  writeJson(value: object): string;
}

/**
 * Every decision that a service makes. Each service has one that follows its documents, and a quirk replaces some of
 * its members. Members reach each other through `call.behaviour` or a `behaviour` argument, and so see the quirks too.
 */
export interface Behaviour extends Serving {
  service: ServiceName;
  sending: Sending;
  routing: Routing;
  retrieving: Retrieving;
}

/** A feed's pages are cached, so what they show must not depend on who asks. */
export type Audience = "feed" | "public" | "sender";
