import { sleep } from "../time.js";
import { makeRoutable, type PackedArticle, pack } from "./articles.js";
import { deposits } from "./deposits.js";
import { type Fact, optional } from "./fact.js";
import { harvest, type RoutedDeposit } from "./harvest.js";
import { feedLag, looksRouted, pauseAfter, routing } from "./routing.js";
import { type Deposit, depositFlags, sendPackage } from "./sending.js";

export interface Repeated {
  original: RoutedDeposit<PackedArticle>;
  /** Another title and other files, under the same DOI and `provider.ref`. */
  repeat: Deposit<PackedArticle>;
  wasRouted: boolean;
}

/** A second version of an article whose first has been routed and seen. */
export const repeated: Fact<Repeated> = {
  flags: depositFlags,
  async load(context) {
    const { api, fact } = context;
    const { fullPackage } = await fact(deposits);
    const original = await harvest(
      context,
      fullPackage,
      fullPackage.id ? "routing.routes-packages" : "deposit.accepts-package",
    );
    const repeat = await sendPackage(api, await pack(api, await makeRoutable(api, original.article.doi)));

    // It may rightly be dropped, so it gets about as long as the first deposits took.
    const { took, recent } = await fact(routing);
    const patience = Math.min(api.settings.waitMs, took + feedLag);
    const started = performance.now();
    for (;;) {
      const elapsed = performance.now() - started;
      // For the rules about the feed over time, which get one more chance to see an arrival.
      for (const { feed, first } of recent.slice(0, 1))
        await optional(feed.list({ since: first.query.since }, { head: 1 }, { fresh: true }));
      const wasRouted = await looksRouted(context, repeat);
      if (wasRouted || repeat.id === undefined || elapsed >= patience) return { original, repeat, wasRouted };
      api.settings.onProgress?.("Waiting for a repeated DOI to be routed");
      await sleep(Math.min(pauseAfter(elapsed, patience), patience - elapsed));
    }
  },
};
