import { everyOne } from "../every-one.js";
import { at, show } from "../json.js";
import type { Page } from "../page.js";
import { ruleWith } from "../rule.js";
import { envelopeCounts } from "../spec.js";
import { clockSkew, timeOf, timestamp } from "../time.js";

const rule = ruleWith({ source: "feedResponses", needs: ["allPages"] });

export const envelope = [
  rule({
    id: "envelope.fits-spec",
    level: "must",
    says: "Every page, with the notifications on it, has the fields and types of the OpenAPI description.",
    async check({ api, allPages }) {
      await everyOne(allPages, ({ answer }) => api.spec.expectFit(answer));
      return allPages.some(({ items }) => items.length > 0) ? undefined : "The feed is empty.";
    },
  }),
  rule({
    id: "envelope.echoes-since",
    level: "must",
    says: "`since` is the time asked for, as `YYYY-MM-DDThh:mm:ssZ`. On v4 it is empty if it was not used.",
    source: "feedCursors",
    check({ allPages }) {
      for (const { query, answer } of allPages)
        answer.expectField("since", query.since ? timestamp(timeOf(query.since)) : "");
    },
  }),
  rule({
    id: "envelope.echoes-since-id",
    when: "idCursor",
    level: "must",
    says: "`since_id` is the id asked for, or null if it was not used.",
    source: "feedCursors",
    check({ allPages }) {
      for (const { query, answer } of allPages) answer.expectField("since_id", query.since_id ?? null);
    },
  }),
  rule({
    id: "envelope.echoes-page",
    level: "must",
    says: "`page` is the number of the page, 1 by default.",
    check({ allPages }) {
      for (const { number, answer } of allPages) answer.expectCount("page", number);
    },
  }),
  rule({
    id: "envelope.echoes-page-size",
    level: "must",
    says: "`pageSize` is the size asked for, or the default, even on a short page.",
    check({ allPages }) {
      for (const { size, answer } of allPages) answer.expectCount("pageSize", size);
    },
  }),
  rule({
    id: "envelope.timestamp-is-current",
    level: "must",
    says: "`timestamp` is the time of the request: not before an earlier request, nor before anything listed.",
    check({ allPages }) {
      const listed = Math.max(...allPages.map(({ items }) => Math.max(...items.map(({ analysed }) => analysed || 0))));
      const last = allPages.findLast(({ items }) => items.some(({ analysed }) => analysed === listed));
      allPages.forEach((page, index) => {
        const earlier = allPages[index - 1];
        const floor = Math.max(page === last ? listed : 0, (earlier && isSameFeed(earlier, page) && earlier.now) || 0);
        if (page.now >= floor - clockSkew) return;
        page.answer.fail(`a \`timestamp\` of ${timestamp(floor)} or later`, show(at(page.answer.json, "timestamp")));
      });
    },
  }),
  rule({
    id: "envelope.counts-are-numbers",
    level: "should",
    says: "`page`, `pageSize` and `total` are JSON numbers, not strings of digits.",
    check({ allPages }) {
      for (const { answer } of allPages) {
        const name = envelopeCounts.find((name) => typeof at(answer.json, name) === "string");
        if (name) answer.fail(`\`${name}\` as a number`, show(at(answer.json, name)));
      }
    },
  }),
];

const isSameFeed = (one: Page, other: Page): boolean => one.answer.call.operation === other.answer.call.operation;
