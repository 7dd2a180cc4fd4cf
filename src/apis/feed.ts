import { InputError } from "../model/errors.js";
import { PUBROUTER_ID_BASE } from "../model/ids.js";
import type { Notification } from "../model/notification.js";
import { formatTime, parseTime } from "../model/time.js";
import type { FeedRequest } from "../router/feed-page.js";
import type { Behaviour, Call, FeedQuery, Handler } from "./behaviour.js";
import { jsonBytes } from "./json-bytes.js";
import { keptSince, viewOf } from "./retrieve.js";

const SLOT = '"notifications":[]';
const NONE: unknown[] = [];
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

const encode = (page: object, { writeJson }: Behaviour): Uint8Array =>
  writeJson === JSON.stringify ? jsonBytes(page) : encoder.encode(writeJson(page));

function isSame(one: Envelope, other: Envelope): boolean {
  let unmatched = 0;
  for (const name in one) {
    if (one[name] !== other[name]) return false;
    unmatched++;
  }
  for (const _ in other) unmatched--;
  return unmatched === 0;
}

/** A page's notifications, copied as they are into another envelope. */
function rewrap(known: Page, envelope: Envelope, behaviour: Behaviour): Uint8Array {
  const endsOf = (one: Envelope): Record<"head" | "tail", Uint8Array> => {
    const text = behaviour.writeJson(one);
    const cut = text.indexOf(SLOT) + SLOT.length - 1;
    return { head: encoder.encode(text.slice(0, cut)), tail: encoder.encode(text.slice(cut)) };
  };
  const [was, next] = [endsOf(known.envelope), endsOf(envelope)];
  const items = known.bytes.subarray(was.head.length, -was.tail.length);
  const bytes = new Uint8Array(next.head.length + items.length + next.tail.length);
  bytes.set(next.head);
  bytes.set(items, next.head.length);
  bytes.set(next.tail, next.head.length + items.length);
  return bytes;
}

/** Notifications never change, so a page's can be used again, however its timestamp and total move on. */
function serialise(call: Call, envelope: Envelope, feed: string | undefined, serials: number[]): Uint8Array {
  const { state, behaviour } = call;
  // Routed notifications keep their order, so the first and last settle those between. Given ones can go anywhere.
  const contents = serials.some((serial) => serial < 0) ? serials.join() : `${serials[0]} ${serials.at(-1)}`;
  const key = `${call.base} ${contents} ${feed ?? ""}`;
  const known = state.cache.get(key) as Page | undefined;
  if (known && isSame(known.envelope, envelope)) return known.bytes;

  const ledger = state.ledger(behaviour.service);
  const view = (serial: number): unknown => viewOf(ledger.get(serial) as Notification, call, "feed");
  const bytes = known
    ? rewrap(known, envelope, behaviour)
    : encode({ ...envelope, notifications: serials.map(view) }, behaviour);
  const page: Page = { bytes, envelope };
  state.cache.offer(key, page);
  return bytes;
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
  const envelope = Object.assign(echo, { timestamp, total: Math.min(total, largestTotal), notifications: NONE });
  return { status: 200, headers: HEADERS, body: serialise(call, envelope, request.repository, serials) };
};
