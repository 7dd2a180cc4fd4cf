import { v3, v4 } from "../../generated/operations.js";
import type { PackageFormat } from "../../model/config.js";
import { InputError } from "../../model/errors.js";
import { PUBROUTER_ID_BASE } from "../../model/ids.js";
import type { Notification } from "../../model/notification.js";
import { simpleZip } from "../../model/services.js";
import { addMonths } from "../../model/time.js";
import type { Behaviour, FeedQuery, Handler, Offer } from "../behaviour.js";
import type { Call } from "../call.js";
import { commonBehaviour } from "../common-behaviour.js";
import { listFeed } from "../feed.js";
import { isValidating } from "../quirk.js";
import { Refusal, type RefusalReason } from "../refusal.js";
import { errorPage, errorReply } from "../reply.js";
import {
  entryOffer,
  getContent,
  getContentFile,
  getNotification,
  isSender,
  originalOffer,
  requireTarget,
  simpleZipOffers,
  ZIP,
  zipTools,
} from "../retrieve.js";
import { assess, verdictReply } from "./assess.js";
import { getConfig, setConfig } from "./config.js";
import { lineageOf } from "./duplicates.js";
import { readSubmission } from "./incoming.js";
import { view } from "./outgoing.js";
import { createNotification, createNotificationList, validate, validateList } from "./sending.js";

/** v4's statuses. All but 401 come with `{error}`. */
export const STATUSES: Record<RefusalReason, number> = {
  "no-key": 401,
  "wrong-key": 401,
  "not-a-publisher": 403,
  "not-a-repository": 403,
  "switched-off": 403,
  "unknown-repository": 404,
  "unknown-notification": 404,
  "hidden-notification": 404,
  "foreign-content": 403,
  "unrouted-content": 403,
  "no-content": 404,
};

/** Where v3 differs; none of these has a body. */
const V3_STATUSES: Partial<typeof STATUSES> = {
  "unknown-notification": 404,
  "foreign-content": 401,
  "unrouted-content": 401,
  "no-content": 404,
};

const refuse: Behaviour["refuse"] = ({ reason, message }, { api, operation }) => {
  const bare = api === "v3" ? V3_STATUSES[reason] : undefined;
  if (api === "v3" && reason === "hidden-notification") {
    return operation.id === "getNotification" ? errorPage(404, message) : { status: 404 };
  }
  return bare || STATUSES[reason] === 401 ? { status: bare ?? 401 } : errorReply(STATUSES[reason], message);
};

export function withSinceId(query: FeedQuery, call: Call): FeedQuery {
  const sinceId = call.query().since_id as number | undefined;
  if (sinceId === undefined && query.request.since === undefined) {
    throw new InputError("One of the parameters since and since_id is required.");
  }
  if (sinceId === undefined) return { ...query, echo: { ...query.echo, since_id: null } };
  return {
    request: { ...query.request, since: undefined, afterSerial: sinceId - PUBROUTER_ID_BASE },
    echo: { ...query.echo, since: "", since_id: sinceId },
  };
}

export function unpackedOffers({ routing, package: contents }: Notification): Offer[] {
  if (!contents || !routing?.formats.includes("PDFUnpacked")) return [];
  const link = { type: "unpackaged", access: "special" };
  const withoutPdfs: Offer["make"] = async (zip, limits) =>
    (await zipTools()).repackZip(zip, limits, (name) => (/\.pdf$/i.test(name) ? undefined : name));
  return [
    {
      file: "eprints-rioxx/non-pdf-files.zip",
      mediaType: ZIP,
      make: withoutPdfs,
      link: { ...link, packaging: simpleZip },
    },
    ...contents.pdfs.map((name) => ({ ...entryOffer(`eprints-rioxx/${name}`, name, "application/pdf"), link })),
  ];
}

const V3_SIMPLE_ZIP = simpleZipOffers("SimpleZip", "SimpleZip.zip");
const V4_SIMPLE_ZIP = simpleZipOffers("SimpleZip.zip", "SimpleZip");

export const threeMonthsAgo = ({ state }: Call): number => addMonths(state.clock.now(), -3);

const handlers: Record<(typeof v3 | typeof v4)[number]["id"], Handler> = {
  validate,
  validateList,
  createNotification,
  createNotificationList,
  listRouted: listFeed,
  listRoutedForRepository(call) {
    if (!call.state.accounts.get(call.params.repo_id ?? "")) throw new Refusal("unknown-repository");
    return listFeed(call);
  },
  getNotification,
  getContent,
  getContentFile,
  getConfig,
  setConfig,
};

/** Publications Router, as its documents describe it. */
export const pubrouter: Behaviour = {
  ...commonBehaviour,
  service: "pubrouter",
  operations: { v3, v4 },
  handlers,
  refuse,
  reject: ({ findings, message }, call) =>
    isValidating(call) ? verdictReply({ errors: findings, issues: [] }) : errorReply(400, message),
  readSubmission,
  adapt: ({ metadata }) => metadata,
  assess,
  select(received, context, behaviour) {
    const lineage = context.previous && lineageOf(received, context.previous, context.now);
    return { ...commonBehaviour.select(received, context, behaviour), lineage };
  },
  formats(targets) {
    const isKnown = (format: PackageFormat): boolean => format === "SimpleZip" || format === "PDFUnpacked";
    return [...new Set(targets.flatMap(({ wants }) => wants?.find(isKnown) ?? []))];
  },
  readFeedQuery(call) {
    const query = commonBehaviour.readFeedQuery(call);
    return call.api === "v4" ? withSinceId(query, call) : query;
  },
  keptSince: (call) => (call.api === "v4" ? threeMonthsAgo(call) : undefined),
  checkDownloader(notification, caller, call) {
    commonBehaviour.checkDownloader(notification, caller, call);
    if (call.api === "v4" && !isSender(notification, call)) requireTarget(notification, call);
  },
  offers: (notification, { api }) =>
    api === "v4"
      ? [originalOffer(notification), ...V4_SIMPLE_ZIP, ...unpackedOffers(notification)]
      : [originalOffer(notification), ...V3_SIMPLE_ZIP],
  proxiesLinks: () => false,
  view,
};
