import type { JsonObject } from "../json.js";
import type { Sources } from "../sources.js";

/** What some versions promise and others do not. A rule applies `when` or `unless` its version has one. */
export type Trait =
  /** Feeds and routed notifications need no key. */
  | "public"
  /** `/routed` lists what went to any repository. */
  | "wholeFeed"
  /** Ids are rising integers, and `since_id` pages by them. */
  | "idCursor"
  /** The document says that a number out of range gets 400. */
  | "strictRanges"
  /** Notifications are deleted after three months. */
  | "retention"
  /** The document says that expired content is 404. */
  | "expiry"
  /** Any repository may download routed content. */
  | "sharedContent"
  | "unpackedFiles"
  | "proxyLinks"
  /** A link may have `access`. */
  | "linkAccess"
  /** A link always has it. */
  | "requiredLinkAccess"
  /** The sender sees more of `provider` than others do. */
  | "providerView"
  /** A 404 has an `error` message, and not an empty body. */
  | "explainedNotFound"
  /** The 404 for an unrouted notification may have a body. */
  | "unroutedErrorBody"
  /** A wrong role gets 403 with an `error` message. */
  | "forbidden"
  /** The models mark some fields as required, and leave out those without data. */
  | "starredFields"
  | "structuredAffiliations"
  | "bestLicence"
  | "duplicateMarks"
  /** Validation answers with a status, a summary, errors and issues. */
  | "validationReport"
  /** The real service has a mode in which each validation sends mail. */
  | "autoTestMode"
  | "unnamedParts"
  | "locationHeader"
  | "lists"
  | "config"
  /** `POST /config` leaves alone the keys that it is not sent. */
  | "partialConfig";

/** All that the suite knows about one version of an API, apart from its OpenAPI description. */
export interface Dialect {
  service: string;
  /** The shipped baseline that describes the real service. */
  baseline: "deepgreen" | "pubrouter";
  sources: Sources;
  traits: Trait[];

  filesAndJats: string;
  multipart: string;
  /** The name under `content/` that the document gives the converted package. */
  simpleZipName: string;
  /** Well formed, and never given out. */
  unknownId: string;

  validStatus: number;
  depositStatus: number;
  /** For content that the caller has no right to. */
  notYoursStatus: number;

  titleField: string;
  identifiersField: string;
  embargoField: string;
  createdField: string;
  /** Only the sender may see these. */
  privateFields: string[];
  /** The top-level fields in which the sender's view may differ from the public one. */
  senderFields: string[];

  /** What a notification must have to be valid, or, where nothing is required, to be of any use. */
  essentialFields: string[];
  /** What a router reads from JATS in its own way, and may refuse to be told differently in JSON. */
  contestedFields: string[];

  author(firstname: string, surname: string, affiliations: string[]): JsonObject;
  /** Authors that are not just two names. */
  unusualAuthors: JsonObject[];
  /** Optional fields, by path, that a deposit can have and that must come back. */
  extras: JsonObject;
  /** More of them, which are deposited only if they pass validation, because the real service refuses them. */
  validatedExtras: JsonObject;
  /** The fields, by path, that the sample lacks or has only one of. `text` makes text of about so many characters. */
  everyField(text: (length: number) => string): JsonObject;
}
