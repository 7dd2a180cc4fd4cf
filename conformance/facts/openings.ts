import { type ApiName, has } from "../dialect.js";
import { Blocked, Skip } from "../errors.js";
import { Feed } from "../feed.js";
import type { Client } from "../http/client.js";
import type { Flag } from "../options.js";
import type { Page } from "../page.js";
import { calendarDay, day } from "../time.js";
import { checkedBy, type Fact, isNonEmpty, type NonEmpty, optional } from "./fact.js";

export const beginning = "2000-01-01";

/** A stretch of feed in this range is long enough to page through, and short enough to read whole. */
export const stretchOf = ({ spec }: Client): { least: number; most: number } => ({
  least: spec.defaultPageSize + 5,
  most: spec.maxPageSize * 3,
});

export interface Opening {
  feed: Feed;
  /** The first page since the beginning. */
  start: Page;
  /** The server's time. */
  now: number;
  /** Where the stretch that rules page through begins. */
  since: string;
}

export const feedFlags = (api: ApiName): Flag[] => [
  ...(has(api, "public") ? [] : ["repositoryKey" as const]),
  ...(has(api, "wholeFeed") ? [] : ["repositoryId" as const]),
];

/** The repository ids under which there is a feed to read. `undefined` stands for the whole feed. */
export function feedScopes(api: Client): (string | undefined)[] {
  const { repositoryId } = api.settings;
  return [...(api.has("wholeFeed") ? [undefined] : []), ...(repositoryId ? [repositoryId] : [])];
}

/** Reads without a key if it can, and with the repository's if the server insists. */
export async function openFeed(api: Client, repositoryId?: string): Promise<Pick<Opening, "feed" | "start">> {
  let feed = new Feed(api, repositoryId, api.has("public") ? "anonymous" : "repository");
  if (feed.as === "anonymous" && [401, 403].includes((await feed.ask({ since: beginning })).status)) {
    if (!api.settings.repositoryKey) throw api.wanting("The feed wants a key.", "repositoryKey");
    feed = new Feed(api, repositoryId, "repository");
  }
  return { feed, start: await feed.read({ since: beginning }) };
}

async function open(api: Client, repositoryId?: string): Promise<Opening> {
  const ruleId = repositoryId ? "feed.lists-for-a-repository" : "feed.lists-all-routed";
  const { feed, start } = await checkedBy(ruleId, () => openFeed(api, repositoryId));
  const now = Math.max(start.now || Date.now(), ...start.items.map(({ analysed }) => analysed || 0));
  const daysAgo = (days: number): string => calendarDay(now - days * day);
  // Deleting from the front of the feed after three months would shift pages under the rules.
  let since = api.has("retention") ? daysAgo(75) : beginning;
  let { total } = start;
  const stretch = stretchOf(api);
  for (const days of [30, 7, 1]) {
    if (total <= stretch.most) break;
    total = (await optional(feed.read({ since: daysAgo(days), pageSize: 1 })))?.total ?? 0;
    if (total >= stretch.least) since = daysAgo(days);
  }
  return { feed, start, now, since };
}

/** The first page of each feed that answers. */
export const openings: Fact<NonEmpty<Opening>> = {
  flags: feedFlags,
  load: ({ api }) => thoseThatWork(feedScopes(api), (repositoryId) => open(api, repositoryId)),
};

/** One broken feed does not keep the other from being examined. */
export async function thoseThatWork<In, Out>(
  inputs: In[],
  attempt: (input: In) => Promise<Out>,
): Promise<NonEmpty<Out>> {
  const outputs: Out[] = [];
  let reason: Skip | undefined;
  for (const input of inputs) {
    try {
      outputs.push(await attempt(input));
    } catch (error) {
      if (!(error instanceof Skip)) throw error;
      if (!(reason instanceof Blocked)) reason = error;
    }
  }
  if (!isNonEmpty(outputs)) throw reason;
  return outputs;
}

/** By date, so that it finds new notifications even on a router that cuts `since` to the day. */
export const recentQuery = ({ now }: Opening): { since: string } => ({ since: calendarDay(now - day) });
