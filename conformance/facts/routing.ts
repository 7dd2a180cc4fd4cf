import { Blocked, Skip } from "../errors.js";
import type { Listing } from "../feed.js";
import type { Client } from "../http/client.js";
import type { Item } from "../item.js";
import { at, listAt, show } from "../json.js";
import { defaultTarget } from "../options.js";
import type { Page } from "../page.js";
import { second, sleep } from "../time.js";
import { config } from "./config.js";
import { demanding } from "./demanding.js";
import { type Deposits, deposits } from "./deposits.js";
import { type Context, type Fact, optional } from "./fact.js";
import { openings } from "./openings.js";
import { type Deposit, depositFlags } from "./sending.js";
import { viewer } from "./viewer.js";

/** How long a feed may lag behind a notification that is already visible. */
export const feedLag = 5 * second;

/** How many pages of what arrived during the run are read. */
const mostPages = 30;

export interface Recent extends Listing {
  /** It holds all that has arrived since the deposits were sent. */
  hasAllArrivals: boolean;
}

export interface Routing {
  routed: Set<Deposit>;
  /** The new end of each feed after the wait. */
  recent: Recent[];
  /** How long the wait was until something had been routed. */
  took: number;
  /** The deposits that were not routed, but may only have run out of time. */
  late: Set<Deposit>;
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
    const { api, fact, isWanted } = context;
    const { waitMs, onProgress } = api.settings;
    const { before, metadataOnly, barePackage, fullPackage, lists, unmatched } = await fact(deposits);
    const more = isWanted(demanding) ? await fact(demanding) : undefined;
    const [listItem, companion] = lists?.good.items ?? [];
    const repeat = api.has("duplicateMarks") ? companion : undefined;
    const sent = [barePackage, fullPackage, metadataOnly, listItem, more?.shared, more?.large, more?.long, repeat];
    const awaited = sent.filter((one) => one?.id) as Deposit[];
    if (awaited.length === 0) throw new Blocked("deposit.accepts-metadata");

    const wasQueued = barePackage.glimpse?.status === 200 && !at(barePackage.glimpse.json, "analysis_date");
    const mayBeSplit = wasQueued && !api.settings.hasDeadline && (await looksRouted(context, barePackage));
    const routed = new Set<Deposit>();
    const started = performance.now();
    let deadline = waitMs;
    let first: { round: number; elapsed: number } | undefined;
    for (let round = 0; ; round++) {
      const elapsed = performance.now() - started;
      const isLast = elapsed >= deadline;
      let recent = await readRecent(before);
      for (const deposit of awaited) if (recent.some((listing) => findIn(listing, deposit))) routed.add(deposit);
      for (const deposit of awaited.filter((deposit) => !routed.has(deposit))) {
        // Some routers show a notification that went to nobody just as they show a routed one.
        if ((await looksRouted(context, deposit)) && !(await looksRouted(context, unmatched))) routed.add(deposit);
        else if (!isLast) break;
      }
      if (routed.size > 0) first ??= { round, elapsed };
      const isSettled = [...routed].every((deposit) => recent.every((listing) => findIn(listing, deposit)));
      if (isLast || (isSettled && routed.size === awaited.length)) {
        if (!first) throw await nothingRouted(context);
        // One may have been routed after a feed was read.
        if (!isSettled) recent = await readRecent(before);
        const unrouted = awaited.filter((deposit) => !routed.has(deposit));
        const beganLate = first.round > 0 && first.elapsed > waitMs * 0.8;
        const late = unrouted.filter(
          (deposit) => beganLate || (mayBeSplit && missedTheBatch(api, deposit, routed, recent)),
        );
        return { routed, recent, took: first.elapsed, late: new Set(late) };
      }
      // The repeated DOI may rightly be dropped, so it does not hold the run up for long.
      if (awaited.every((deposit) => routed.has(deposit) || deposit === repeat))
        deadline = Math.min(deadline, elapsed + feedLag);
      const clock = `${Math.floor(elapsed / second)}s of ${waitMs / second}s`;
      onProgress?.(`Waiting for routing: ${routed.size} of ${awaited.length} deposits, ${clock}`);
      await sleep(Math.min(pauseAfter(elapsed, waitMs), deadline - elapsed));
    }
  },
};

/** A batch ran while the deposits were being sent, this one came after it, and there has been no other since. */
function missedTheBatch({ log }: Client, deposit: Deposit, routed: Set<Deposit>, recent: Listing[]): boolean {
  const times = new Set(
    [...routed].flatMap((one) => recent.flatMap((listing) => findIn(listing, one)?.analysed ?? [])),
  );
  return times.size === 1 && [...routed].every(({ answer }) => log.indexOf(answer) < log.indexOf(deposit.answer));
}

/** The pause grows with the time spent, so that even a long wait makes few requests. */
export const pauseAfter = (elapsed: number, waitMs: number): number =>
  Math.min(Math.max(elapsed / 4, 50), Math.max(waitMs / 10, 250));

async function nothingRouted(context: Context): Promise<Skip> {
  const { waitMs, hasDeadline } = context.api.settings;
  const evidence = hasDeadline && (await evidenceOfMatch(context));
  if (evidence) return new Overdue(evidence);
  const remedy = "Give an --affiliation and an --issn that the repository matches, or a longer --wait.";
  return new NotRouted(`No deposit was routed within ${waitMs / second}s. ${remedy}`, ["--affiliation"]);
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

/** Reads as much of each feed's new end as has arrived, however busy the router is. */
async function readRecent(before: Deposits["before"]): Promise<Recent[]> {
  const listings: Recent[] = [];
  for (const { feed, first: earlier } of before.map(({ recent }) => recent)) {
    const needed = ({ total, size }: Page): number => Math.ceil(Math.max(total - earlier.total, 0) / size) + 1;
    const reach = (page: Page): { head: number; tail: number } => {
      const pages = Math.min(needed(page), mostPages);
      return { head: feed.isOldestFirst ? 1 : pages, tail: pages };
    };
    const listing = await optional(feed.list({ since: earlier.query.since }, reach, { fresh: true }));
    if (listing) listings.push({ ...listing, hasAllArrivals: needed(listing.first) <= mostPages });
  }
  return listings;
}

export function findIn({ items }: Listing, { id }: Deposit): Item | undefined {
  return items.find((item) => item.id === id);
}

export async function looksRouted({ api, fact }: Context, { id }: Deposit): Promise<boolean> {
  if (id === undefined) return false;
  const answer = await api.notification(id, await fact(viewer), { fresh: true });
  return answer.status === 200 && at(answer.json, "analysis_date") !== undefined;
}
