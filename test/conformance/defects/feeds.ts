import { always, answer, edit, editItems, from, instead, isOwn, on, relist, resend, withHeader } from "../target.js";

const feed = (when, layer) => on("feed", when, layer);
const envelope = (change, when = always) => feed(when, edit(change));
const whole = ({ path }) => path === "/routed";
const own = ({ path }) => path === "/routed/repository";
const hasTime = ({ query }) => /T/.test(query.since ?? "");
const isDate = ({ query }) => /^20\d\d-[01]\d-[0-3]\d$/.test(query.since ?? "");
const bySinceId = ({ query }) => /^\d+$/.test(query.since_id ?? "");
const refused = answer(400, { error: "No." });
const later = (time, seconds) => new Date(Date.parse(time) + seconds * 1000).toISOString().replace(".000", "");
const inSeconds = (since) => later(since, 0);

/** Filters by another time than the one asked for, and echoes the right one. */
const shiftSince = (when, shift) =>
  feed(when, async (hit) => {
    const response = await hit.forward({ query: { since: shift(hit.query.since) } });
    return response.ok ? Response.json({ ...(await response.json()), since: inSeconds(hit.query.since) }) : response;
  });

const shiftSinceId = (by, when = always) =>
  feed(
    (hit) => bySinceId(hit) && when(hit),
    async (hit) => {
      const since_id = Number(hit.query.since_id);
      const response = await hit.forward({ query: { since_id: Math.max(since_id + by, 0) } });
      return response.ok ? Response.json({ ...(await response.json()), since_id }) : response;
    },
  );

/** Answers a bad value as if it had been a good one. */
const forgive = (name, isBad, good) =>
  feed(({ query }) => isBad(query[name], query), resend({ query: { [name]: good } }));

const swapTies = (items) => items.toSorted((a, b) => a.analysis_date.localeCompare(b.analysis_date) || -1);

export const feedDefects = {
  "feed.lists-all-routed": [
    feed(whole, answer(500)),
    feed(whole, answer(404)),
    feed(whole, answer(200, { items: [] })),
  ],
  "feed.lists-for-a-repository": feed(own, answer(404)),
  "feed.is-public": [
    feed(from("anonymous"), answer(401)),
    feed((hit) => own(hit) && hit.as === "anonymous", answer(401)),
  ],
  "feed.is-closed-without-a-key": [
    feed(from("anonymous"), resend({ as: "repository" })),
    feed(from("stranger"), resend({ as: "repository" })),
  ],
  "feed.is-the-same-with-a-key": feed(
    (hit) => whole(hit) && hit.as === "repository",
    resend({ path: "/routed/repository" }),
  ),
  "feed.oldest-first": [
    feed(
      always,
      relist((items) => items.toReversed()),
    ),
    feed(
      own,
      relist((items) => [...items.slice(0, -9), ...items.slice(-9).toReversed()]),
    ),
  ],
  "feed.oldest-first-for-any-query": feed(
    hasTime,
    relist((items) => items.toReversed()),
  ),
  "feed.ids-ascend": feed(always, relist(swapTies)),
  "feed.whole-includes-repository": feed(
    whole,
    relist(async (items, hit) => {
      const first = await hit.forward({
        path: "/routed/repository",
        query: { since: "2000-01-01", page: 1, pageSize: 9 },
      });
      const { id } = (await first.json()).notifications.at(-1);
      return items.filter((item) => item.id !== id);
    }),
  ),
  "feed.is-filtered-by-repository": [
    feed((hit) => !whole(hit), resend({ path: "/routed/repository" })),
    feed(({ path }) => path.startsWith("/routed/repository-"), resend({ path: "/routed/repository" })),
  ],
  "feed.hides-targets": [
    editItems((item) => Object.assign(item, { repositories: ["repository"] }), "feed"),
    envelope(
      ({ notifications }) => Object.assign(notifications.at(-1) ?? {}, { targets: ["x"] }),
      ({ query }) => query.page > 2,
    ),
    editItems((item) => Object.assign(item, { targets: { x: true } }), "feed"),
    {
      apis: ["v1", "v3"],
      defects: [
        feed(
          own,
          editItems((item) => Object.assign(item.metadata, { also: "x, other-repository" })),
        ),
        editItems((item) => Object.assign(item, { status: { repository: "due" } }), "notification"),
        feed(whole, instead(200, withHeader("x-delivered", "repository"))),
        envelope((body) => Object.assign(body, { extra: [{ to: "repository" }] }), whole),
      ],
    },
  ],

  "paging.serves-pages-of-100": feed(({ query }) => query.pageSize === "100", refused),
  "paging.keeps-to-page-size": feed(
    ({ query }) => query.pageSize > 0 && query.pageSize < 25,
    resend({ query: { pageSize: 25 } }),
  ),
  "paging.adds-up-to-total": [
    envelope((body) => body.notifications.pop()),
    envelope((body) => body.total++),
    envelope(
      (body) => body.notifications.length < body.pageSize && body.notifications.splice(0),
      ({ query }) => query.page > 1,
    ),
  ],
  "paging.ends": [
    feed(
      always,
      instead(200, async (_, response) => {
        const { page, notifications } = await response.clone().json();
        return page > 1 && notifications.length === 0 ? new Response(null, { status: 404 }) : response;
      }),
    ),
    envelope(async (body, hit) => {
      if (body.notifications.length === 0)
        body.notifications = (await (await hit.forward({ query: { page: 1 } })).json()).notifications;
    }),
  ],
  "paging.is-repeatable": envelope(({ notifications }, { state, url }) => {
    if (state[url.href]) notifications.push(...notifications.splice(0, 1));
    state[url.href] = true;
  }),
  "paging.has-no-repeats": [
    feed(
      always,
      relist((items, { query }) => (query.page > 1 ? [items[0], ...items.slice(0, -1)] : items)),
    ),
    feed(
      always,
      relist((items, { query }) => (query.page > 4 ? [items[0], ...items.slice(0, -1)] : items)),
    ),
  ],
  "paging.is-the-same-at-any-size": feed(({ query }) => query.pageSize === "100", relist(swapTies)),
  "paging.splits-ties-cleanly": feed(({ query }) => query.pageSize === "1" && query.page % 2, relist(swapTies)),
  "paging.page-size-defaults-to-25": feed(({ query }) => !query.pageSize, resend({ query: { pageSize: 20 } })),
  "paging.page-defaults-to-1": feed(({ query }) => !query.page, resend({ query: { page: 2 } })),
  "paging.is-capped-at-100": feed(
    ({ query }) => query.pageSize > 100,
    async (hit) => {
      const body = await (await hit.forward({ query: { pageSize: 100 } })).json();
      return Response.json({ ...body, notifications: Array(101).fill(body.notifications[0]) });
    },
  ),
  "paging.holds-while-the-feed-grows": feed(
    always,
    relist((items) => [...items.filter(isOwn), ...items.filter((item) => !isOwn(item))]),
  ),
  "paging.adds-up-for-any-query": envelope((body) => Object.assign(body, { total: body.total + 3 }), hasTime),
  "paging.total-never-shrinks": envelope((body) => body.notifications.length || Object.assign(body, { total: 0 })),

  "since.takes-a-time": [feed(hasTime, refused)],
  "since.is-inclusive": [
    shiftSince(hasTime, (since) => later(since, 1)),
    envelope((body) =>
      Object.assign(body, { notifications: body.notifications.filter((item) => item.analysis_date > body.since) }),
    ),
  ],
  "since.date-means-midnight": shiftSince(isDate, (since) => `${since}T12:00:00Z`),
  "since.excludes-earlier": [
    shiftSince(hasTime, (since) => later(since, -1)),
    shiftSince(hasTime, (since) => since.slice(0, 10)),
    shiftSince(isDate, (since) => later(since, -8 * 3600)),
  ],
  "since.may-be-in-the-future": feed((hit) => isDate(hit) && hit.query.since > "2027", refused),

  "since-id.stands-in-for-since": feed(({ query, as }) => !query.since && as === "repository", refused),
  "since-id.is-exclusive": shiftSinceId(-1),
  "since-id.lists-everything-later": [
    shiftSinceId(1),
    feed(({ query }) => /^9+$/.test(query.since_id), resend({ query: { since_id: 999_999_999 } })),
    feed(
      bySinceId,
      relist((items, { query }) => (query.page > 1 ? items.toSpliced(5, 1) : items)),
    ),
  ],

  "parameters.since-is-required": forgive("since", (since, query) => !since && !query.since_id, "2000-01-01"),
  "parameters.since-is-a-date": [
    forgive("since", (since) => since === "not-a-date", "2000-01-01"),
    feed((hit) => own(hit) && /-13-/.test(hit.query.since), answer(500)),
  ],
  "parameters.since-id-is-a-number": forgive("since_id", (id) => /\D/.test(id ?? ""), 0),
  "parameters.page-is-a-number": forgive("page", (page) => /[a-z]/.test(page ?? ""), 1),
  "parameters.page-size-is-a-number": forgive("pageSize", (size) => /[a-z]/.test(size ?? ""), 25),
  "parameters.zero-is-handled": feed(({ query }) => query.page === "0", answer(500)),
  "parameters.page-is-not-zero": forgive("page", (page) => page === "0", 1),
  "parameters.page-size-is-not-zero": forgive("pageSize", (size) => size === "0", 25),
  "parameters.are-not-negative": forgive("page", (page) => page < 0, 1),
  "parameters.page-size-is-at-most-100": [
    { apis: ["v1"], defects: forgive("pageSize", (size) => size > 100, 100) },
    forgive("pageSize", (size) => size > 100, 25),
    {
      router: { count: 400 },
      defects: feed(
        ({ query }) => query.pageSize > 100,
        resend(({ query }) => ({ query: { pageSize: 100, page: query.page > 1 ? 3 : 1 } })),
      ),
    },
  ],

  "envelope.fits-spec": [
    envelope((body) => Object.assign(body, { timestamp: body.timestamp.replace("Z", ".000Z") })),
    envelope(
      ({ notifications }) => Object.assign(notifications.at(-1) ?? {}, { links: "none" }),
      ({ query }) => query.page === "4",
    ),
  ],
  "envelope.echoes-since": envelope((body, { query }) => Object.assign(body, { since: query.since ?? "" })),
  "envelope.echoes-since-id": envelope((body) => Object.assign(body, { since_id: body.since_id ?? 0 })),
  "envelope.echoes-page": envelope((body) => Object.assign(body, { page: 1 })),
  "envelope.echoes-page-size": envelope((body) => Object.assign(body, { pageSize: body.notifications.length })),
  "envelope.timestamp-is-current": envelope((body) => Object.assign(body, { timestamp: "2020-01-01T00:00:00Z" })),
  "envelope.counts-are-numbers": envelope((body) => Object.assign(body, { total: `${body.total}` })),
};
