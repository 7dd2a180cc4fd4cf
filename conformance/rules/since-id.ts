import type { Survey } from "../facts/surveys.js";
import { ruleWith } from "../rule.js";

const rule = ruleWith({ when: "idCursor", source: "feedCursors" });

export const sinceId = [
  rule({
    id: "since-id.stands-in-for-since",
    level: "must",
    says: "`since_id` can be sent instead of `since`.",
    needs: ["openings"],
    async check({ openings }) {
      for (const { feed } of openings) await feed.read({ since_id: 0, pageSize: 1 });
    },
  }),
  rule({
    id: "since-id.is-exclusive",
    level: "must",
    says: "Only notifications with an id larger than `since_id` are listed.",
    needs: ["filledSurveys"],
    after: ["since-id.stands-in-for-since", "paging.is-the-same-at-any-size"],
    async check({ filledSurveys }) {
      for (const survey of filledSurveys) {
        const ids = idsIn(survey);
        for (const since_id of new Set([ids[ids.length >> 1] ?? 0, ids.at(-1) ?? 0])) {
          const { items } = await survey.feed.list({ since_id, pageSize: 5 }, { head: 2 });
          items.find(({ id }) => Number(id) <= since_id)?.fail(`only ids above ${since_id}`, "is listed");
        }
      }
    },
  }),
  rule({
    id: "since-id.lists-everything-later",
    level: "must",
    says: "The pages after `since_id` carry on from it with nothing missed, even if no notification has that id.",
    needs: ["filledSurveys"],
    after: ["since-id.is-exclusive", "feed.oldest-first"],
    async check({ filledSurveys }) {
      for (const survey of filledSurveys) {
        const ids = idsIn(survey);
        // As text, this would come after every id.
        const nines = 10 ** (`${ids[0]}`.length - 1) - 1;
        const { total, answer } = await survey.feed.read({ since_id: nines, pageSize: 1 });
        if (total < ids.length) answer.fail(`a \`total\` of ${ids.length} or more`, `${total}`);
        const afterGap = ids.find((id, index) => index > 0 && id - 1 !== ids[index - 1]) ?? ids[0] ?? 1;
        for (const since_id of new Set([ids[ids.length >> 1] ?? 0, afterGap - 1])) {
          const due = ids.filter((id) => id > since_id);
          const { pages } = await survey.feed.list({ since_id, pageSize: 5 }, { head: 2 });
          for (const { items, offset, size, answer } of pages) {
            const expected = due.slice(offset, offset + size).join(", ");
            const actual = items
              .slice(0, Math.max(0, due.length - offset))
              .map(({ id }) => id)
              .join(", ");
            if (actual !== expected) answer.fail(`the ids ${expected}`, actual || "an empty list");
          }
        }
      }
    },
  }),
];

/** The ids of an unbroken run of the feed. */
function idsIn({ complete, items, first }: Survey): number[] {
  return (complete ? items : first.items).map(({ id }) => Number(id)).filter(Number.isSafeInteger);
}
