import { Blocked, optional, Skip } from "../errors.js";
import type { Answer } from "../http/answer.js";
import type { Caller } from "../http/callers.js";
import type { Client } from "../http/client.js";
import type { Deposit } from "./deposits.js";
import type { Fact } from "./fact.js";

/** What every caller gets for a notification and its content, taken at one time because routing may change it. */
export interface Look {
  notification: Partial<Record<Caller, Answer>>;
  content: Partial<Record<Caller, Answer>>;
  /** By the end of the look, even its sender could find no trace of it. */
  gone: boolean;
}

export interface Unrouted {
  deposit: Deposit;
  first: Look;
  /** After the router had dealt with later deposits. Absent if it never did. */
  later?: Look;
}

export async function lookAt(api: Client, id: string): Promise<Look> {
  const fresh = { fresh: true };
  const look: Look = { notification: {}, content: {}, gone: false };
  for (const as of api.callers("publisher", "anonymous", "repository", "otherPublisher")) {
    look.notification[as] = await api.notification(id, as, fresh);
  }
  for (const as of api.callers("anonymous", "wrongKey", "repository", "otherPublisher", "publisher")) {
    look.content[as] = await api.content(api.contentUrl(id), as, fresh);
  }
  look.gone = look.content.publisher?.status === 404 && (await api.notification(id, "publisher", fresh)).status === 404;
  return look;
}

export const unrouted: Fact<Unrouted> = {
  flags: () => ["publisherKey", "write"],
  async load({ api, fact }) {
    const { unmatched, firstLook } = await fact("deposits");
    if (!firstLook || unmatched.id === undefined) throw new Blocked("deposit.accepts-package");
    const later = (await optional(fact("routing"))) && (await lookAt(api, unmatched.id));
    return { deposit: unmatched, first: firstLook, later };
  },
};

/** What these callers got in each look at which the notification still existed. */
export function seenBy(looks: (Look | undefined)[], part: "notification" | "content", callers: Caller[]): Answer[] {
  const existing = looks.filter((look) => look?.gone === false);
  if (existing.length === 0) throw deleted();
  return existing.flatMap((look) => callers.flatMap((as) => look?.[part][as] ?? []));
}

export const deleted = (): Skip => new Skip("The router had already deleted the deposit that matched nobody.");

export function unlessRouted({ later }: Unrouted): string | undefined {
  return later ? undefined : "Seen only while queued, because no deposit was routed.";
}
