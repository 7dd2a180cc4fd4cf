import { Skip } from "../errors.js";
import type { Listing } from "../feed.js";
import { type Context, checkedBy, type Fact, isNonEmpty, type NonEmpty, optional } from "./fact.js";
import { feedFlags, type Opening, openings, stretchOf, thoseThatWork } from "./openings.js";
import { routing } from "./routing.js";

export interface Survey extends Opening, Listing {}

export async function survey(opening: Opening, { api, fact }: Context): Promise<Survey> {
  // A short feed is more use once the suite's own deposits are in it.
  if (api.settings.write && opening.start.total < stretchOf(api).least) await optional(fact(routing));
  return { ...opening, ...(await opening.feed.list({ since: opening.since })) };
}

/** A bounded stretch of each feed that answers. */
export const surveys: Fact<NonEmpty<Survey>> = {
  flags: feedFlags,
  async load(context) {
    const surveyed = (opening: Opening): Promise<Survey> =>
      checkedBy("paging.serves-pages-of-100", () => survey(opening, context));
    return thoseThatWork(await context.fact(openings), surveyed);
  },
};

/** The same, for the feeds that have something in them. */
export const filledSurveys: Fact<NonEmpty<Survey>> = {
  flags: feedFlags,
  async load({ api, fact }) {
    const filled = (await fact(surveys)).filter(({ items }) => items.length > 0);
    if (isNonEmpty(filled)) return filled;
    if (!api.settings.write) throw api.wanting("The feed is empty.", "publisherKey", "write");
    await fact(routing);
    throw new Skip("The feed is empty. Give an --affiliation and an --issn that the repository matches.", [
      "--affiliation",
    ]);
  },
};
