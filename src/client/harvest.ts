import type { Version } from "../apis/version.js";
import { formatDay, formatTime } from "../model/time.js";
import { analysedAt, type Feed } from "./feed.js";
import { readNewestFirst } from "./newest-first.js";
import { readOldestFirst } from "./oldest-first.js";
import { RouterError } from "./router-error.js";
import type { FeedPage, Notification } from "./types.js";

/** `since_id` marks a place that neither arrivals nor deletions can move. */
async function* readById({ read, pageSize }: Feed, first: FeedPage): AsyncGenerator<Notification> {
  let lastId = Number.NEGATIVE_INFINITY;
  for (let page = first; page.notifications.length > 0; page = await read({ since_id: lastId, pageSize })) {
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
export async function* harvest(version: Version, feed: Feed, since: number): AsyncGenerator<Notification> {
  const { read, pageSize } = feed;
  const isDeepGreen = version.service === "deepgreen";
  // Publications Router as deployed would leave out the whole day of a `since` that is after midnight.
  const from = isDeepGreen ? formatTime(since) : formatDay(since);
  const first = await read({ since: from, page: 1, pageSize });
  const notifications = version.takesSinceId
    ? readById(feed, first)
    : isDeepGreen && isNewestFirst(first)
      ? readNewestFirst(feed, since, first)
      : readOldestFirst({ read: (query) => read({ ...query, since: from }), pageSize }, first);
  for await (const notification of notifications) if (!(analysedAt(notification) < since)) yield notification;
}
