import { currentMetadata, type Notification } from "../../model/notification.js";
import { unlessEmpty } from "../../model/prune.js";
import { formatTime } from "../../model/time.js";
import type { Audience, Call, Retrieving } from "../behaviour.js";
import { differencesOf } from "./duplicates.js";

function providerView({ publisher, submission: { provider } }: Notification, call: Call, audience: Audience): unknown {
  if (audience === "sender" && call.version.hasSenderView) return { id: publisher, ...provider, route: "native api" };
  return provider?.agent ? { agent: provider.agent } : undefined;
}

export const wireId = ({ id }: Notification, { version }: Call): string | number =>
  version.numericIds ? Number(id) : id;

export const view: Retrieving["view"] = (notification, call, audience) => {
  const { submission, routing, created } = notification;
  const { version } = call;
  const links = call.behaviour.retrieving.links(notification, call, audience);
  return {
    id: wireId(notification, call),
    [version.createdField]: formatTime(created),
    analysis_date: routing?.targets.length ? formatTime(routing.at) : undefined,
    event: submission.event,
    provider: providerView(notification, call, audience),
    content: submission.content,
    links: links.length > 0 ? links : undefined,
    metadata: unlessEmpty(version.toWire(currentMetadata(notification), routing?.at ?? created)),
    dup_diffs: version.extendedModel && routing?.lineage ? differencesOf(routing.lineage) : undefined,
  };
};
