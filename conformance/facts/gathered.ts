import type { Listing } from "../feed.js";
import type { Answer } from "../http/answer.js";
import { Item } from "../item.js";
import { isObject } from "../json.js";
import type { Page } from "../page.js";
import { isTest } from "./articles.js";
import { checkedBy, type Fact, optional } from "./fact.js";
import { sample } from "./notifications.js";
import { feedFlags, openings } from "./openings.js";
import { surveys } from "./surveys.js";
import { viewer } from "./viewer.js";

export const allAnswers: Fact<readonly Answer[]> = {
  gathersAll: true,
  load: async ({ api }) => api.log,
};

/** The stretch of each feed once more, after all the deposits and downloads. */
export const lastListings: Fact<Listing[]> = {
  flags: feedFlags,
  gathersAll: true,
  async load({ fact }) {
    const listings: Listing[] = [];
    for (const { feed, since } of await fact(surveys))
      listings.push(await checkedBy("paging.serves-pages-of-100", () => feed.list({ since }, {}, { fresh: true })));
    return listings;
  },
};

export const allPages: Fact<Page[]> = {
  flags: feedFlags,
  gathersAll: true,
  async load({ fact }) {
    await optional(fact(lastListings));
    return (await fact(openings)).flatMap(({ feed }) => feed.pages);
  },
};

/** Each distinct form in which a notification was seen, in a feed or alone. */
export const allItems: Fact<Item[]> = {
  flags: feedFlags,
  gathersAll: true,
  async load({ api, fact }) {
    const [first] = await fact(sample);
    await optional(fact(viewer).then((as) => api.notification(first.id, as)));
    const listed = (await fact(allPages)).flatMap(({ items }) => items);
    const alone = api
      .answers(["getNotification"], 200)
      .flatMap((answer) => (isObject(answer.json) ? new Item(answer.json, answer, api.dialect) : []));
    const forms = new Map<string, Item>();
    for (const item of [...listed, ...alone]) {
      const { as } = item.answer.call;
      const form = `${as} ${isListed(item)} ${JSON.stringify(item.json)}`;
      if (!forms.has(form)) forms.set(form, item);
    }
    return [...forms.values()];
  },
};

export const isListed = ({ answer }: Item): boolean => answer.call.operation !== "getNotification";

/** Seen by somebody who cannot be its sender. */
export const isPublicView = ({ answer }: Item): boolean => !["publisher", "otherPublisher"].includes(answer.call.as);

/** The suite's own deposits are also seen while they are queued, when a package's DOI may not have been read yet. */
export function mayBeQueued(item: Item): boolean {
  return (
    !isListed(item) && item.json.analysis_date === undefined && (isTest(item) || item.answer.call.as === "publisher")
  );
}
