import { InputError } from "../model/errors.js";
import { PUBROUTER_ID_BASE } from "../model/ids.js";
import type { Notification } from "../model/notification.js";
import { pause } from "../model/pause.js";
import { formatTime, parseTime } from "../model/time.js";
import type { FeedRequest } from "../router/feed-page.js";
import { joinBytes } from "../text/join-bytes.js";
import { unmarkNumbers } from "../text/spelled-numbers.js";
import type { Behaviour, Call, FeedQuery, Handler } from "./behaviour.js";
import { type Ends, jsonPieces } from "./json-pieces.js";
import type { Reply } from "./reply.js";
import { keptSince, viewOf } from "./retrieve.js";

const SLOT = '"notifications":[]';
const NONE: unknown[] = [];
const BYTES_A_TURN = 16 * 2 ** 20;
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

type Envelope = Record<string, unknown> & { notifications: unknown[] };

interface Page {
  bytes: Uint8Array;
  envelope: Envelope;
}

function isSame(one: Envelope, other: Envelope): boolean {
  let unmatched = 0;
  for (const name in one) {
    if (one[name] !== other[name]) return false;
    unmatched++;
  }
  for (const _ in other) unmatched--;
  return unmatched === 0;
}

function endsOf(envelope: Envelope, { writeJson }: Behaviour): Ends {
  const text = writeJson(envelope);
  const cut = text.indexOf(SLOT) + SLOT.length - 1;
  return { head: text.slice(0, cut), tail: text.slice(cut) };
}

/** A page's notifications, copied as they are into another envelope. */
function rewrap(known: Page, { head, tail }: Ends, behaviour: Behaviour): Uint8Array {
  const was = endsOf(known.envelope, behaviour);
  const items = known.bytes.subarray(encoder.encode(was.head).length, -encoder.encode(was.tail).length);
  return joinBytes([encoder.encode(head), items, encoder.encode(tail)]);
}

/** Joins the pieces as they are made. Only a very large page gives a promise, and lets other requests in meanwhile. */
function gather(pieces: Iterator<Uint8Array>, made: Uint8Array[] = []): Uint8Array | Promise<Uint8Array> {
  for (let room = BYTES_A_TURN; room > 0; ) {
    const { done, value } = pieces.next();
    if (done) return joinBytes(made);
    made.push(value);
    room -= value.length;
  }
  return pause().then(() => gather(pieces, made));
}

function* viewsOf(serials: number[], call: Call): Generator<object> {
  const ledger = call.state.ledger(call.behaviour.service);
  for (const serial of serials) yield viewOf(ledger.get(serial) as Notification, call, "feed");
}

/** Notifications never change, so a page's can be used again, however its timestamp and total move on. */
function serialise(
  call: Call,
  envelope: Envelope,
  feed: string | undefined,
  serials: number[],
): Uint8Array | Promise<Uint8Array> {
  const { state, behaviour } = call;
  // Routed notifications keep their order, so the first and last settle those between. Given ones can go anywhere.
  const hasGiven = serials.some((serial) => serial < 0);
  const contents = hasGiven ? serials.join() : `${serials[0]} ${serials.at(-1)}`;
  const key = `${call.base} ${contents} ${feed ?? ""}`;
  const known = state.cache.get(key) as Page | undefined;
  if (known && isSame(known.envelope, envelope)) return known.bytes;

  const ends = endsOf(envelope, behaviour);
  const write = hasGiven ? (item: object): string => unmarkNumbers(behaviour.writeJson(item)) : behaviour.writeJson;
  const bytes = known ? rewrap(known, ends, behaviour) : gather(jsonPieces(ends, viewsOf(serials, call), write));
  // By the time that it is ready, a reset may have given the key another meaning.
  if (bytes instanceof Promise) return bytes;
  const page: Page = { bytes, envelope };
  state.cache.offer(key, page);
  return bytes;
}

const toReply = (body: Uint8Array): Reply => ({ status: 200, headers: HEADERS, body });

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
  const envelope = Object.assign(echo, { timestamp, total: Math.min(total, largestTotal), notifications: NONE });
  const bytes = serialise(call, envelope, request.repository, serials);
  return bytes instanceof Promise ? bytes.then(toReply) : toReply(bytes);
};
