import { simpleZip } from "../dialect.js";
import { needsOrigin, Skip } from "../errors.js";
import { everyOne } from "../every-one.js";
import type { Answer } from "../http/answer.js";
import type { Caller } from "../http/callers.js";
import type { Client, Freshness } from "../http/client.js";
import { distinct, type Item, type Link } from "../item.js";
import { show } from "../json.js";
import { day } from "../time.js";
import { type Files, readZip, sameBytes } from "../zip.js";
import { isTest, type PackedArticle } from "./articles.js";
import { deposits } from "./deposits.js";
import { type Context, type Fact, isNonEmpty, type NonEmpty, optional } from "./fact.js";
import { harvest, harvestPackage, type RoutedDeposit } from "./harvest.js";
import { findIn, routing } from "./routing.js";
import { filledSurveys, type Survey } from "./surveys.js";

/** More than any router has formats. */
const mostLinks = 8;

export interface Packaged {
  item: Item;
  /** One for each format. */
  links: Link[];
  /** The repository's feed lists it. */
  forRepository: boolean;
  /** Present if the suite deposited it. */
  article?: PackedArticle;
}

export interface Download {
  of: Packaged;
  link: Link;
  answer: Answer;
}

/** A few routed notifications whose packages should still be held. The suite's own come first. */
export const packaged: Fact<NonEmpty<Packaged>> = {
  async load(context) {
    const { fact } = context;
    const bare = await optional(harvestPackage(context));
    const full =
      bare && (await optional(harvest(context, (await fact(deposits)).fullPackage, "routing.routes-packages")));
    const found: Packaged[] = [];
    for (const own of [bare, full]) if (own) found.push(await ownPackage(context, own));
    const survey = (await (bare ? optional(fact(filledSurveys)) : fact(filledSurveys)))?.at(-1);
    const held = survey ? stillHeld(survey).filter((item) => !isTest(item) || !bare) : [];
    for (const item of distinct([held.at(-1), held[0]]))
      found.push({ item, links: usable(item.packageLinks), forRepository: survey?.feed.repositoryId !== undefined });
    const linked = found.filter(({ links }) => links.length > 0);
    if (isNonEmpty(linked)) return linked;
    if (!bare) await harvestPackage(context);
    throw new Skip("No recent notification has a package link.");
  },
};

export async function ownPackage({ fact }: Context, own: RoutedDeposit<PackedArticle>): Promise<Packaged> {
  const forRepository = (await fact(routing)).recent.some(
    (listing) => listing.feed.repositoryId && findIn(listing, own),
  );
  return { item: own.item, links: usable(own.item.packageLinks), forRepository, article: own.article };
}

/** The items that have a package, and are well inside the 90 days for which it is kept. */
export function stillHeld({ items, now }: Survey): Item[] {
  return items.filter(({ packageLinks, created }) => packageLinks.length > 0 && now - created < 60 * day);
}

export function usable(links: Link[]): Link[] {
  return links
    .filter(({ url }) => url.startsWith("/") || (/^https?:/i.test(url) && URL.canParse(url)))
    .slice(0, mostLinks);
}

export const urlsOnTarget = (api: Client, links: Link[]): string[] =>
  usable(links).flatMap(({ url }) => api.onTarget(url) ?? []);

/** Where the target guards a notification's packages, even if its links lead straight to a file store. */
export async function guardedUrls(api: Client, { id, packageLinks }: Item): Promise<string[]> {
  const urls = urlsOnTarget(api, packageLinks);
  if (urls.length > 0) return urls;
  if ((await api.content(api.contentUrl(id), "anonymous")).status !== 404) return [api.contentUrl(id)];
  throw new Skip("The packages are on another origin, where no key is sent.");
}

/** Somebody who has an undoubted right to the package. */
export function entitledTo(api: Client, { forRepository, article }: Packaged): Caller {
  return article && !(forRepository && api.settings.repositoryKey) ? "publisher" : "repository";
}

/** Each format of each of those packages that was served. */
export const downloads: Fact<NonEmpty<Download>> = {
  flags: () => ["download"],
  async load({ api, fact }) {
    const made: Download[] = [];
    for (const of of await fact(packaged)) {
      const as = entitledTo(api, of);
      for (const link of api.callers(as).length > 0 ? of.links : [])
        made.push({ of, link, answer: followed(api, await api.download(link.url, as)) });
    }
    const served = made.filter(({ answer }) => answer.status === 200);
    if (isNonEmpty(served)) return served;
    api.require("repositoryKey", "repositoryId");
    throw new Skip("No package could be downloaded: see the content rules.");
  },
};

/** A router may hand a download over to a file store. What the suite may not go and see gets no verdict. */
export function followed(api: Client, answer: Answer): Answer {
  const to = answer.redirectTarget;
  if (!to || !/^https?:$/.test(to.protocol) || api.mayReach(to.href)) return answer;
  throw needsOrigin("The download is redirected to another origin.", to);
}

export async function expectServed(api: Client, { url }: Link, as: Caller, freshness?: Freshness): Promise<Answer> {
  return followed(api, await api.download(url, as, freshness)).expectStatus(200);
}

const unzipped = new WeakMap<Answer, Promise<Files | undefined>>();

export async function filesIn(api: Client, answer: Answer): Promise<Files> {
  const { bytes, cut } = answer.reply;
  const reading = unzipped.get(answer) ?? (cut ? undefined : readZip(bytes, api.settings.maxResponseBytes));
  if (reading) unzipped.set(answer, reading);
  const files = await reading?.catch((error) => answer.reject("a zip that opens", `${answer.gist}: ${error.message}`));
  if (!files) throw new Skip("A package is too large. Needs a higher --max-response.", ["--max-response"]);
  return files.size === 0 ? answer.reject("a zip with files in it", "an empty one") : files;
}

export const namesIn = (files: Files): string => `the files ${show([...files.keys()].sort())}`;

export function expectSameFiles(answer: Answer, sent: Files, got: Files): void {
  if (namesIn(got) !== namesIn(sent)) answer.fail(namesIn(sent), namesIn(got));
  for (const [name, bytes] of sent)
    if (!sameBytes(bytes, got.get(name))) answer.fail(`${show(name)} as it was sent`, "other bytes");
}

/** A conversion may rename files and leave out an archiver's own. Of any format but SimpleZip, only the PDFs are expected. */
export function expectConverted(answer: Answer, packaging: string | undefined, original: Files, got: Files): void {
  for (const [name, bytes] of original) {
    if (bytes.length === 0 || /(^|[/\\])(\.|__MACOSX|Thumbs\.db$|desktop\.ini$)/i.test(name)) continue;
    if (packaging !== simpleZip && !/\.pdf$/i.test(name)) continue;
    if (![...got.values()].some((other) => sameBytes(bytes, other)))
      answer.fail(`the content of ${show(name)}`, namesIn(got));
  }
}

/** Downloads a deposit in each of its formats, and finds in each what was sent. */
export async function expectIntact(api: Client, of: Packaged, sent: Files, freshness?: Freshness): Promise<void> {
  if (of.links.length === 0) of.item.fail("a package link", `has the links ${show(of.item.json.links)}`);
  await everyOne(of.links, async (link) => {
    const answer = await expectServed(api, link, entitledTo(api, of), freshness);
    await expectHolds(api, answer, link, sent);
  });
}

/** The download has these files: exactly, if it is the original, and otherwise as its format allows. */
export async function expectHolds(api: Client, answer: Answer, { packaging }: Link, due: Files): Promise<void> {
  const files = await filesIn(api, answer);
  if (packaging === api.dialect.filesAndJats) expectSameFiles(answer, due, files);
  else expectConverted(answer, packaging, due, files);
}

/** The start of a package's article, or nothing if it has none. */
export function jatsIn(files: Files): string {
  const texts = [...files]
    .filter(([name]) => /\.xml$/i.test(name))
    .map(([, bytes]) => new TextDecoder().decode(bytes.subarray(0, 50_000)));
  return texts.find((text) => /<article[\s>]/.test(text)) ?? "";
}
