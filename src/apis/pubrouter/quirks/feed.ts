import type { Operation } from "../../../model/contract.js";
import { DAY, startOfDay } from "../../../model/time.js";
import { callerOf } from "../../answer.js";
import { around, type Quirk, quirk, refiningFeed, withOperations } from "../../quirk.js";
import { errorReply } from "../../reply.js";
import { versions } from "../../versions.js";

const isFeed = ({ id }: Operation): boolean => id.startsWith("listRouted");

export const feedQuirks: Quirk[] = [
  quirk({
    id: "routed-is-own-feed",
    documented: "v3's `/routed` lists everything that was routed; v4 has no such path.",
    deployed: "In both it is the caller's own feed: empty for a publisher, and 400 for an admin.",
    serving: (base, { sign }) => ({
      ...withOperations(base, (operations, { hasWholeFeed }) => {
        const feeds = hasWholeFeed ? [] : operations.filter(isFeed);
        return [...operations, ...feeds.map((feed) => ({ ...feed, id: "listRouted", path: "/routed" }))];
      }),
      ...around(base, ["listRouted"], (call, next) => {
        const { id, role } = callerOf(call);
        if (role === "admin") return sign(errorReply(400, "An admin must name a repository: /routed/{repo_id}."));
        return next({ ...call, params: { repo_id: id } });
      }),
    }),
  }),
  quirk({
    id: "foreign-feed-forbidden",
    documented: "Any caller may read any repository's feed.",
    deployed: "Another account's id gives 403, whether or not it exists, unless the caller is an admin.",
    serving: (base, { sign }) =>
      around(base, ["listRoutedForRepository"], (call, next) => {
        const { id, role } = callerOf(call);
        const allowed = role === "admin" || id === call.params.repo_id;
        return allowed ? next(call) : sign(errorReply(403, "An account may read only its own feed."));
      }),
  }),
  quirk({
    id: "since-by-day",
    documented: "`since` works to the second.",
    deployed: "It is compared with the day of routing, so a time after midnight leaves out all of that day.",
    unobserved: true,
    retrieving: (base) =>
      refiningFeed(base, (query) => {
        const { since } = query.request;
        if (since === undefined) return query;
        return { ...query, request: { ...query.request, since: startOfDay(since + DAY - 1) } };
      }),
  }),
  quirk({
    id: "v3-accepts-since-id",
    documented: "v3 requires `since`.",
    deployed: "`since_id` will do, and is used if both are sent. It is not echoed.",
    serving: (base) =>
      withOperations(base, (operations, { takesSinceId }) => {
        const query = versions.v4.operations.find(isFeed)?.query ?? [];
        return takesSinceId ? operations : operations.map((one) => (isFeed(one) ? { ...one, query } : one));
      }),
  }),
  quirk({
    id: "both-cursors-echoed",
    documented: "v4 echoes only the one of `since` and `since_id` that it used.",
    deployed: "It echoes both if both were sent, and an empty `since_id` as an empty string.",
    retrieving: (base) =>
      refiningFeed(base, (query, parameters, call) => {
        if (!call.version.takesSinceId) return query;
        const since = (parameters.get("since") ?? "").replace(/^.{10}$/, "$&T00:00:00Z");
        const since_id = parameters.get("since_id") === "" ? "" : query.echo.since_id;
        return { ...query, echo: { ...query.echo, since, since_id } };
      }),
  }),
];
