import { InputError } from "../model/errors.js";
import { PUBROUTER_ID_BASE } from "../model/ids.js";
import type { Notification } from "../model/notification.js";
import { formatTime, parseTime } from "../model/time.js";
import type { FeedRequest } from "../router/feed-page.js";
import type { Call, FeedQuery, Handler } from "./behaviour.js";
import type { Reply } from "./reply.js";
import { keptSince, viewOf } from "./retrieve.js";

const SLOT = '"notifications":[]';
const HEADERS = { "content-type": "application/json" };
const encoder = new TextEncoder();

function readFeedQuery(parameters: URLSearchParams, call: Call): FeedQuery {
  const query = call.query(parameters);
  const [page, pageSize] = [Number(query.page), Number(query.pageSize)];
  const since = query.since === undefined ? undefined : parseTime(String(query.since));
  const sinceId = query.since_id as number | undefined;
  if (since === undefined && sinceId === undefined) {
    throw new InputError("One of the parameters since and since_id is required.");
  }
  const request: FeedRequest = { repository: call.params.repo_id, offset: (page - 1) * pageSize, limit: pageSize };
  if (sinceId === undefined) request.since = since;
  else request.afterSerial = sinceId - PUBROUTER_ID_BASE;
  const echo: FeedQuery["echo"] = { since: since === undefined ? "" : formatTime(since), page, pageSize };
  if (call.version.takesSinceId) {
    echo.since_id = sinceId ?? null;
    if (sinceId !== undefined) echo.since = "";
  }
  return { request, echo };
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
  const text = behaviour.writeJson(envelope);
  const cut = text.indexOf(SLOT) + SLOT.length - 2;
  const [head, tail] = [text.slice(0, cut), text.slice(cut + 2)];
  // Routed notifications keep their order, so the first and last settle those between. Given ones can go anywhere.
  const contents = serials.some((serial) => serial < 0) ? serials.join() : `${serials[0]} ${serials.at(-1)}`;
  const key = `${call.base} ${contents} ${feed ?? ""}`;
  const known = state.cache.get(key);
  if (known?.head === head && known.tail === tail) return { status: 200, headers: HEADERS, body: known.bytes };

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
      pieces.push(behaviour.writeJson(viewOf(ledger.get(serial) as Notification, call, "feed")));
    }
    bytes = encodeAll([...pieces, `]${tail}`]);
  }
  state.cache.set(key, { head, tail, bytes });
  return { status: 200, headers: HEADERS, body: bytes };
}

export const listFeed: Handler = (call) => {
  const { state, behaviour } = call;
  const parameters = behaviour.retrieving.feedParameters(call);
  const query = behaviour.retrieving.refineFeed(readFeedQuery(parameters, call), parameters, call);
  const { request, echo, largestTotal = Number.POSITIVE_INFINITY } = query;
  request.api = call.api;
  request.keptSince = keptSince(call);
  // Taken first, so that whatever is routed after this page was made has a time that is not before it.
  const timestamp = formatTime(state.clock.now());
  const { total, serials } = state.page(behaviour.service, request);
  // On Node 20, a spread that is followed by more members is a tenth of the cost of a warm page.
  const envelope = Object.assign(echo, { timestamp, total: Math.min(total, largestTotal), notifications: [] });
  return serialise(call, envelope, request.repository, serials);
};
