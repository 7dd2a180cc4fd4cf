import { currentMetadata } from "../../model/notification.js";
import { unlessEmpty } from "../../model/prune.js";
import { formatTime } from "../../model/time.js";
import type { Retrieving } from "../behaviour.js";
import { timestamp } from "./v1.js";

export const view: Retrieving["view"] = (notification, call, audience) => {
  const { id, submission, routing, publisher } = notification;
  const metadata = currentMetadata(notification);
  const { embargo } = metadata;
  const links = call.behaviour.retrieving.links(notification, call, audience);
  return {
    id,
    created_date: formatTime(notification.created),
    analysis_date: routing?.targets.length ? formatTime(routing.at) : undefined,
    event: submission.event,
    provider:
      audience === "sender"
        ? { id: publisher, ...submission.provider, route: notification.route ?? "native api" }
        : undefined,
    content: submission.content,
    embargo: embargo && {
      end: timestamp(embargo.end),
      start: timestamp(embargo.start),
      duration: embargo.duration ? Number(embargo.duration) : undefined,
    },
    metadata: unlessEmpty(call.version.toWire(metadata, routing?.at ?? notification.created)),
    links:
      links.length > 0
        ? links.map(({ type, format, url, packaging }) => ({ type, format, url, packaging }))
        : undefined,
  };
};
