import type { sampleNotification } from "../src/samples/index.js";
import type { JsonObject } from "./json.js";
import { deepGreenSources, pubRouterV3Sources, pubRouterV4Sources, type Sources } from "./sources.js";

/** Every API that has a spec has a sample, so a version without a description below does not compile. */
export type ApiName = Parameters<typeof sampleNotification>[0];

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
  /** The OpenAPI description, and its validators. */
  spec(): [document: Promise<{ default: unknown }>, validators: Promise<{ responses: unknown }>];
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

  person(firstname: string, surname: string): JsonObject;
  /** Optional fields, by path, that a deposit can have and that must come back. */
  extras: JsonObject;
  /** More of them, which are only validated, because the real service refuses a deposit that has them. */
  validatedExtras: JsonObject;
}

const embargo = { start: "2025-01-15", end: "2025-07-15" };

const v1: Dialect = {
  service: "DeepGreen",
  baseline: "deepgreen",
  sources: deepGreenSources,
  spec: () => [
    import("../src/generated/v1.json", { with: { type: "json" } }),
    import("../src/generated/responses-v1.js"),
  ],
  traits: [
    "public",
    "wholeFeed",
    "strictRanges",
    "sharedContent",
    "proxyLinks",
    "providerView",
    "unnamedParts",
    "locationHeader",
  ],
  filesAndJats: "https://datahub.deepgreen.org/FilesAndJATS",
  multipart: "multipart/form-data",
  simpleZipName: "SimpleZip",
  unknownId: "0123456789abcdef0123456789abcdef",
  validStatus: 204,
  depositStatus: 202,
  notYoursStatus: 401,
  titleField: "metadata.title",
  identifiersField: "metadata.identifier",
  embargoField: "embargo",
  createdField: "created_date",
  privateFields: ["provider.id", "provider.ref", "provider.route", "provider.agent"],
  senderFields: ["provider", "links"],
  person: (firstname, surname) => ({ name: `${firstname} ${surname}` }),
  extras: { embargo: { ...embargo, duration: 6 } },
  validatedExtras: {},
};

const pubRouterTraits: Trait[] = [
  "expiry",
  "linkAccess",
  "unroutedErrorBody",
  "forbidden",
  "starredFields",
  "validationReport",
  "autoTestMode",
  "lists",
  "config",
];

const v3: Dialect = {
  service: "Publications Router",
  baseline: "pubrouter",
  sources: pubRouterV3Sources,
  spec: () => [
    import("../src/generated/v3.json", { with: { type: "json" } }),
    import("../src/generated/responses-v3.js"),
  ],
  traits: [...pubRouterTraits, "public", "wholeFeed", "sharedContent", "proxyLinks", "providerView"],
  filesAndJats: "https://pubrouter.jisc.ac.uk/FilesAndJATS",
  multipart: "multipart/related",
  simpleZipName: "SimpleZip",
  unknownId: "2147483646",
  validStatus: 200,
  depositStatus: 201,
  notYoursStatus: 401,
  titleField: "metadata.article.title",
  identifiersField: "metadata.article.identifier",
  embargoField: "metadata.embargo",
  createdField: "created_date",
  privateFields: ["provider.id", "provider.ref", "provider.route"],
  senderFields: ["provider"],
  person: (firstname, surname) => ({ type: "author", name: { firstname, surname } }),
  extras: {
    "metadata.embargo": { ...embargo, duration: "6" },
    "metadata.contributor": [{ type: "editor", name: { firstname: "Ines", surname: "Proofer" } }],
  },
  validatedExtras: { "metadata.article.sub_title": ["A test"], "metadata.free2read": { start: embargo.end } },
};

const v4: Dialect = {
  ...v3,
  sources: pubRouterV4Sources,
  spec: () => [
    import("../src/generated/v4.json", { with: { type: "json" } }),
    import("../src/generated/responses-v4.js"),
  ],
  traits: [
    ...pubRouterTraits,
    "idCursor",
    "retention",
    "unpackedFiles",
    "requiredLinkAccess",
    "explainedNotFound",
    "structuredAffiliations",
    "bestLicence",
    "duplicateMarks",
    "partialConfig",
  ],
  simpleZipName: "SimpleZip.zip",
  notYoursStatus: 403,
  createdField: "created",
  extras: { ...v3.extras, "metadata.article.subtitle": ["A test"] },
  validatedExtras: {},
};

export const dialects: Record<ApiName, Dialect> = { v1, v3, v4 };

export const apiNames = Object.keys(dialects) as ApiName[];

export const simpleZip = "http://purl.org/net/sword/package/SimpleZip";
