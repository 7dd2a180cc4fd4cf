import { Blocked, Skip } from "../errors.js";
import { distinct, type Item } from "../item.js";
import { type Article, isCopyOf, type PackedArticle } from "./articles.js";
import { deposits } from "./deposits.js";
import { type Context, checkedBy, type Fact, optional } from "./fact.js";
import { findIn, type Routing, routing } from "./routing.js";
import { type Deposit, depositFlags } from "./sending.js";
import { viewer } from "./viewer.js";

export interface RoutedDeposit<Sent extends Article = Article> extends Deposit<Sent> {
  /** As a caller other than the sender sees it, if there is one. */
  item: Item;
}

/** The deposit as it came back. If it did not, the rule named is the one that says why. */
export async function harvest<Sent extends Article>(
  context: Context,
  deposit: Deposit<Sent>,
  ruleId: string,
): Promise<RoutedDeposit<Sent>> {
  const { api, fact } = context;
  const { routed, recent, late } = await fact(routing);
  const { id } = deposit;
  if (id === undefined || !routed.has(deposit)) throw late.has(deposit) ? outOfTime() : new Blocked(ruleId);
  const listed = recent.map((listing) => findIn(listing, deposit)).find(Boolean);
  if (listed) return { ...deposit, item: listed };
  const as = await fact(viewer);
  return { ...deposit, item: await checkedBy("notification.is-served", () => api.item(id, as)) };
}

const outOfTime = (): Skip =>
  new Skip("Routing had only begun when the wait ended. Needs a longer --wait.", ["--wait"]);

/** The routed deposits that were sent with full metadata. */
export const described: Fact<RoutedDeposit[]> = {
  flags: depositFlags,
  async load(context) {
    const { metadataOnly, fullPackage, lists } = await context.fact(deposits);
    const { routed } = await context.fact(routing);
    const candidates = [metadataOnly, fullPackage, lists?.good.items[0]];
    const arrived = candidates.filter((deposit) => deposit && routed.has(deposit)) as Deposit[];
    const ruleId = metadataOnly.id ? "routing.routes-metadata" : "deposit.accepts-metadata";
    const harvested: RoutedDeposit[] = [];
    for (const deposit of arrived.length > 0 ? arrived : [metadataOnly])
      harvested.push(await harvest(context, deposit, ruleId));
    return harvested;
  },
};

/** The package that was sent for other repositories, if it was routed, and not to this one. */
export async function routedElsewhere({ api, fact }: Context): Promise<Item | undefined> {
  const own = (await optional(fact(routing)))?.recent.find(({ feed }) => feed.repositoryId);
  const elsewhere = own && (await fact(deposits)).elsewhere;
  if (elsewhere?.id === undefined || !own?.hasAllArrivals || findIn(own, elsewhere)) return undefined;
  const item = await api.itemIfShown(elsewhere.id, await fact(viewer));
  return item?.analysed && item.packageLinks.length > 0 ? item : undefined;
}

/** The package that was sent with no other metadata, as it came back. */
export async function harvestPackage(context: Context): Promise<RoutedDeposit<PackedArticle>> {
  const { barePackage } = await context.fact(deposits);
  return harvest(context, barePackage, barePackage.id ? "routing.routes-packages" : "deposit.accepts-bare-package");
}

/** The listed notifications that have an article's DOI. */
export function copiesOf(article: Article, lists: { items: Item[] }[]): Item[] {
  return distinct(lists.flatMap(({ items }) => items.filter((item) => isCopyOf(article, item))));
}

export function expectRouted({ routed, late }: Routing, deposit: Deposit | undefined): void {
  if (!deposit || routed.has(deposit)) return;
  if (late.has(deposit)) throw outOfTime();
  deposit.answer.fail(`notification ${deposit.id} to be routed`, "only other deposits with the same affiliation");
}
