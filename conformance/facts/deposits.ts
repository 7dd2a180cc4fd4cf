import type { Listing } from "../feed.js";
import type { Client } from "../http/client.js";
import { json } from "../http/payloads.js";
import { type JsonObject, withValues } from "../json.js";
import {
  type Article,
  essentialsOf,
  linksOf,
  listOf,
  makeArticle,
  makeRoutable,
  type PackedArticle,
  pack,
  packageOf,
  withCoauthor,
  withExtras,
} from "./articles.js";
import { type Context, type Fact, optional } from "./fact.js";
import { rejected } from "./flawed.js";
import { type Look, lookAt } from "./look.js";
import { openings, recentQuery } from "./openings.js";
import { type Deposit, depositFlags, type ListDeposit, send, sendList, sendPackage } from "./sending.js";

/** A router that routes often and deletes what matches nobody may be too quick for one look, but not for all of these. */
const mostStrays = 5;

/** The deposits that most rules build on. They go out together, so that there is only one wait for routing. */
export interface Deposits {
  /** Each feed before the first deposit: the stretch that rules page through, and the last day or two. */
  before: { stretch: Listing; recent: Listing }[];
  /** Routable, but sent only to the validation endpoints. */
  validated: Article;
  /** Routable, but sent only by callers who may not deposit. */
  refused: Article;
  /** A package with metadata that matches nobody. */
  unmatched: Deposit<PackedArticle>;
  /** What each caller got for it straight away. */
  firstLook?: Look;
  /** A package for other repositories, if an affiliation of theirs is known. */
  elsewhere?: Deposit<PackedArticle>;
  metadataOnly: Deposit;
  barePackage: Deposit<PackedArticle>;
  fullPackage: Deposit<PackedArticle>;
  /** `good` holds a routable item with few fields, and then, where repeats are marked, a fuller one with its DOI. */
  lists?: { good: ListDeposit; badLast: ListDeposit; badFirst: ListDeposit };
}

export const deposits: Fact<Deposits> = {
  flags: depositFlags,
  async load(context) {
    const { api } = context;
    const before = await readFeeds(context);
    // What must never be routed goes first. Once the rest has been, the router has had its chance with these.
    const validated = await pack(api, await makeRoutable(api));
    await api.post("/validate", "publisher", validated.asMetadata);
    await api.post("/validate", "publisher", validated.asPackage);
    if (api.has("lists")) await api.post("/validate/list", "publisher", listOf(validated.metadata));
    const refused = await makeRoutable(api);
    for (const as of api.callers("wrongKey", "repository")) await api.post("/notification", as, refused.asMetadata);
    const stray = await sendStray(api);
    if (context.isWanted(rejected)) await context.fact(rejected);

    const { otherAffiliation } = api.settings;
    const foreign = otherAffiliation
      ? await pack(api, await makeArticle(api, { affiliation: otherAffiliation }))
      : undefined;
    const elsewhere = foreign && (await send(api, foreign, foreign.asBarePackage));
    const first = await makeRoutable(api);
    const metadata = withExtras(api, first);
    const metadataOnly = await send(api, first, json(metadata), metadata);
    const second = await pack(api, await makeRoutable(api));
    const barePackage = await send(api, second, second.asBarePackage);
    const third = await pack(api, await makeRoutable(api));
    const full = withExtras(api, third, third.plain);
    const fullPackage = await send(api, third, packageOf(api, full, third.zip), full);
    const lists = api.has("lists") ? await sendLists(api) : undefined;
    return { before, validated, refused, ...stray, elsewhere, metadataOnly, barePackage, fullPackage, lists };
  },
};

/** The deposits that were sent one at a time. */
export function singles({ unmatched, metadataOnly, barePackage, fullPackage }: Deposits): Deposit[] {
  return [unmatched, metadataOnly, barePackage, fullPackage];
}

async function readFeeds({ fact }: Context): Promise<Deposits["before"]> {
  const feeds: Deposits["before"] = [];
  for (const opening of (await optional(fact(openings))) ?? []) {
    const { feed, since } = opening;
    const stretch = await optional(feed.list({ since }, { head: 1 }, { fresh: true }));
    const recent = await optional(feed.list(recentQuery(opening), { head: 1 }, { fresh: true }));
    if (stretch && recent) feeds.push({ stretch, recent });
  }
  return feeds;
}

async function sendStray(api: Client): Promise<Pick<Deposits, "unmatched" | "firstLook">> {
  for (let strays = 1; ; strays++) {
    const unmatched = await sendPackage(api, await pack(api, await makeArticle(api)));
    const firstLook = unmatched.id === undefined ? undefined : await lookAt(api, unmatched.id);
    if (!firstLook?.gone || strays === mostStrays) return { unmatched, firstLook };
  }
}

/** Lists often have code of their own, which may forget whatever is not plain metadata. */
const linksAndEmbargo = ({ dialect: { embargoField, extras } }: Client, article: Article): JsonObject => ({
  links: linksOf(article),
  [embargoField]: extras[embargoField],
});

async function sendLists(api: Client): Promise<Deposits["lists"]> {
  const routable = await makeRoutable(api);
  const sparse = withValues(essentialsOf(api, routable), {
    provider: routable.metadata.provider,
    ...linksAndEmbargo(api, routable),
  });
  const companion = api.has("duplicateMarks") ? await repeatOf(api, routable) : await makeArticle(api);
  return {
    good: await sendList(api, [
      [41, { ...routable, metadata: sparse }],
      ["second", companion],
    ]),
    badLast: await sendList(api, [["good", await makeArticle(api)], [42]]),
    badFirst: await sendList(api, [["bad"], [43, await makeArticle(api)]]),
  };
}

/** A real router passes a repeat on only if it adds something. */
async function repeatOf(api: Client, original: Article): Promise<Article> {
  const repeat = await makeRoutable(api, original.doi);
  return { ...repeat, metadata: withValues(withCoauthor(api, repeat, repeat.metadata), linksAndEmbargo(api, repeat)) };
}
