import { Blocked, Skip } from "../errors.js";
import type { Answer } from "../http/answer.js";
import type { Caller } from "../http/callers.js";
import { type Deposit, deposits } from "./deposits.js";
import type { Fact } from "./fact.js";
import { optional } from "./fact.js";
import { type Look, lookAt } from "./look.js";
import { routing } from "./routing.js";

export interface Unrouted {
  deposit: Deposit;
  first: Look;
  /** After the router had dealt with later deposits. Absent if it never did. */
  later?: Look;
}

export const unrouted: Fact<Unrouted> = {
  flags: () => ["publisherKey", "write"],
  async load({ api, fact }) {
    const { unmatched, firstLook } = await fact(deposits);
    if (!firstLook || unmatched.id === undefined) throw new Blocked("deposit.accepts-package");
    const later = (await optional(fact(routing))) && (await lookAt(api, unmatched.id));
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
