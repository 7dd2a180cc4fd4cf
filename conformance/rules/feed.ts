import { expectKeyWanted } from "../doors.js";
import { Blocked, Skip } from "../errors.js";
import { everyOne, pairs } from "../every-one.js";
import { optional } from "../facts/fact.js";
import { isListed, isPublicView } from "../facts/gathered.js";
import * as facts from "../facts/index.js";
import { beginning, feedScopes, openFeed } from "../facts/openings.js";
import { additionsIn, findRepository } from "../facts/targets.js";
import { Feed, type Listing } from "../feed.js";
import type { Answer } from "../http/answer.js";
import type { Query } from "../http/client.js";
import { distinct, type Item } from "../item.js";
import { type JsonObject, listAt, show, withValue } from "../json.js";
import { rule } from "../rule.js";
import { timestamp } from "../time.js";

const nobody = "fedcba9876543210fedcba9876543210";

export const feed = [
  rule({
    id: "feed.lists-all-routed",
    when: "wholeFeed",
    level: "must",
    says: "`GET /routed` with `since` as a date answers 200 with a list of notifications and a total.",
    source: "wholeFeed",
    async check({ api }) {
      await openFeed(api);
    },
  }),
  rule({
    id: "feed.lists-for-a-repository",
    level: "must",
    says: "`GET /routed/{repo_id}` with `since` as a date answers 200 with a list of notifications and a total.",
    source: "repositoryFeed",
    needs: ["repositoryId"],
    advice: "Check that --repository-id is the id of a repository's account, and that the key is that account's.",
    async check({ api }) {
      await openFeed(api, api.settings.repositoryId);
    },
  }),
  rule({
    id: "feed.is-public",
    when: "public",
    level: "must",
    says: "The feeds can be read without a key.",
    source: "feedParameters",
    check: ({ api }) =>
      everyOne(feedScopes(api), async (scope) =>
        (await new Feed(api, scope, "anonymous").ask({ since: beginning })).expectStatus(200),
      ),
  }),
  rule({
    id: "feed.is-closed-without-a-key",
    unless: "public",
    level: "must",
    says: "The feed answers 401 to a missing or unknown key.",
    source: "keys",
    needs: ["repositoryId"],
    check({ api }) {
      const feed = new Feed(api, api.settings.repositoryId, "anonymous");
      const queries: Query[] = [{ since: beginning }, { since_id: 0, page: 2 }];
      return everyOne(queries, (query) => expectKeyWanted((as) => feed.ask(query, as)));
    },
  }),
  rule({
    id: "feed.is-the-same-with-a-key",
    when: "public",
    level: "must",
    says: "Sending a valid key does not change what a feed lists.",
    source: "feedParameters",
    needs: ["filledSurveys"],
    after: ["feed.is-public", "paging.is-repeatable"],
    async check({ api, filledSurveys }) {
      const callers = api.callers("repository", "publisher");
      if (callers.length === 0) throw new Skip("Needs --repository-key or --publisher-key.", ["--repository-key"]);
      await everyOne(pairs(filledSurveys, callers), async ([{ feed, since }, as]) => {
        const query = { since, pageSize: 5 };
        await feed.expectAgreement(await feed.read(query), await feed.read(query, { as }));
      });
    },
  }),
  rule({
    id: "feed.oldest-first",
    level: "must",
    says: "Notifications are listed in order of `analysis_date`, oldest first, within and across pages.",
    source: "feed",
    needs: ["filledSurveys"],
    after: ["paging.has-no-repeats"],
    check({ filledSurveys }) {
      for (const listing of filledSurveys) expectOldestFirst(inOrderRead(listing));
      requireOrder(filledSurveys);
    },
  }),
  rule({
    id: "feed.oldest-first-for-any-query",
    level: "must",
    says: "The order is the same whatever the parameters.",
    source: "feed",
    needs: ["filledSurveys", "allPages"],
    after: ["feed.oldest-first"],
    async check({ filledSurveys, allPages }) {
      for (const { feed, since } of filledSurveys)
        expectOldestFirst((await optional(feed.read({ since: `${since}T00:00:00Z` })))?.items ?? []);
      for (const { items } of allPages) expectOldestFirst(items);
      requireOrder(allPages);
    },
  }),
  rule({
    id: "feed.ids-ascend",
    when: "idCursor",
    level: "must",
    says: "Notifications are listed in ascending order of `id`.",
    source: "feedCursors",
    needs: ["filledSurveys", "allPages"],
    after: ["feed.oldest-first"],
    check({ filledSurveys, allPages }) {
      for (const { items } of [...filledSurveys, ...allPages]) {
        items.forEach((item, index) => {
          const before = items[index - 1];
          if (before && Number(item.id) <= Number(before.id))
            item.fail("rising ids", `comes after ${before.id}`, before);
        });
      }
    },
  }),
  rule({
    id: "feed.whole-includes-repository",
    when: "wholeFeed",
    level: "must",
    says: "Whatever a repository's feed lists, `/routed` lists too.",
    source: "wholeFeed",
    needs: ["repositoryId", "filledSurveys"],
    after: ["paging.is-the-same-at-any-size", "feed.lists-all-routed", "feed.lists-for-a-repository"],
    async check({ fact }) {
      const [whole, own] = await fact(facts.surveys);
      if (!own?.items.length) throw new Skip("Nothing has been routed to the repository of --repository-id.");
      const known = new Set(whole.items.map(({ id }) => id));
      const strangers = own.items.filter(({ id, analysed }) => !known.has(id) && analysed);
      // It may only be newer than what was read of the whole feed, or outside that stretch, so it is looked up.
      for (const item of distinct([strangers[0], strangers.at(-1)]))
        await whole.feed.expectListed(item, "the repository's feed lists", item.answer);
    },
  }),
  rule({
    id: "feed.is-filtered-by-repository",
    level: "must",
    says: "The feed of a repository that does not exist lists nothing.",
    source: "repositoryFeed",
    needs: ["filledSurveys"],
    check({ api, filledSurveys: [{ feed }] }) {
      const { repositoryId } = api.settings;
      // The second shows up a search that matches part of an id.
      return everyOne([nobody, ...(repositoryId ? [`${repositoryId}-${nobody}`] : [])], async (id) => {
        const answer = (await feed.of(id).ask({ since: beginning })).expectStatus(200, 400, 401, 403, 404);
        const { length } = listAt(answer.json, "notifications");
        if (length > 0) answer.fail("no notifications", `${length} of them`);
      });
    },
  }),
  rule({
    id: "feed.hides-targets",
    level: "must",
    says: "Neither a feed nor the public view of an item in it tells which repositories it was routed to.",
    source: "repositoryFeed",
    needs: ["allItems", "allPages", "openings"],
    async check({ api, allItems, allPages, openings: [{ feed }] }) {
      const { repositoryId } = api.settings;
      const views = [
        ...allItems.filter((item) => isListed(item) || isPublicView(item)),
        ...allPages.map(({ answer }) => ({ answer, json: withValue(answer.json, "notifications", undefined) })),
        ...allPages.map(({ answer }) => ({ answer, json: customHeaders(answer) })),
      ];
      const additions = views.flatMap(({ answer, json }) =>
        additionsIn(json, api.spec.fields).map((addition) => ({ ...addition, answer })),
      );
      const expected = "no mention of a notification's targets";
      for (const { answer, path, isNamedForTargets, words } of additions) {
        // In its own feed, a repository's id tells it nothing new.
        const isNews = repositoryId !== undefined && answer.call.operation !== "listRoutedForRepository";
        if (isNamedForTargets || (isNews && words.includes(repositoryId))) answer.fail(expected, `\`${path}\``);
      }

      const others = additions.flatMap(({ words }) => words).filter((word) => word !== repositoryId);
      const found = await findRepository(others, feed);
      // Where any id at all has a feed, another rule fails, and having one proves nothing.
      if (!found || (await findRepository([nobody], feed))) return;
      const leak = additions.find(({ words }) => words.includes(found.id));
      leak?.answer.fail(expected, `\`${leak.path}\` with ${show(found.id)}, a repository's id`, found.answer);
    },
  }),
];

const customHeaders = ({ reply }: Answer): JsonObject =>
  Object.fromEntries(
    [...reply.headers].filter(([name]) => name.startsWith("x-") && !/^x-(request|trace|correlation|amz)/.test(name)),
  );

/** Where new notifications go to the front, so many may arrive in mid-listing that a later page has newer ones. */
const inOrderRead = ({ feed, first, pages, items }: Listing): Item[] =>
  feed.isOldestFirst || pages.every(({ total }) => total === first.total) ? items : first.items;

function requireOrder(lists: { items: Item[] }[]): void {
  const times = lists.map(({ items }) => new Set(items.flatMap(({ analysed }) => analysed || [])).size);
  if (Math.max(...times) === 0) throw new Blocked("model.has-dates");
  if (Math.max(...times) === 1) throw new Skip("Everything listed was routed in the same second.");
}

function expectOldestFirst(items: Item[]): void {
  const isReversed = !items.some((item, index) => item.analysed < (items[index + 1]?.analysed ?? 0));
  items.forEach((item, index) => {
    const before = items[index - 1];
    if (!before || !(item.analysed < before.analysed)) return;
    const order = `analysed at ${timestamp(item.analysed)}, follows one analysed at ${timestamp(before.analysed)}`;
    item.fail(`the oldest first, not ${isReversed ? "the newest" : "a mixture"}`, order, before);
  });
}
