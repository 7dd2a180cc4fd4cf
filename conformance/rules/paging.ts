import { Blocked, Skip } from "../errors.js";
import { pairs } from "../every-one.js";
import { optional } from "../facts/fact.js";
import * as facts from "../facts/index.js";
import { beginning } from "../facts/openings.js";
import { type Survey, survey } from "../facts/surveys.js";
import { expectNoRepeats, expectUnmoved, type Listing } from "../feed.js";
import { countAt, listAt } from "../json.js";
import type { Page } from "../page.js";
import { rule } from "../rule.js";

export const paging = [
  rule({
    id: "paging.serves-pages-of-100",
    level: "must",
    says: "Each page can be had at the largest `pageSize`.",
    source: "feedParameters",
    needs: ["openings"],
    async check(context) {
      for (const opening of context.openings) await survey(opening, context);
    },
  }),
  rule({
    id: "paging.keeps-to-page-size",
    level: "must",
    says: "A page holds no more than `pageSize` notifications.",
    source: "feedParameters",
    needs: ["filledSurveys"],
    async check({ filledSurveys }) {
      for (const survey of filledSurveys) {
        for (const { items, size, answer } of [...survey.pages, ...(await walk(survey)).pages]) {
          if (items.length > size) answer.fail(`at most ${size} notifications`, `${items.length}`);
        }
      }
    },
  }),
  rule({
    id: "paging.adds-up-to-total",
    level: "must",
    says: "Every page but the last is full, and together they hold `total` notifications.",
    source: "feedResponses",
    needs: ["surveys"],
    after: ["paging.keeps-to-page-size"],
    async check({ surveys }) {
      for (const survey of surveys) {
        const { feed, start } = survey;
        for (const page of [...survey.pages, ...(await walk(survey)).pages]) expectFull(page);
        // A long feed is not read whole, but a client must be able to reach its end.
        if (survey.since !== beginning)
          expectFull(await feed.read({ since: beginning, page: start.lastNumber, pageSize: start.size }));
      }
    },
  }),
  rule({
    id: "paging.ends",
    level: "must",
    says: "A page past the end is an empty list, or is refused as out of range.",
    source: "feedResponses",
    needs: ["surveys"],
    after: ["paging.adds-up-to-total"],
    async check({ surveys }) {
      for (const survey of surveys) {
        const { query, lastNumber } = (await walk(survey)).first;
        for (const page of [lastNumber + 1, lastNumber + 10]) {
          const { status } = (await survey.feed.ask({ ...query, page })).expectStatus(200, 400);
          if (status === 200) expectFull(await survey.feed.read({ ...query, page }));
        }
      }
    },
  }),
  rule({
    id: "paging.is-repeatable",
    level: "must",
    says: "The same request lists the same notifications in the same order.",
    source: "feed",
    needs: ["filledSurveys"],
    after: ["paging.adds-up-to-total"],
    async check({ filledSurveys }) {
      for (const survey of filledSurveys) {
        const { feed, pages } = await walk(survey);
        for (const page of new Set([pages[0], pages.at(-1)].filter((page) => page !== undefined)))
          await feed.expectAgreement(page, await feed.read(page.query, { fresh: true }));
      }
    },
  }),
  rule({
    id: "paging.has-no-repeats",
    level: "must",
    says: "No notification is listed twice, on one page or on two.",
    source: "feed",
    needs: ["filledSurveys"],
    after: ["paging.is-repeatable"],
    async check({ filledSurveys }) {
      for (const survey of filledSurveys) {
        const { feed, since } = survey;
        await feed.lookingAgain(async (fresh) =>
          expectNoRepeats(fresh ? await feed.list({ since }, {}, { fresh }) : survey),
        );
        await feed.lookingAgain(async (fresh) => expectNoRepeats(await walk(survey, fresh)));
      }
    },
  }),
  rule({
    id: "paging.is-the-same-at-any-size",
    level: "must",
    says: "Paging through a feed gives the same sequence at any `pageSize`.",
    source: "feed",
    needs: ["filledSurveys"],
    after: ["paging.has-no-repeats", "paging.ends"],
    async check({ filledSurveys }) {
      for (const survey of filledSurveys) await expectAgreement(survey, (await walk(survey)).pages);
    },
  }),
  rule({
    id: "paging.splits-ties-cleanly",
    level: "must",
    says: "A page break between notifications with the same `analysis_date` neither repeats nor loses one.",
    source: "feed",
    needs: ["filledSurveys"],
    after: ["paging.is-the-same-at-any-size"],
    async check({ api, fact, filledSurveys }) {
      let tied: Listing[] = filledSurveys.filter((survey) => tiesIn(survey).length > 0);
      // The suite's own deposits are likely to have been routed together.
      if (tied.length === 0)
        tied = (await optional(fact(facts.routing)))?.recent.filter((one) => tiesIn(one).length > 0) ?? [];
      if (tied.length === 0) {
        if (!filledSurveys.some(({ items }) => items.some(({ analysed }) => analysed)))
          throw new Blocked("model.has-dates");
        throw api.wanting("No two notifications have the same `analysis_date`.", "publisherKey", "write");
      }
      for (const listing of tied) {
        const [ties, { since }] = [tiesIn(listing), listing.first.query];
        for (const page of new Set([...ties.slice(0, 1), ...ties.slice(-1)].flatMap((place) => [place, place + 1])))
          await expectAgreement(listing, [await listing.feed.read({ since, pageSize: 1, page }, { fresh: true })]);
      }
    },
  }),
  rule({
    id: "paging.page-size-defaults-to-25",
    level: "must",
    says: "Without `pageSize`, a page holds the default number of notifications.",
    source: "feedParameters",
    needs: ["filledSurveys"],
    after: ["paging.is-the-same-at-any-size"],
    async check({ api, filledSurveys }) {
      const { defaultPageSize } = api.spec;
      for (const survey of filledSurveys) {
        const page = await survey.feed.read({
          since: survey.since,
          page: survey.first.total > defaultPageSize ? 2 : 1,
        });
        for (const unsized of [survey.start, page]) expectFull(unsized);
        await expectAgreement(survey, [page]);
      }
      const isShort = filledSurveys.every(({ start, first }) => Math.max(start.total, first.total) <= defaultPageSize);
      return isShort ? "The feed fits on one page, which held all of it." : undefined;
    },
  }),
  rule({
    id: "paging.page-defaults-to-1",
    level: "must",
    says: "Without `page`, the first page is given.",
    source: "feedParameters",
    needs: ["filledSurveys"],
    after: ["paging.is-the-same-at-any-size"],
    async check({ filledSurveys }) {
      for (const survey of filledSurveys)
        await expectAgreement(survey, [await survey.feed.read({ since: survey.since, pageSize: 2 })]);
    },
  }),
  rule({
    id: "paging.is-capped-at-100",
    level: "must",
    says: "No page holds more than the largest `pageSize` allows, whatever is asked for.",
    source: "feedParameters",
    needs: ["openings"],
    async check({ api, openings }) {
      const { maxPageSize, oversizes } = api.spec;
      for (const { feed } of openings) {
        for (const pageSize of oversizes) {
          const answer = (await feed.ask({ since: beginning, pageSize })).expectStatus(200, 400);
          const { length } = listAt(answer.json, "notifications");
          if (length > maxPageSize) answer.fail(`at most ${maxPageSize} notifications`, `${length}`);
          if (countAt(answer.json, "pageSize") > maxPageSize) answer.expectField("pageSize", maxPageSize);
        }
      }
    },
  }),
  rule({
    id: "paging.holds-while-the-feed-grows",
    level: "must",
    says: "New notifications go to the end of a feed, and leave its earlier pages as they were.",
    source: "feed",
    needs: ["deposits", "routing", "openings"],
    after: ["feed.oldest-first", "paging.is-the-same-at-any-size"],
    async check({ deposits: { before } }) {
      const filled = before.map(({ stretch }) => stretch).filter(({ items }) => items.length > 0);
      if (filled.length === 0) throw new Skip("The feed was empty before the deposits.");
      for (const { feed, pages } of filled)
        for (const page of pages) expectUnmoved(page, await feed.read(page.query, { fresh: true }));
    },
  }),
  rule({
    id: "paging.adds-up-for-any-query",
    level: "must",
    says: "`total` counts what the filter selects, and agrees with the length of every page.",
    source: "feedResponses",
    needs: ["allPages"],
    after: ["paging.ends", "paging.page-size-defaults-to-25"],
    check({ allPages }) {
      for (const page of allPages) expectFull(page);
    },
  }),
  rule({
    id: "paging.total-never-shrinks",
    level: "must",
    says: "`total` is the same on every page of a query, except that it may grow.",
    source: "feedResponses",
    needs: ["openings", "allPages"],
    after: ["paging.ends"],
    check({ openings }) {
      for (const { feed, since } of openings) {
        const pages = feed.pages.filter(({ query, answer }) => query.since === since && answer.call.as === feed.as);
        pages.forEach(({ total, answer }, index) => {
          const earlier = pages[index - 1];
          if (earlier && total < earlier.total)
            answer.fail(`a \`total\` of ${earlier.total} or more`, `${total}`, earlier.answer);
        });
      }
    },
  }),
];

/** The survey's stretch again in small pages: enough to get past its first large page, and the last, which is short. */
function walk({ feed, since, first: { total, size: largest } }: Survey, fresh = false): Promise<Listing> {
  const size = Math.min(Math.ceil(total / 7) || 1, Math.ceil((largest + 1) / 8));
  return feed.list({ since, pageSize: size > 1 && total % size === 0 ? size + 1 : size }, { head: 8 }, { fresh });
}

function expectFull({ addsUp, due, items, total, name, answer }: Page): void {
  if (!addsUp) answer.fail(`${due} notifications on ${name}, as \`total\` is ${total}`, `${items.length}`);
}

async function expectAgreement({ feed, pages: references }: Listing, pages: Page[]): Promise<void> {
  for (const [page, reference] of pairs(pages, references)) await feed.expectAgreement(page, reference);
}

/** The places, from 1, of the notifications that were analysed in the same second as the next. */
function tiesIn({ pages }: Listing): number[] {
  return pages.flatMap(({ items, offset }) =>
    items.flatMap(({ analysed }, index) => (analysed === items[index + 1]?.analysed ? offset + index + 1 : [])),
  );
}
