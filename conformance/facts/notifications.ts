import { Skip } from "../errors.js";
import type { Caller } from "../http/callers.js";
import type { Item } from "../item.js";
import { day } from "../time.js";
import type { Fact } from "./fact.js";
import { feedFlags } from "./feeds.js";

export const viewer: Fact<Caller> = {
  async load({ api }) {
    const keyed = api.callers("repository", "otherPublisher", "publisher");
    if (api.name !== "v4") {
      const { status } = await api.notification(api.dialect.unknownId, "anonymous");
      if (status !== 401 && status !== 403) return "anonymous";
    }
    if (keyed[0]) return keyed[0];
    throw new Skip("Notifications want a key. Needs --repository-key or --publisher-key.");
  },
};

export const sample: Fact<Item[]> = {
  flags: feedFlags,
  async load({ fact }) {
    const picks = (await fact("filledSurveys")).flatMap(({ items, now }) => {
      // A router may list old notifications that it no longer looks up.
      const recent = items.filter(({ analysed }) => now - analysed < 80 * day);
      const pool = recent.length > 0 ? recent : items;
      return [
        pool[0],
        pool[pool.length >> 1],
        pool.at(-1),
        pool.findLast(({ packageLinks }) => packageLinks.length > 0),
        pool.findLast(({ packageLinks }) => packageLinks.length === 0),
        pool.findLast(({ publisherLinks }) => publisherLinks.length > 0),
      ];
    });
    return distinct(picks);
  },
};

/** One item for each id. */
export function distinct(items: (Item | undefined)[]): Item[] {
  const found = items.filter((item) => item !== undefined);
  return found.filter(({ id }, index) => found.findIndex((item) => item.id === id) === index);
}
