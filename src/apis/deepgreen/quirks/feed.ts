import { InputError } from "../../../model/errors.js";
import { DAY, formatTime, parseTime, startOfDay } from "../../../model/time.js";
import { quote } from "../../../model/violations.js";
import { type Quirk, quirk } from "../../quirk.js";
import { readLooseDate } from "../loose-date.js";

const SEARCH_WINDOW = 10_000;
const isInteger = (text: string): boolean => /^\s*[+-]?\d{1,15}\s*$/.test(text);

export const feedQuirks: Quirk[] = [
  quirk({
    id: "feed-newest-first",
    documented: "Oldest first, so pages never change.",
    deployed: "Newest first, so pages shift as notifications arrive.",
    apply: (base) => ({
      readFeedQuery(call) {
        const query = base.readFeedQuery(call);
        return { ...query, request: { ...query.request, newestFirst: true } };
      },
    }),
  }),
  quirk({
    id: "feed-upto",
    documented: "A feed has no upper bound.",
    deployed: "`upto` is a parameter and a member of every page. It means the end of its day, and is today by default.",
    apply: (base) => ({
      readFeedQuery(call) {
        const query = base.readFeedQuery(call);
        const text = call.search.get("upto");
        const day = text ? parseTime(text) : call.state.clock.now();
        if (day === undefined) throw new InputError(`The parameter upto is ${quote(text)}. It must be a date.`);
        const until = startOfDay(day) + DAY - 1;
        // The members with no value are filled in later, and hold their places in the real server's order.
        const echo = { ...query.echo, timestamp: undefined, upto: formatTime(until), notifications: undefined };
        return { ...query, request: { ...query.request, until }, echo };
      },
    }),
  }),
  quirk({
    id: "feed-search-window",
    documented: "A value out of range gives 400, and `total` counts everything.",
    deployed:
      "A negative `page` or `pageSize`, or a page beyond 10,000 items, gives an empty 200. `total` stops at 10,000.",
    unobserved: true,
    apply: (base) => ({
      readFeedQuery(call) {
        const negative = ["page", "pageSize"].flatMap((name) => {
          const text = call.search.get(name) ?? "";
          return isInteger(text) && Number(text) < 0 ? [[name, Number(text)] as const] : [];
        });
        for (const [name] of negative) call.search.delete(name);
        const { request, echo } = base.readFeedQuery(call);
        const isRefused = negative.length > 0 || request.offset + request.limit > SEARCH_WINDOW;
        return {
          request: isRefused ? { ...request, limit: 0 } : request,
          echo: { ...echo, ...Object.fromEntries(negative) },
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
    apply: (base) => ({
      readFeedQuery(call) {
        const { accounts } = call.state;
        const id = call.params.repo_id;
        if (!id || accounts.get(id)) return base.readFeedQuery(call);
        const meant = accounts.all().find((account) => account.id.toLowerCase() === id.toLowerCase());
        return base.readFeedQuery({ ...call, params: { repo_id: meant?.id ?? id } });
      },
    }),
  }),
  quirk({
    id: "feed-bad-parameter-crashes",
    documented: "A bad parameter gives 400.",
    deployed: "An unreadable date, or a `page` or `pageSize` that is not a whole number, gives 500.",
    apply: (base, { crash }) => ({
      readFeedQuery(call) {
        for (const name of ["since", "upto", "page", "pageSize"]) {
          const text = call.search.get(name);
          if (text === null) continue;
          const isReadable = name.startsWith("page") ? isInteger(text) : text === "" || parseTime(text) !== undefined;
          if (!isReadable) crash(`It cannot read ${name}=${quote(text)}.`);
        }
        return base.readFeedQuery(call);
      },
    }),
  }),
  quirk({
    id: "feed-dates-read-loosely",
    documented: "`since` is `YYYY-MM-DD` or `YYYY-MM-DDThh:mm:ssZ`.",
    deployed: "Most spellings work. `02/01/2020` is 2 January, and an offset is dropped, not converted.",
    apply: (base) => ({
      readFeedQuery(call) {
        for (const name of ["since", "upto"]) {
          const date = readLooseDate(call.search.get(name) ?? "", call.state.clock.now());
          if (date) call.search.set(name, date);
        }
        return base.readFeedQuery(call);
      },
    }),
  }),
  quirk({
    id: "since-optional",
    documented: "`since` is required.",
    deployed: "It defaults to 1 June 2019.",
    apply: (base) => ({
      readFeedQuery(call) {
        if (!call.search.get("since")) call.search.set("since", "2019-06-01");
        return base.readFeedQuery(call);
      },
    }),
  }),
];
