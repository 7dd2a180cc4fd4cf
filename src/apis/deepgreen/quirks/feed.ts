import { InputError } from "../../../model/errors.js";
import { DAY, formatTime, parseTime, startOfDay } from "../../../model/time.js";
import { quote } from "../../../model/violations.js";
import type { Retrieving } from "../../behaviour.js";
import { around, type Quirk, quirk, refiningFeed } from "../../quirk.js";
import { readLooseDate } from "../loose-date.js";

const SEARCH_WINDOW = 10_000;
const PAGING = ["page", "pageSize"];
const DATES = ["since", "upto"];
const isInteger = (text: string): boolean => /^\s*[+-]?\d{1,15}\s*$/.test(text);
const isNegative = (text: string | null): boolean => isInteger(text ?? "") && Number(text) < 0;

/** Rewrites some parameters in a copy. Where `rewrite` gives nothing, a parameter is left out. */
function rewriting(
  base: Retrieving,
  names: string[],
  rewrite: (text: string | null, now: number) => string | null,
): Pick<Retrieving, "feedParameters"> {
  return {
    feedParameters(call) {
      const parameters = new URLSearchParams(base.feedParameters(call));
      for (const name of names) {
        const text = rewrite(parameters.get(name), call.state.clock.now());
        if (text === null) parameters.delete(name);
        else parameters.set(name, text);
      }
      return parameters;
    },
  };
}

export const feedQuirks: Quirk[] = [
  quirk({
    id: "feed-newest-first",
    documented: "Oldest first, so pages never change.",
    deployed: "Newest first, so pages shift as notifications arrive.",
    retrieving: (base) =>
      refiningFeed(base, (query) => ({ ...query, request: { ...query.request, newestFirst: true } })),
  }),
  quirk({
    id: "feed-upto",
    documented: "A feed has no upper bound.",
    deployed: "`upto` is a parameter and a member of every page. It means the end of its day, and is today by default.",
    retrieving: (base) =>
      refiningFeed(base, (query, parameters, call) => {
        const text = parameters.get("upto");
        const day = text ? parseTime(text) : call.state.clock.now();
        if (day === undefined) throw new InputError(`The parameter upto is ${quote(text)}. It must be a date.`);
        const until = startOfDay(day) + DAY - 1;
        // The members with no value are filled in later, and hold their places in the real server's order.
        const echo = { ...query.echo, timestamp: undefined, upto: formatTime(until), notifications: undefined };
        return { ...query, request: { ...query.request, until }, echo };
      }),
  }),
  quirk({
    id: "feed-search-window",
    documented: "A value out of range gives 400, and `total` counts everything.",
    deployed:
      "A negative `page` or `pageSize`, or a page beyond 10,000 items, gives an empty 200. `total` stops at 10,000.",
    unobserved: true,
    retrieving: (base) => ({
      ...rewriting(base, PAGING, (text) => (isNegative(text) ? null : text)),
      refineFeed(asked, parameters, call) {
        const { request, echo } = base.refineFeed(asked, parameters, call);
        const negative = PAGING.filter((name) => isNegative(call.search.get(name)));
        const isRefused = negative.length > 0 || request.offset + request.limit > SEARCH_WINDOW;
        return {
          request: isRefused ? { ...request, limit: 0 } : request,
          echo: { ...echo, ...Object.fromEntries(negative.map((name) => [name, Number(call.search.get(name))])) },
          largestTotal: isRefused ? 0 : SEARCH_WINDOW,
        };
      },
    }),
  }),
  quirk({
    id: "feed-id-ignores-case",
    documented: "`repo_id` is an account's id.",
    deployed: "Its case does not matter.",
    unobserved: true,
    serving: (base) =>
      around(base, ["listRoutedForRepository"], (call, next) => {
        const { accounts } = call.state;
        const id = call.params.repo_id ?? "";
        const meant =
          accounts.get(id) ?? accounts.all().find((account) => account.id.toLowerCase() === id.toLowerCase());
        return next({ ...call, params: { repo_id: meant?.id ?? id } });
      }),
  }),
  quirk({
    id: "feed-bad-parameter-crashes",
    documented: "A bad parameter gives 400.",
    deployed: "An unreadable date, or a `page` or `pageSize` that is not a whole number, gives 500.",
    serving: (base, { crash }) =>
      around(base, ["listRouted", "listRoutedForRepository"], (call, next) => {
        const parameters = call.behaviour.retrieving.feedParameters(call);
        for (const name of [...DATES, ...PAGING]) {
          const text = parameters.get(name);
          if (text === null) continue;
          const isReadable = PAGING.includes(name) ? isInteger(text) : text === "" || parseTime(text) !== undefined;
          if (!isReadable) crash(`It cannot read ${name}=${quote(text)}.`);
        }
        return next(call);
      }),
  }),
  quirk({
    id: "feed-dates-read-loosely",
    documented: "`since` is `YYYY-MM-DD` or `YYYY-MM-DDThh:mm:ssZ`.",
    deployed: "Most spellings work. `02/01/2020` is 2 January, and an offset is dropped, not converted.",
    retrieving: (base) => rewriting(base, DATES, (text, now) => readLooseDate(text ?? "", now) ?? text),
  }),
  quirk({
    id: "since-optional",
    documented: "`since` is required.",
    deployed: "It defaults to 1 June 2019.",
    retrieving: (base) => rewriting(base, ["since"], (text) => text || "2019-06-01"),
  }),
];
