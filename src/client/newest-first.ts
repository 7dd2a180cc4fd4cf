import { DAY, formatDay, formatTime, startOfDay } from "../model/time.js";
import { analysedAt, type Feed } from "./feed.js";
import { RouterError } from "./router-error.js";
import type { FeedPage, Notification } from "./types.js";

/** DeepGreen's index answers for the first 10,000 results of a query, and pretends that there are no more. */
const WINDOW = 10_000;

/** The pages of one query. */
interface Pages {
  read(page: number): Promise<FeedPage>;
  pageSize: number;
}

/** Adds a query's results to `found`, and says whether it reached their end. Arrivals only push them to later pages. */
async function sweep({ read, pageSize }: Pages, first: FeedPage, found: Map<unknown, Notification>): Promise<boolean> {
  for (let page = 1; page <= WINDOW / pageSize; page++) {
    const { notifications } = page === 1 ? first : await read(page);
    for (const notification of notifications) found.set(notification.id, notification);
    if (notifications.length < pageSize) return true;
  }
  return false;
}

/** All of a query's results, oldest first; or nothing, if they overflow the window. */
async function readAll(pages: Pages, first: FeedPage): Promise<Notification[] | undefined> {
  const found = new Map<unknown, Notification>();
  for (let page = first; ; page = await pages.read(1)) {
    const before = found.size;
    if (!(await sweep(pages, page, found))) return undefined;
    // Equal times have no fixed order, so one can slip between two pages. If a second look finds none, `total` is wrong.
    if (found.size >= page.total || found.size === before) break;
  }
  return [...found.values()].reverse().sort((a, b) => analysedAt(a) - analysedAt(b));
}

/** Reads a newest-first feed from its old end, halving the range of days until each part fits the window. */
export async function* readNewestFirst(
  { read, pageSize }: Feed,
  since: number,
  first: FeedPage,
): AsyncGenerator<Notification> {
  async function* readRange(from: number, lastDay?: number, known?: FeedPage): AsyncGenerator<Notification> {
    const range = { since: formatTime(from), upto: lastDay === undefined ? undefined : formatDay(lastDay) };
    const pages: Pages = { read: (page) => read({ ...range, page, pageSize }), pageSize };
    const page = known ?? (await pages.read(1));
    const days = (startOfDay(Date.parse(page.upto ?? "")) - startOfDay(from)) / DAY;
    const canSplit = days >= 1 && (lastDay === undefined || page.upto?.startsWith(formatDay(lastDay)));
    const all = canSplit && page.total >= WINDOW ? undefined : await readAll(pages, page);
    if (all) return yield* all;
    if (!canSplit) {
      throw new RouterError(
        `The feed has ${WINDOW} or more notifications from ${range.since} to ${page.upto ?? "now"}, and the router ` +
          "cannot list the oldest of them. Harvest one repository's feed, or use a later since.",
      );
    }
    const middle = startOfDay(from) + Math.floor(days / 2) * DAY;
    yield* readRange(from, middle);
    yield* readRange(middle + DAY, lastDay);
  }
  yield* readRange(since, undefined, first);
}
