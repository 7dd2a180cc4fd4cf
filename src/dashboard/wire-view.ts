import { answer } from "../apis/answer.js";
import type { Audience } from "../apis/behaviour.js";
import { readingCall } from "../apis/reading-call.js";
import { EarlyReply } from "../apis/refusal.js";
import type { Reply } from "../apis/reply.js";
import { keptSince, viewOf } from "../apis/retrieve.js";
import { isRouted, type Notification } from "../model/notification.js";
import type { ApiName } from "../model/services.js";
import type { Visit } from "./visit.js";

export interface WireView {
  /** Where a client gets the same answer. */
  url?: string;
  /** Absent if the notification is in no feed. */
  reply?: Reply;
}

/** What an API would answer, from the service's own handler but past the faults and the journal. */
export async function wireView(
  { runtime, origin }: Visit,
  notification: Notification,
  api: ApiName,
  audience: Audience,
): Promise<WireView> {
  const caller = audience === "sender" ? runtime.state.accounts.get(notification.publisher) : undefined;
  const search = new URLSearchParams(caller ? { api_key: caller.key } : {});
  const call = {
    ...readingCall(runtime, api, origin),
    params: { id: notification.id },
    search,
    key: caller?.key,
    caller,
  };
  if (audience !== "feed") {
    return {
      url: `${call.base}/notification/${notification.id}${caller ? `?${search}` : ""}`,
      reply: await answer(call),
    };
  }
  const isListed = notification.given
    ? notification.given.api === api
    : isRouted(notification) && notification.routing.at >= (keptSince(call) ?? -Infinity);
  try {
    return isListed ? { reply: { status: 200, json: viewOf(notification, call, "feed") } } : {};
  } catch (error) {
    // As deployed, some notifications break every page that lists them.
    if (error instanceof EarlyReply) return { reply: error.reply };
    throw error;
  }
}
