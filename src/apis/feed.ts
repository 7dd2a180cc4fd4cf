import type { Notification } from "../model/notification.js";
import { formatTime, parseTime } from "../model/time.js";
import type { FeedQuery, Handler } from "./behaviour.js";
import type { Call } from "./call.js";
import type { Reply } from "./reply.js";

const SLOT = '"notifications":[]';
const HEADERS = { "content-type": "application/json" };
const encoder = new TextEncoder();

export function readFeedQuery(call: Call): FeedQuery {
  const query = call.query();
  const [page, pageSize] = [Number(query.page), Number(query.pageSize)];
  const since = query.since === undefined ? undefined : parseTime(String(query.since));
  return {
    request: { repository: call.params.repo_id, since, offset: (page - 1) * pageSize, limit: pageSize },
    echo: { since: since === undefined ? "" : formatTime(since), page, pageSize },
  };
}

/** Quicker than encoding the joined text, which has to be built, and then measured, first. */
function encodeAll(pieces: string[]): Uint8Array {
  const characters = pieces.reduce((sum, piece) => sum + piece.length, 0);
  // There is room for text that is mostly ASCII. Other text takes the slow way.
  const bytes = new Uint8Array(Math.ceil(characters * 1.1));
  let length = 0;
  for (const piece of pieces) {
    const { read, written } = encoder.encodeInto(piece, bytes.subarray(length));
    if (read < piece.length) return encoder.encode(pieces.join(""));
    length += written;
  }
  return bytes.subarray(0, length);
}

/**
 * Notifications never change, so a page is serialised once; when only its timestamp or total has
 * moved on, the notifications' bytes are copied between a new head and tail. Those two are ASCII.
 */
function serialise(call: Call, envelope: object, feed: string | undefined, serials: number[]): Reply {
  const { state, behaviour } = call;
  const text = JSON.stringify(envelope);
  const cut = text.indexOf(SLOT) + SLOT.length - 2;
  const [head, tail] = [text.slice(0, cut), text.slice(cut + 2)];
  // A feed grows only at its end, so the first and last items settle those between.
  const key = `${call.base} ${serials[0]} ${serials.at(-1)} ${feed ?? ""}`;
  const known = state.cache.get(key);
  if (known?.head === head && known.tail === tail)
    return { status: 200, headers: HEADERS, body: known.bytes, cached: true };

  let bytes: Uint8Array;
  if (known?.head && known.tail) {
    const items = known.bytes.subarray(known.head.length, -known.tail.length);
    bytes = new Uint8Array(head.length + items.length + tail.length);
    encoder.encodeInto(head, bytes);
    bytes.set(items, head.length);
    encoder.encodeInto(tail, bytes.subarray(-tail.length));
  } else {
    const ledger = state.ledger(behaviour.service);
    const pieces = [`${head}[`];
    for (const serial of serials) {
      if (pieces.length > 1) pieces.push(",");
      pieces.push(JSON.stringify(behaviour.view(ledger.get(serial) as Notification, call, "feed")));
    }
    bytes = encodeAll([...pieces, `]${tail}`]);
  }
  state.cache.set(key, { head, tail, bytes });
  return { status: 200, headers: HEADERS, body: bytes };
}

export const listFeed: Handler = (call) => {
  const { state, behaviour } = call;
  const { request, echo, largestTotal = Number.POSITIVE_INFINITY } = behaviour.readFeedQuery(call);
  const keptSince = behaviour.keptSince(call);
  if (keptSince !== undefined) request.since = Math.max(keptSince, request.since ?? keptSince);
  // Taken first, so that whatever is routed after this page was made has a time that is not before it.
  const timestamp = formatTime(state.clock.now());
  const { total, serials } = state.page(behaviour.service, request);
  // On Node 20, a spread that is followed by more members is a tenth of the cost of a warm page.
  const envelope = Object.assign(echo, { timestamp, total: Math.min(total, largestTotal), notifications: [] });
  return serialise(call, envelope, request.repository, serials);
};
