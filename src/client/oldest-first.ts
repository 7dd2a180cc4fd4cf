import type { Feed } from "./feed.js";
import { RouterError } from "./router-error.js";
import type { FeedPage, Notification } from "./types.js";

interface Span {
  offset: number;
  size: number;
}

/** The page that starts before `position` and reaches furthest. Its size is the only way to choose where it starts. */
function overlapping(position: number, largest: number): Span {
  let best = { offset: 0, size: largest };
  for (let size = largest; size > 1; size--) {
    const offset = Math.floor((position - 1) / size) * size;
    if (offset + size > best.offset + best.size) best = { offset, size };
  }
  return best;
}

/**
 * Reads a feed that grows at its end, and may lose old notifications from its front. Each loss moves the rest to
 * earlier pages, so pages are made to overlap: one that begins with a known notification has left nothing out.
 */
export async function* readOldestFirst({ read, pageSize }: Feed, first: FeedPage): AsyncGenerator<Notification> {
  const seen = new Set<Notification["id"] | undefined>();
  let { notifications } = first;
  let span: Span = { offset: 0, size: pageSize };
  // Even stepping back over all that has been read takes fewer requests than this allows.
  for (let fruitless = 0; fruitless < 10 + (4 * seen.size) / pageSize; fruitless++) {
    const joinsOn = span.offset === 0 || seen.has(notifications[0]?.id);
    for (const notification of joinsOn ? notifications : []) {
      if (seen.has(notification.id)) continue;
      seen.add(notification.id);
      fruitless = 0;
      yield notification;
    }
    if (joinsOn && notifications.length < span.size) return;
    span = overlapping(joinsOn ? span.offset + span.size : span.offset - pageSize / 2, pageSize);
    ({ notifications } = await read({ page: span.offset / span.size + 1, pageSize: span.size }));
  }
  throw new RouterError(`The feed's pages do not lead past its first ${seen.size} notifications. Use a later since.`);
}
