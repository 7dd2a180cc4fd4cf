import { simpleZip } from "../dialect.js";
import { Skip } from "../errors.js";
import type { Answer } from "../http/answer.js";
import type { Caller } from "../http/callers.js";
import type { Client } from "../http/client.js";
import type { Item, Link } from "../item.js";
import { day } from "../time.js";
import { type Files, readZip } from "../zip.js";
import type { Article } from "./articles.js";
import type { Fact } from "./fact.js";
import { optional } from "./fact.js";
import { distinct } from "./notifications.js";
import { findIn, harvestPackage, routing } from "./routing.js";
import { filledSurveys, type Survey } from "./surveys.js";

export interface Packaged {
  item: Item;
  /** The original and the SimpleZip, with URLs on the target. */
  links: Link[];
  /** The repository's feed lists it. */
  forRepository: boolean;
  /** Present if the suite deposited it. */
  article?: Article;
}

export interface Download {
  of: Packaged;
  link: Link;
  answer: Answer;
}

/** A few routed notifications whose packages should still be held. */
export const packaged: Fact<Packaged[]> = {
  async load(context) {
    const { api, fact } = context;
    const found: Packaged[] = [];
    const own = await optional(harvestPackage(context));
    if (own) {
      const feeds = (await fact(routing)).recent.filter(({ first }) => first.feed.repositoryId);
      const forRepository = feeds.some((listing) => findIn(listing, own));
      found.push({ item: own.item, links: mainLinks(api, own.item), forRepository, article: own.article });
    }
    const surveys = (await (own ? optional(fact(filledSurveys)) : fact(filledSurveys))) ?? [];
    const survey = surveys.at(-1);
    const held = survey ? stillHeld(survey).filter(({ id }) => id !== own?.item.id) : [];
    for (const item of distinct([held.at(-1), own ? undefined : held[0]])) {
      found.push({ item, links: mainLinks(api, item), forRepository: survey?.feed.repositoryId !== undefined });
    }
    const usable = found.filter(({ links }) => links.length > 0);
    if (usable.length > 0) return usable;
    if (!own) await harvestPackage(context);
    throw new Skip("No recent notification has a package link that leads to the target.");
  },
};

/** The items that have a package, and are well inside the 90 days for which it is kept. */
export function stillHeld({ items, now }: Survey): Item[] {
  return items.filter(({ packageLinks, created }) => packageLinks.length > 0 && now - created < 60 * day);
}

export function mainLinks(api: Client, { packageLinks }: Item): Link[] {
  const wanted = packageLinks.filter(
    ({ packaging }, index) => index === 0 || [api.dialect.filesAndJats, simpleZip].includes(packaging ?? ""),
  );
  return wanted.slice(0, 3).flatMap((link) => {
    const url = link.url && api.onTarget(link.url);
    return url ? { ...link, url } : [];
  });
}

/** Somebody who has an undoubted right to the package. */
function entitledTo(api: Client, { forRepository, article }: Packaged): Caller | undefined {
  if (forRepository && api.settings.repositoryKey) return "repository";
  return article && "publisher";
}

export const downloads: Fact<Download[]> = {
  flags: () => ["download"],
  async load({ api, fact }) {
    const made: Download[] = [];
    for (const of of await fact(packaged)) {
      const as = entitledTo(api, of) ?? "repository";
      for (const link of api.callers(as).length > 0 ? of.links : [])
        made.push({ of, link, answer: await api.content(link.url, as) });
    }
    const served = made.filter(({ answer }) => answer.status === 200);
    if (served.length > 0) return served;
    if (made.length === 0) api.require("repositoryKey");
    if (made.some(({ answer }) => answer.isRedirect))
      throw new Skip("Packages are on another origin, where the suite does not go.");
    api.require("repositoryId");
    throw new Skip("No package could be downloaded: see the content rules.");
  },
};

/** A router may hand a download over to a file store. */
export function expectServed(answer: Answer): void {
  if (!answer.isRedirect) answer.expectStatus(200);
}

export type Opened = Download & { files: Files };

export async function opened(api: Client, chosen: Download[]): Promise<Opened[]> {
  const open: Opened[] = [];
  for (const download of chosen) {
    const files = await filesIn(download.answer, api.settings.maxResponseBytes);
    if (files) open.push({ ...download, files });
  }
  if (open.length > 0) return open;
  if (chosen.length === 0) throw new Skip("No package of this kind was on offer.");
  throw new Skip("The packages are too large. Needs a higher --max-response.");
}

const unzipped = new WeakMap<Answer, Promise<Files | undefined>>();

async function filesIn(answer: Answer, cap: number): Promise<Files | undefined> {
  if (answer.reply.cut) return undefined;
  const reading = unzipped.get(answer) ?? readZip(answer.reply.bytes, cap);
  unzipped.set(answer, reading);
  const files = await reading.catch((error) => answer.reject("a zip that opens", `${answer.gist}: ${error.message}`));
  return files?.size === 0 ? answer.reject("a zip with files in it", "an empty one") : files;
}
