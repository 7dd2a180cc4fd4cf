import { distinct, type Item } from "../item.js";
import { day } from "../time.js";
import type { Fact, NonEmpty } from "./fact.js";
import { feedFlags } from "./openings.js";
import { filledSurveys } from "./surveys.js";

/** A few listed notifications of different kinds. */
export const sample: Fact<NonEmpty<Item>> = {
  flags: feedFlags,
  async load({ fact }) {
    const picks = (await fact(filledSurveys)).flatMap(({ items, now }) => {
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
    return distinct(picks) as NonEmpty<Item>;
  },
};
