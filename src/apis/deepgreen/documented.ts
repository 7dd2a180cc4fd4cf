import { hasClues } from "../../matching/clues.js";
import { type Finding, InputError } from "../../model/errors.js";
import type { Submission } from "../../model/notification.js";
import { fieldFault } from "../../validation/remark.js";
import type { Behaviour, Sending } from "../behaviour.js";
import { commonBehaviour, commonRetrieving, commonRouting, commonSending } from "../common-behaviour.js";
import { accept, locationOf, readDeposit } from "../deposit.js";
import { listFeed } from "../feed.js";
import { errorReply } from "../reply.js";
import { getContent, getContentFile, getNotification } from "../retrieve.js";
import { adapt, readSubmission } from "./incoming.js";
import { view } from "./outgoing.js";

export const NOTHING_TO_ROUTE_ON: Finding = {
  kind: "nothing-to-route-on",
  field: "metadata.author",
  message: "There is no routing metadata. Add an author's affiliation, e-mail address or ORCID, or a grant number.",
};

/** The real server's test, which is looser than what routing needs. */
function hasRoutingMetadata({ metadata }: Submission): boolean {
  const { author, contributor, article } = metadata;
  return hasClues(metadata) || Boolean(author ?? contributor ?? article?.subject ?? article?.type);
}

const assess: Sending["assess"] = ({ received: { submission }, issues }) => {
  const errors = (submission.links ?? []).flatMap(({ url }, index) =>
    url ? [] : fieldFault(`links[${index}].url`, "is missing. Add the URL, or remove the link.", "missing-links-url"),
  );
  if (!hasRoutingMetadata(submission)) return { errors: [NOTHING_TO_ROUTE_ON, ...errors], issues };
  return { errors, issues: hasClues(submission.metadata) ? issues : [...issues, NOTHING_TO_ROUTE_ON] };
};

const handlers: Behaviour["handlers"] = {
  async validate(call) {
    const verdict = call.behaviour.sending.assess(await readDeposit(call), call);
    const reply =
      verdict.errors.length > 0
        ? call.behaviour.reject(new InputError(verdict.errors), call)
        : { status: call.version.validStatus };
    return { ...reply, verdict };
  },
  async createNotification(call) {
    const notification = await accept(call);
    const location = locationOf(notification, call);
    const json = { status: "accepted", id: notification.id, location };
    return { status: call.version.depositStatus, headers: { location }, json };
  },
  listRouted: listFeed,
  listRoutedForRepository: listFeed,
  getNotification,
  getContent,
  getContentFile,
};

/** DeepGreen, as its documents describe it. */
export const deepgreen: Behaviour = {
  ...commonBehaviour("deepgreen"),
  handlers,
  reject: ({ message }) => errorReply(400, message),
  sending: { ...commonSending, readSubmission, adapt, assess },
  routing: {
    ...commonRouting,
    formats: (targets) =>
      [...new Set(targets.flatMap(({ wants = [] }) => wants))].filter((one) => one !== "PDFUnpacked"),
  },
  retrieving: { ...commonRetrieving, view },
};
