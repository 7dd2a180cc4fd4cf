import { everyOne, pairs } from "../every-one.js";
import { beginning, type Opening } from "../facts/openings.js";
import { expectUnmoved, type Feed } from "../feed.js";
import type { Query } from "../http/client.js";
import { Page } from "../page.js";
import { ruleWith } from "../rule.js";

const rule = ruleWith({ source: "feedResponses", needs: ["openings"] });

/** Only DeepGreen's document says what a number out of range gets. */
const outOfRange = { mustWhen: "strictRanges" } as const;

const since = beginning;

export const parameters = [
  rule({
    id: "parameters.since-is-required",
    level: "must",
    says: "A request without `since` (on v4, without `since_id` either) gets 400.",
    source: "feedCursors",
    check: ({ openings }) => expectAnswers(openings, [400], {}, { since: "", page: 1 }),
  }),
  rule({
    id: "parameters.since-is-a-date",
    level: "must",
    says: "A `since` that is not a date gets 400.",
    check: ({ openings }) => expectAnswers(openings, [400], { since: "not-a-date" }, { since: "2020-13-45" }),
  }),
  rule({
    id: "parameters.since-id-is-a-number",
    when: "idCursor",
    level: "must",
    says: "A `since_id` that is not an integer gets 400.",
    source: "feedCursors",
    check: ({ openings }) => expectAnswers(openings, [400], { since_id: "abc" }),
  }),
  rule({
    id: "parameters.page-is-a-number",
    level: "must",
    says: "A `page` that is not a number gets 400.",
    check: ({ openings }) => expectAnswers(openings, [400], { since, page: "abc" }),
  }),
  rule({
    id: "parameters.page-size-is-a-number",
    level: "must",
    says: "A `pageSize` that is not a number gets 400.",
    check: ({ openings }) => expectAnswers(openings, [400], { since, pageSize: "abc" }),
  }),
  rule({
    id: "parameters.zero-is-handled",
    unless: "strictRanges",
    level: "must",
    says: "A `page` or `pageSize` of 0 gets one of the feed's two documented answers, 200 or 400.",
    after: ["parameters.page-is-a-number"],
    check: ({ openings }) => expectAnswers(openings, [200, 400], { since, page: 0 }, { since, pageSize: 0 }),
  }),
  rule({
    id: "parameters.page-is-not-zero",
    level: outOfRange,
    says: "A `page` of 0 gets 400.",
    check: ({ openings }) => expectAnswers(openings, [400], { since, page: 0 }),
  }),
  rule({
    id: "parameters.page-size-is-not-zero",
    level: outOfRange,
    says: "A `pageSize` of 0 gets 400.",
    check: ({ openings }) => expectAnswers(openings, [400], { since, pageSize: 0 }),
  }),
  rule({
    id: "parameters.are-not-negative",
    when: "strictRanges",
    level: "must",
    says: "A negative `page` or `pageSize` gets 400.",
    check: ({ openings }) => expectAnswers(openings, [400], { since, page: -1 }, { since, pageSize: -1 }),
  }),
  rule({
    id: "parameters.page-size-is-at-most-100",
    level: outOfRange,
    says: "A `pageSize` over the maximum gets 400 (v3, v4: or is taken as the maximum).",
    check: ({ api, openings }) =>
      everyOne(pairs(openings, api.spec.oversizes), async ([{ feed }, pageSize]) => {
        const allowed = api.has("strictRanges") ? [400] : [400, 200];
        const { status } = (await feed.ask({ since, pageSize })).expectStatus(...allowed);
        if (status === 200) await expectClamped(feed, pageSize);
      }),
  }),
];

function expectAnswers(openings: Opening[], statuses: number[], ...queries: Query[]): Promise<void> {
  return everyOne(pairs(openings, queries), async ([{ feed }, query]) =>
    (await feed.ask(query)).expectStatus(...statuses),
  );
}

/** The second page must carry on from the first, or a client that pages through would lose what lies between. */
async function expectClamped(feed: Feed, pageSize: number): Promise<void> {
  const { maxPageSize } = feed.api.spec;
  for (const page of [1, 2]) {
    const due = await feed.read({ since, pageSize: maxPageSize, page }, { fresh: true });
    const answer = (await feed.ask({ since, pageSize, page }, feed.as, { fresh: true })).expectStatus(200);
    const served = new Page(feed.api, due.query, answer);
    if (feed.isOldestFirst || served.total === due.total) expectUnmoved(due, served);
  }
}
