import type { Run } from "../run.js";
import type { Oddity, Stocked } from "../stock.js";
import { hasFailed, isPassing, type Visit } from "../visit.js";

/** The pages that the client got of a feed that the scenario's articles are in. */
export const pagesOf = ({ visits, account }: Run): Visit[] =>
  visits.filter(({ listing, id }) => listing && (id === undefined || id === encodeURIComponent(account.id)));

function covers({ listing, url }: Visit, { id, analysed }: Stocked): boolean {
  const sinceId = url.searchParams.get("since_id");
  const isBehind = sinceId !== null && Number(id) <= Number(sinceId);
  return listing !== undefined && !isBehind && listing.since <= analysed && analysed <= listing.until;
}

/** The notifications that were there from the start, and within a range that the client asked for. */
export function askedFor(run: Run): Stocked[] {
  const pages = pagesOf(run);
  return run.feed.filter((article) => !article.late && pages.some((page) => covers(page, article)));
}

const listedIds = (run: Run): Set<string> => new Set(pagesOf(run).flatMap(({ listing }) => listing?.ids ?? []));

export function unlisted(run: Run): string[] {
  const listed = listedIds(run);
  return askedFor(run).flatMap(({ id }) => (listed.has(id) ? [] : id));
}

/** The odd articles that a client must take all the same. */
const OWED: Partial<Record<Oddity, string>> = {
  corrected: "a repeated DOI",
  chained: "a redirect chain",
  "extra-files": "odd files",
};

/** A client may pass over an article that lacks something or lies elsewhere, or that a later one replaces. */
export const isOwed = ({ oddity, late }: Stocked): boolean => !late && (oddity === undefined || oddity in OWED);

/** What is odd about these articles, if anything. */
export const odditiesOf = ({ feed }: Run, ids: (string | undefined)[]): string[] =>
  feed.flatMap(({ id, oddity }) => (oddity && ids.includes(id) && OWED[oddity]) || []);

export const wholeDownloads = ({ visits }: Run): Visit[] =>
  visits.filter(({ kind, digest }) => kind === "download" && digest);

/** Listed packages of which the client has no whole copy. It may want none at all. */
export function undownloaded(run: Run): string[] {
  if (![run, run.plain].some((one) => one?.visits.some(({ kind }) => kind === "download"))) return [];
  const listed = listedIds(run);
  const fetched = new Set(wholeDownloads(run).map(({ id }) => id));
  return run.feed.filter((one) => isOwed(one) && listed.has(one.id) && !fetched.has(one.id)).map(({ id }) => id);
}

/** Failed requests for the feed, if the client was left without some of it and did not get past them. */
export function failedPages(run: Run): Visit[] {
  const requests = run.visits.filter(({ kind }) => kind === "feed");
  const pages = requests.filter(({ listing }) => listing);
  if (pages.length > 0 && unlisted(run).length === 0) return [];
  const isRedone = ({ target, number }: Visit): boolean =>
    pages.some((page) => page.target === target && page.number > number);
  // A client that is refused one form of request may fall back on another.
  const isReplaced = (visit: Visit): boolean => !isPassing(visit) && pages.some((page) => page.number > visit.number);
  return requests.filter((visit) => hasFailed(visit) && !isRedone(visit) && !isReplaced(visit));
}

/** Failed downloads of packages that the client never got. */
export function failedDownloads(run: Run): Visit[] {
  const missing = new Set<string | undefined>(undownloaded(run));
  return run.visits.filter(({ kind, id }) => kind === "download" && missing.has(id));
}

/** Failed requests for one notification, which the client then neither got nor made do without. */
export function failedLookups(run: Run): Visit[] {
  const lookups = run.visits.filter(({ kind }) => kind === "notification");
  const got = new Set([...lookups.filter((visit) => !hasFailed(visit)), ...wholeDownloads(run)].map(({ id }) => id));
  return lookups.filter((visit) => isPassing(visit) && !got.has(visit.id));
}
