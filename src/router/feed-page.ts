import { PUBROUTER_ID_BASE } from "../model/ids.js";
import type { Notification } from "../model/notification.js";
import type { ApiName } from "../model/services.js";

export interface FeedRequest {
  /** All routed notifications, unless given. */
  repository?: string;
  /** Whose given notifications to list too. */
  api?: ApiName;
  /** Both ends are included. */
  since?: number;
  until?: number;
  /** Routed notifications from before this have been deleted. */
  keptSince?: number;
  afterSerial?: number;
  newestFirst?: boolean;
  offset: number;
  limit: number;
}

export interface FeedPage {
  total: number;
  serials: number[];
}

/** The routed notifications of one feed, which are in order of both serial and time. */
export interface RoutedFeed {
  length: number;
  serialAt(position: number): number;
  timeAt(position: number): number;
}

/** The first position below `length` at which `passed` holds, given that it then holds from there on. */
function firstWhere(length: number, passed: (position: number) => boolean): number {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (passed(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

const timeOf = ({ routing }: Notification): number => routing?.at as number;

/** The serial that a given notification's id would be. It is NaN, and so after nothing, if the id is not a number. */
const serialById = ({ id }: Notification): number => Number(id) - PUBROUTER_ID_BASE;

/** The given notifications that a request selects: by time, or by id if that is what the client is following. */
function select(given: Notification[], request: FeedRequest): Notification[] {
  const { api, repository, since = -Infinity, until = Infinity, afterSerial } = request;
  const selected = given.filter(
    (one) =>
      one.given?.api === api &&
      (repository === undefined || one.routing?.targets.includes(repository)) &&
      (afterSerial === undefined ? timeOf(one) >= since && timeOf(one) <= until : serialById(one) > afterSerial),
  );
  const order = afterSerial === undefined ? timeOf : serialById;
  return selected.sort((a, b) => order(a) - order(b));
}

/** A page of a feed, with the given notifications in their places among the routed ones. */
export function pageOf(feed: RoutedFeed, allGiven: Notification[], request: FeedRequest): FeedPage {
  const { since = -Infinity, keptSince = -Infinity, until, afterSerial, newestFirst, offset, limit } = request;
  const { length, serialAt, timeAt } = feed;
  const earliest = Math.max(since, keptSince);
  const start = Math.max(
    firstWhere(length, (position) => timeAt(position) >= earliest),
    afterSerial === undefined ? 0 : firstWhere(length, (position) => serialAt(position) > afterSerial),
  );
  const end = until === undefined ? length : firstWhere(length, (position) => timeAt(position) > until);
  const routed = Math.max(0, end - start);
  const given = allGiven.length > 0 ? select(allGiven, request) : allGiven;

  const follows = (position: number, one: Notification): boolean =>
    afterSerial === undefined
      ? (timeAt(position) - timeOf(one) || serialAt(position) - (one.given?.after ?? 0)) > 0
      : serialAt(position) > serialById(one);
  const placeOf = (index: number): number =>
    index + firstWhere(routed, (position) => follows(start + position, given[index] as Notification));

  const total = routed + given.length;
  const serials: number[] = [];
  for (let index = offset; index < Math.min(total, offset + limit); index++) {
    const place = newestFirst ? total - 1 - index : index;
    const before = given.length && firstWhere(given.length, (at) => placeOf(at) >= place);
    const next = given[before];
    serials.push(next && placeOf(before) === place ? next.serial : serialAt(start + place - before));
  }
  return { total, serials };
}
