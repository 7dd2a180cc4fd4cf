import type { ApiName } from "../dialect.js";
import { Blocked, optional, Skip } from "../errors.js";
import { Feed, type Listing, type Page } from "../feed.js";
import type { Client } from "../http/client.js";
import type { Flag } from "../options.js";
import { calendarDay, day } from "../time.js";
import { type Context, checkedBy, type Fact } from "./fact.js";

export const beginning = "2000-01-01";

/** A stretch of feed in this range is long enough to page through, and short enough to read whole. */
const stretch = { least: 30, most: 300 };

export interface Opening {
  feed: Feed;
  /** The first page since the beginning. */
  start: Page;
  /** The server's time. */
  now: number;
  /** Where the stretch that rules page through begins. */
  since: string;
}

export interface Survey extends Opening, Listing {}

/** v4 has no feed but a repository's own. */
export const feedFlags = (api: ApiName): Flag[] => (api === "v4" ? ["repositoryKey", "repositoryId"] : []);

/** The repository ids under which there is a feed to read. `undefined` stands for the whole feed. */
export function feedScopes({ name, settings: { repositoryId } }: Client): (string | undefined)[] {
  return [...(name === "v4" ? [] : [undefined]), ...(repositoryId ? [repositoryId] : [])];
}

/** Reads without a key if it can, and with the repository's if the server insists. */
export async function openFeed(api: Client, repositoryId?: string): Promise<Page> {
  if (api.name !== "v4") {
    const feed = new Feed(api, repositoryId, "anonymous");
    const { status } = await feed.ask({ since: beginning });
    if (status !== 401 && status !== 403) return feed.read({ since: beginning });
    if (!api.settings.repositoryKey) throw api.wanting("The feed wants a key.", "repositoryKey");
  }
  return new Feed(api, repositoryId, "repository").read({ since: beginning });
}

async function open(api: Client, repositoryId?: string): Promise<Opening> {
  const ruleId = repositoryId ? "feed.lists-for-a-repository" : "feed.lists-all-routed";
  const start = await checkedBy(ruleId, () => openFeed(api, repositoryId));
  const { feed } = start;
  const now = Math.max(start.now || Date.now(), ...start.items.map(({ analysed }) => analysed || 0));
  const daysAgo = (days: number): string => calendarDay(now - days * day);
  // v4 deletes from the front of the feed after three months, which would shift pages under the rules.
  let since = api.name === "v4" ? daysAgo(75) : beginning;
  let { total } = start;
  for (const days of [30, 7, 1]) {
    if (total <= stretch.most) break;
    total = (await optional(feed.read({ since: daysAgo(days), pageSize: 1 })))?.total ?? 0;
    if (total >= stretch.least) since = daysAgo(days);
  }
  return { feed, start, now, since };
}

export const openings: Fact<Opening[]> = {
  flags: feedFlags,
  load: ({ api }) => thoseThatWork(feedScopes(api), (repositoryId) => open(api, repositoryId)),
};

export async function survey(opening: Opening, { api, fact }: Context): Promise<Survey> {
  // A short feed is more use once the suite's own deposits are in it.
  if (api.settings.write && opening.start.total < stretch.least) await optional(fact("routing"));
  return { ...opening, ...(await opening.feed.list({ since: opening.since })) };
}

export const surveys: Fact<Survey[]> = {
  flags: feedFlags,
  async load(context) {
    const surveyed = (opening: Opening): Promise<Survey> =>
      checkedBy("paging.serves-pages-of-100", () => survey(opening, context));
    return thoseThatWork(await context.fact("openings"), surveyed);
  },
};

export const filledSurveys: Fact<Survey[]> = {
  flags: feedFlags,
  async load({ api, fact }) {
    const filled = (await fact("surveys")).filter(({ items }) => items.length > 0);
    if (filled.length > 0) return filled;
    if (!api.settings.write) throw api.wanting("The feed is empty.", "publisherKey", "write");
    await fact("routing");
    throw new Skip("The feed is empty. Give an --affiliation and an --issn that the repository matches.");
  },
};

/** One broken feed does not keep the other from being examined. */
async function thoseThatWork<In, Out>(inputs: In[], attempt: (input: In) => Promise<Out>): Promise<Out[]> {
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
  if (outputs.length === 0) throw reason;
  return outputs;
}

export function isOldestFirst({ items }: Listing): boolean {
  return items.every((item, index) => !(item.analysed < (items[index - 1]?.analysed ?? 0)));
}

/** Pages read at different times can be compared if new items go to the end, or if none came. */
export function requireComparable(survey: Survey, pages: Page[]): void {
  const grew = pages.some(({ total }) => total !== pages[0]?.total);
  if (grew && !isOldestFirst(survey)) throw new Blocked("feed.oldest-first");
}
