import { formatDay, formatTime } from "../model/time.js";
import { analysedAt, PAGE_SIZE } from "./feed.js";
import { readNewestFirst } from "./newest-first.js";
import { readOldestFirst } from "./oldest-first.js";
import { RouterError } from "./router-error.js";
import type { FeedPage, Notification, ReadPage } from "./types.js";

/** `since_id` marks a place that neither arrivals nor deletions can move. */
async function* readById(read: ReadPage, first: FeedPage): AsyncGenerator<Notification> {
  let lastId = Number.NEGATIVE_INFINITY;
  for (let page = first; page.notifications.length > 0; page = await read({ since_id: lastId, pageSize: PAGE_SIZE })) {
    for (const notification of page.notifications) {
      const id = Number(notification.id);
      if (!(id > lastId)) throw new RouterError(`The feed lists ${id} after ${lastId}, so since_id cannot be trusted.`);
      lastId = id;
      yield notification;
    }
  }
}

function isNewestFirst({ upto, notifications }: FeedPage): boolean {
  const times = notifications.map(analysedAt);
  return upto !== undefined || (times[0] ?? 0) > (times.at(-1) ?? 0);
}

/** Every notification analysed at or after `since`, once each, oldest first. */
export async function* harvest(api: string, read: ReadPage, since: number): AsyncGenerator<Notification> {
  // Publications Router as deployed would leave out the whole day of a `since` that is after midnight.
  const from = api === "v1" ? formatTime(since) : formatDay(since);
  const first = await read({ since: from, page: 1, pageSize: PAGE_SIZE });
  const notifications =
    api === "v4"
      ? readById(read, first)
      : api === "v1" && isNewestFirst(first)
        ? readNewestFirst(read, since, first)
        : readOldestFirst((query) => read({ ...query, since: from }), first);
  for await (const notification of notifications) if (!(analysedAt(notification) < since)) yield notification;
}
