import type { PackageFormat } from "../../model/config.js";
import type { Behaviour, Handler, OperationId } from "../behaviour.js";
import { commonBehaviour, commonRetrieving, commonRouting, commonSending } from "../common-behaviour.js";
import { listFeed } from "../feed.js";
import { isValidating } from "../quirk.js";
import { Refusal } from "../refusal.js";
import { errorReply } from "../reply.js";
import { getContent, getContentFile, getNotification } from "../retrieve.js";
import { assess, verdictReply } from "./assess.js";
import { getConfig, setConfig } from "./config.js";
import { lineageOf } from "./duplicates.js";
import { readSubmission } from "./incoming.js";
import { view } from "./outgoing.js";
import { createNotification, createNotificationList, validate, validateList } from "./sending.js";

const handlers: Record<OperationId, Handler> = {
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
  ...commonBehaviour("pubrouter"),
  handlers,
  reject: ({ findings, message }, call) =>
    isValidating(call) ? verdictReply({ errors: findings, issues: [] }, call) : errorReply(400, message),
  sending: { ...commonSending, readSubmission, adapt: ({ metadata }) => metadata, assess },
  routing: {
    ...commonRouting,
    select(received, context, behaviour) {
      const lineage = context.previous && lineageOf(received, context.previous, context.now);
      return { ...commonRouting.select(received, context, behaviour), lineage };
    },
    formats(targets) {
      const isKnown = (format: PackageFormat): boolean => format === "SimpleZip" || format === "PDFUnpacked";
      return [...new Set(targets.flatMap(({ wants }) => wants?.find(isKnown) ?? []))];
    },
  },
  retrieving: { ...commonRetrieving, view },
};
