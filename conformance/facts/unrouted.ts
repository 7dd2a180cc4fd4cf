import { Blocked, Skip } from "../errors.js";
import type { Answer } from "../http/answer.js";
import type { Caller } from "../http/callers.js";
import type { PackedArticle } from "./articles.js";
import { deposits } from "./deposits.js";
import { type Fact, optional } from "./fact.js";
import { type Look, lookAt } from "./look.js";
import { findIn, routing } from "./routing.js";
import { type Deposit, depositFlags } from "./sending.js";

export interface Unrouted {
  deposit: Deposit<PackedArticle>;
  /** The router listed it and gave it an `analysis_date`, so it is not hidden and need not be. */
  wasRouted: boolean;
  first: Look;
  /** After the router had dealt with later deposits. Absent if it never did. */
  later?: Look;
}

export const unrouted: Fact<Unrouted> = {
  flags: depositFlags,
  async load({ api, fact }) {
    const { unmatched, firstLook } = await fact(deposits);
    if (!firstLook || unmatched.id === undefined) throw new Blocked("deposit.accepts-package");
    const outcome = await optional(fact(routing));
    const later = outcome && (await lookAt(api, unmatched.id));
    const wasRouted = Boolean(outcome?.recent.some((listing) => findIn(listing, unmatched)?.analysed));
    return { deposit: unmatched, first: firstLook, later, wasRouted };
  },
};

/** What these callers got in each look at which the notification still existed. */
export function seenBy(looks: (Look | undefined)[], part: "notification" | "content", callers: Caller[]): Answer[] {
  const existing = looks.filter((look) => look?.gone === false);
  if (existing.length === 0) throw deleted();
  return existing.flatMap((look) => callers.flatMap((as) => look?.[part][as] ?? []));
}

export const deleted = (): Skip => new Skip("The router had already deleted the deposit that matched nobody.");

export const routedAfterAll = (): Skip => new Skip("The router routed the deposit that should have matched nobody.");

export function unlessRouted({ later }: Unrouted): string | undefined {
  return later ? undefined : "Seen only while queued, because no deposit was routed.";
}
