import type { Item } from "../item.js";
import { type Context, optional } from "./fact.js";
import { routedElsewhere } from "./harvest.js";
import { stillHeld } from "./packages.js";
import { filledSurveys, surveys } from "./surveys.js";

/** A routed package that went only to other repositories. */
export async function foreignPackage(context: Context): Promise<Item> {
  const { api } = context;
  const found =
    (await routedElsewhere(context)) ?? (await (api.has("wholeFeed") ? inWholeFeed(context) : inGaps(context)));
  if (found) return found;
  throw api.wanting(
    "No package is known to have gone only to other repositories.",
    "publisherKey",
    "write",
    "otherAffiliation",
  );
}

/** Such a package, if one is known and the repository may not download it. */
export async function forbiddenPackage(context: Context): Promise<Item | undefined> {
  return context.api.has("sharedContent") ? undefined : optional(foreignPackage(context));
}

async function inWholeFeed({ fact }: Context): Promise<Item | undefined> {
  const [whole, own] = await fact(surveys);
  if (!own) return undefined;
  const listed = new Set(own.items.map(({ id }) => id));
  for (const item of stillHeld(whole)
    .filter(({ id }) => !listed.has(id))
    .slice(-3)
    .reverse())
    if ((await optional(own.feed.lists(item))) === false) return item;
  return undefined;
}

/** Where ids are a sequence, the gaps in a repository's feed are other repositories'. */
async function inGaps({ api, fact }: Context): Promise<Item | undefined> {
  const [survey] = await fact(filledSurveys);
  const items = survey.complete ? survey.items : survey.first.items;
  const ids = items.map(({ id }) => Number(id));
  const gaps = ids.filter((id, index) => id + 1 < (ids[index + 1] ?? 0)).map((id) => id + 1);
  for (const id of gaps.slice(-8).reverse()) {
    const item = await api.itemIfShown(`${id}`, "repository");
    // One that is newer than the feed's last may have been routed to this repository since.
    if (item && item.analysed < (items.at(-1)?.analysed ?? 0) && item.packageLinks.length > 0) return item;
  }
  return undefined;
}
