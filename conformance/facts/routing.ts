import { Blocked, Skip } from "../errors.js";
import type { Listing } from "../feed.js";
import { Item } from "../item.js";
import { at, listAt, show } from "../json.js";
import { defaultTarget } from "../options.js";
import { calendarDay, day, second, sleep } from "../time.js";
import { config } from "./config.js";
import { type Deposit, depositFlags, deposits } from "./deposits.js";
import { type Context, checkedBy, type Fact, optional } from "./fact.js";
import { type Opening, openings } from "./openings.js";
import { viewer } from "./viewer.js";

/** How long a feed may lag behind a notification that is already visible. */
const feedLag = 5 * second;

export interface Routing {
  routed: Set<Deposit>;
  /** The end of each feed after the wait. */
  recent: Listing[];
  /** Something had been routed by the first look. */
  instant: boolean;
  /** The first deposit was routed so late in the wait that the others may only have run out of time. */
  late: boolean;
}

export interface RoutedDeposit extends Deposit {
  /** As a caller other than the sender sees it, if there is one. */
  item: Item;
}

export class NotRouted extends Skip {}

/** Nothing was routed by the operator's deadline, although the repository matches. */
export class Overdue extends Blocked {
  constructor(readonly evidence: string) {
    super("routing.meets-the-deadline");
  }
}

/** What became of the deposits, if any was routed. */
export const routing: Fact<Routing> = {
  flags: depositFlags,
  async load(context) {
    const { waitMs, onProgress } = context.api.settings;
    const { metadataOnly, barePackage, fullPackage, lists, unmatched } = await context.fact(deposits);
    const listed = lists?.good.items.slice(0, context.api.has("duplicateMarks") ? 2 : 1) ?? [];
    const awaited = [barePackage, fullPackage, metadataOnly, ...listed].filter((one) => one?.id) as Deposit[];
    if (awaited.length === 0) throw new Blocked("deposit.accepts-metadata");
    const [main, ...others] = (await optional(context.fact(openings))) ?? [];

    const routed = new Set<Deposit>();
    const started = performance.now();
    let deadline = waitMs;
    let first: { round: number; elapsed: number } | undefined;
    for (let round = 0; ; round++) {
      const listing = main && (await readRecent(main));
      const unlisted = awaited.filter((deposit) => !listing || !findIn(listing, deposit));
      for (const deposit of awaited) if (!unlisted.includes(deposit)) routed.add(deposit);
      const elapsed = performance.now() - started;
      for (const deposit of unlisted.filter((deposit) => !routed.has(deposit))) {
        // Some routers show a notification that went to nobody just as they show a routed one.
        if ((await looksRouted(context, deposit)) && !(await looksRouted(context, unmatched))) routed.add(deposit);
        else if (elapsed < deadline) break;
      }
      if (routed.size > 0) first ??= { round, elapsed };
      if (unlisted.length === 0 || elapsed >= deadline || (!main && routed.size === awaited.length)) {
        if (!first) throw await nothingRouted(context);
        const recent = [listing];
        for (const opening of others) recent.push(await readRecent(opening));
        const late = first.round > 0 && first.elapsed > waitMs * 0.8;
        return { routed, recent: recent.filter((one) => one !== undefined), instant: first.round === 0, late };
      }
      // The repeated DOI may rightly be dropped, so it does not hold the run up for long.
      if (awaited.every((deposit) => routed.has(deposit) || deposit === listed[1]))
        deadline = Math.min(deadline, elapsed + feedLag);
      const clock = `${Math.floor(elapsed / second)}s of ${waitMs / second}s`;
      onProgress?.(`Waiting for routing: ${routed.size} of ${awaited.length} deposits, ${clock}`);
      // The pause grows with the time spent, so that even a long wait makes few requests.
      await sleep(Math.min(Math.max(elapsed / 4, 50), Math.max(waitMs / 10, 250), deadline - elapsed));
    }
  },
};

async function nothingRouted(context: Context): Promise<Skip> {
  const { waitMs, hasDeadline } = context.api.settings;
  const evidence = hasDeadline && (await evidenceOfMatch(context));
  if (evidence) return new Overdue(evidence);
  const remedy = "Give an --affiliation and an --issn that the repository matches, or a longer --wait.";
  return new NotRouted(`No deposit was routed within ${waitMs / second}s. ${remedy}`);
}

/** Why the deposits ought to be routed. The default affiliation is not expected to match anyone on a real router. */
export async function evidenceOfMatch({ api, fact }: Context): Promise<string | undefined> {
  if (api.settings.affiliation) return "they have the --affiliation given";
  const { affiliation } = defaultTarget;
  const parameters = api.has("config") ? await optional(fact(config)) : undefined;
  if (listAt(parameters?.json, "name_variants").includes(affiliation)) return `/config lists ${affiliation}`;
  const own = (await optional(fact(openings)))?.find(({ feed }) => feed.repositoryId);
  const earlier = own?.start.items.find((item) => show(item.at("metadata.author")).includes(affiliation));
  return parameters || !earlier ? undefined : `the repository was sent ${earlier.id}, which is from ${affiliation} too`;
}

/** Asks by date and reads both ends, to find new items on a router that cuts `since` to the day or lists newest first. */
function readRecent({ feed, now }: Opening): Promise<Listing | undefined> {
  return optional(feed.list({ since: calendarDay(now - day) }, { head: 1, tail: 2, fresh: true }));
}

export function findIn({ items }: Listing, { id }: Deposit): Item | undefined {
  return items.find((item) => item.id === id);
}

async function looksRouted({ api, fact }: Context, { id }: Deposit): Promise<boolean> {
  if (id === undefined) return false;
  const answer = await api.notification(id, await fact(viewer), { fresh: true });
  return answer.status === 200 && at(answer.json, "analysis_date") !== undefined;
}

/** The deposit as it came back. If it did not, the rule named is the one that says why. */
export async function harvest(context: Context, deposit: Deposit, ruleId: string): Promise<RoutedDeposit> {
  const { api, fact } = context;
  const { routed, recent, late } = await fact(routing);
  if (deposit.id === undefined || !routed.has(deposit)) throw late ? outOfTime() : new Blocked(ruleId);
  const listed = recent.map((listing) => findIn(listing, deposit)).find(Boolean);
  if (listed) return { ...deposit, item: listed };
  const answer = await api.notification(deposit.id, await fact(viewer));
  return { ...deposit, item: await checkedBy("notification.is-served", () => Item.from(answer, api.dialect)) };
}

export const outOfTime = (): Skip => new Skip("Routing had only begun when the wait ended. Needs a longer --wait.");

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
  const own = (await optional(fact(routing)))?.recent.find(({ first }) => first.feed.repositoryId);
  const elsewhere = own && (await fact(deposits)).elsewhere;
  if (elsewhere?.id === undefined || !own?.complete || findIn(own, elsewhere)) return undefined;
  const answer = await api.notification(elsewhere.id, await fact(viewer));
  const item = answer.status === 200 ? Item.from(answer, api.dialect) : undefined;
  return item?.analysed && item.packageLinks.length > 0 ? item : undefined;
}

/** The package that was sent with no other metadata, as it came back. */
export async function harvestPackage(context: Context): Promise<RoutedDeposit> {
  const { barePackage } = await context.fact(deposits);
  return harvest(context, barePackage, barePackage.id ? "routing.routes-packages" : "deposit.accepts-bare-package");
}
