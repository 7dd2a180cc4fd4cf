import { answer } from "../apis/answer.js";
import type { Audience } from "../apis/behaviour.js";
import type { Call } from "../apis/call.js";
import type { Reply } from "../apis/reply.js";
import type { Operation } from "../model/contract.js";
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
  { runtime: { state, behaviours }, origin }: Visit,
  notification: Notification,
  api: ApiName,
  audience: Audience,
): Promise<WireView> {
  const behaviour = behaviours[notification.service];
  const caller = audience === "sender" ? state.accounts.get(notification.publisher) : undefined;
  const search = new URLSearchParams(caller ? { api_key: caller.key } : {});
  const call: Call = {
    api,
    operation: behaviour.operations[api]?.find(({ id }) => id === "getNotification") as Operation,
    method: "GET",
    origin,
    base: `${origin}/api/${api}`,
    params: { id: notification.id },
    search,
    key: caller?.key,
    caller,
    query: () => ({}),
    body: () => Promise.reject(new Error("A GET has no body.")),
    mediaType: "",
    state,
    behaviour,
  };
  if (audience !== "feed") {
    return {
      url: `${call.base}/notification/${notification.id}${caller ? `?${search}` : ""}`,
      reply: await answer(call),
    };
  }
  const isListed = isRouted(notification) && notification.routing.at >= (behaviour.keptSince(call) ?? -Infinity);
  return isListed ? { reply: { status: 200, json: behaviour.view(notification, call, "feed") } } : {};
}
