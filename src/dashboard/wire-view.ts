import { answer } from "../apis/answer.js";
import type { Audience } from "../apis/behaviour.js";
import { readingCall } from "../apis/reading-call.js";
import { EarlyReply } from "../apis/refusal.js";
import type { Reply } from "../apis/reply.js";
import { keptSince, viewOf } from "../apis/retrieve.js";
import { isRouted, type Notification } from "../model/notification.js";
import { type ApiName, apiNames, serviceOf } from "../model/services.js";
import { type Visit, wasDeposited } from "./visit.js";

export interface WireView {
  /** Where a client gets the same answer. */
  url?: string;
  /** Absent if the notification is in no feed. */
  reply?: Reply;
}

/** The APIs that serve a notification. */
export const apisOf = ({ given, service }: Notification): ApiName[] =>
  given ? [given.api] : apiNames.filter((api) => serviceOf[api] === service);

function feedItem({ runtime, origin }: Visit, notification: Notification, api: ApiName): Reply | undefined {
  const reading = readingCall(runtime, api, origin);
  const operation = reading.version.operations.find(({ id }) => id === "listRoutedForRepository") ?? reading.operation;
  const call = { ...reading, operation };
  const isKept = isRouted(notification) && notification.routing.at >= (keptSince(call) ?? -Infinity);
  if (!isKept && !notification.given) return undefined;
  try {
    return { status: 200, json: viewOf(notification, call, "feed") };
  } catch (error) {
    if (error instanceof EarlyReply) return error.reply;
    throw error;
  }
}

/** As deployed, some notifications break every page that lists them. This is what such a page answers. */
export function feedFailure(visit: Visit, notification: Notification): Reply | undefined {
  if (visit.runtime.quirks.length === 0 || !wasDeposited(visit, notification)) return undefined;
  return apisOf(notification)
    .map((api) => feedItem(visit, notification, api))
    .find((reply) => reply && reply.status >= 400);
}

/** What an API would answer, from the service's own handler but past the faults and the journal. */
export async function wireView(
  visit: Visit,
  notification: Notification,
  api: ApiName,
  audience: Audience,
): Promise<WireView> {
  if (audience === "feed") return { reply: feedItem(visit, notification, api) };
  const { runtime, origin } = visit;
  const { given, routing, publisher } = notification;
  // A given notification has no sender, and some APIs show nothing without a key.
  const asker = given ? routing?.targets[0] : audience === "sender" && publisher;
  const caller = asker ? runtime.state.accounts.get(asker) : undefined;
  const search = new URLSearchParams(caller ? { api_key: caller.key } : {});
  const call = {
    ...readingCall(runtime, api, origin),
    params: { id: notification.id },
    search,
    key: caller?.key,
    caller,
  };
  return {
    url: `${call.base}/notification/${encodeURIComponent(notification.id)}${caller ? `?${search}` : ""}`,
    reply: await answer(call),
  };
}
