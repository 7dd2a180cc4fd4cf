import { Skip } from "../errors.js";
import { everyOne } from "../every-one.js";
import { isTest } from "../facts/articles.js";
import type { Listing } from "../feed.js";
import { distinct, type Item } from "../item.js";
import type { Page } from "../page.js";
import { rule } from "../rule.js";
import { day, second, timeOf, timestamp } from "../time.js";

/** How long an analysed notification may take to be listed, with both times cut to the second. */
const listingDelay = 3 * second;

const after = ["paging.is-the-same-at-any-size", "since.date-means-midnight"];

export const history = [
  rule({
    id: "history.loses-nothing",
    level: "must",
    says: "What a feed listed early in the run it still lists after the deposits and downloads.",
    source: "feed",
    needs: ["filledSurveys", "lastListings"],
    after,
    check: ({ api, lastListings }) =>
      everyOne(lastListings, async (last) => {
        const { feed, first } = last;
        const listed = new Set(last.items.map(({ id }) => id));
        const spans = spansOf(last);
        const downloaded = api.log
          .filter(({ call }) => call.operation === "getContent")
          .map(({ call }) => call.url)
          .join();
        const isDue = (item: Item): boolean =>
          spans.some(
            ({ from, to }) => item.analysed > from && item.analysed <= (last.complete ? Number.POSITIVE_INFINITY : to),
          ) ||
          isTest(item) ||
          downloaded.includes(`/${item.id}/`);
        const seen = distinct(feed.listings.flatMap(({ items }) => items));
        // The oldest may rightly be deleted at any moment.
        const missing = seen.filter(
          (item) => !listed.has(item.id) && first.now - item.analysed < 80 * day && isDue(item),
        );
        for (const item of missing.slice(-5)) await feed.expectListed(item, "it listed before", item.answer);
      }),
  }),
  rule({
    id: "history.adds-only-at-the-end",
    level: "must",
    says: "No notification appears with an `analysis_date` before that of one that was already listed.",
    source: "feed",
    needs: ["routing", "lastListings"],
    after,
    advice: "A client that asks for what is new since the last notification that it saw will never get this one.",
    check: ({ lastListings }) =>
      everyOne(arrivals(lastListings), ({ item, absentFrom }) => {
        for (const listing of absentFrom) {
          const span = spansOf(listing).find(({ from, to }) => item.analysed > from && item.analysed < to);
          if (!span) continue;
          const expected = `new notifications to be analysed at ${timestamp(span.to)} or later, as one already listed was`;
          item.answer.fail(
            expected,
            `notification ${item.id}, analysed at ${timestamp(item.analysed)}`,
            listing.first.answer,
          );
        }
      }),
  }),
  rule({
    id: "history.is-complete-up-to-timestamp",
    level: "should",
    says: "Nor with one that is more than a few seconds before the `timestamp` of an answer that lacked it.",
    source: "feedResponses",
    needs: ["routing", "lastListings"],
    after: ["history.adds-only-at-the-end", "envelope.timestamp-is-current"],
    advice: "A client that uses each `timestamp` as its next `since` will never get this one.",
    check: ({ lastListings }) =>
      everyOne(arrivals(lastListings), ({ item, absentFrom }) => {
        for (const listing of absentFrom) {
          const { feed, first } = listing;
          const newest = spansOf(listing).at(feed.isOldestFirst ? -1 : 0);
          if (!newest || item.analysed <= newest.from || !(item.analysed < first.now - listingDelay)) continue;
          const expected = `new notifications to be analysed after ${timestamp(first.now)}, when the feed lacked them`;
          item.answer.fail(expected, `notification ${item.id}, analysed at ${timestamp(item.analysed)}`, first.answer);
        }
      }),
  }),
];

/** Each notification that turned up during the run, with the earlier listings that reached the feed's new end. */
function arrivals(lastListings: Listing[]): { item: Item; absentFrom: Listing[] }[] {
  const found = lastListings.flatMap(({ feed }) => {
    // Only by date, which every router can do, and in the largest pages, which are read to the end.
    const listings = feed.listings.filter(
      ({ first: { query, size } }) => /^[\d-]{10}$/.test(`${query.since}`) && size === feed.api.spec.maxPageSize,
    );
    const seen = new Set<string>();
    return listings.flatMap(({ items }, index) => {
      const fresh = items.filter(({ id, analysed }) => !seen.has(id) && analysed);
      for (const { id } of fresh) seen.add(id);
      const absentFrom = listings.slice(0, index).filter(({ feed, pages }) => !feed.isOldestFirst || reachesEnd(pages));
      return absentFrom.length > 0 ? fresh.map((item) => ({ item, absentFrom })) : [];
    });
  });
  if (found.length === 0) throw new Skip("No notification with an `analysis_date` arrived during the run.");
  return found;
}

const reachesEnd = (pages: Page[]): boolean => (pages.at(-1)?.number ?? 0) >= (pages[0]?.lastNumber ?? 0);

/** The stretches of time, ends excluded, of which a listing has every notification that the feed then had. */
function spansOf({ feed, first, pages, complete }: Listing): { from: number; to: number }[] {
  const runs: Page[][] = [];
  for (const [index, page] of pages.entries()) {
    if (pages[index - 1]?.number === page.number - 1) runs.at(-1)?.push(page);
    else runs.push([page]);
  }
  const timesIn = (run: Page[]): number[] =>
    run.flatMap(({ items }) => items.flatMap(({ analysed }) => analysed || []));
  return runs.map((run) => ({
    from: complete ? timeOf(first.query.since) : Math.min(...timesIn(run)),
    // Where new notifications go to the front, one that arrived after the first page was read is on no page.
    to: Math.max(...timesIn(feed.isOldestFirst ? run : run.slice(0, 1))),
  }));
}
