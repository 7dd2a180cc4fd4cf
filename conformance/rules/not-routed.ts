import { everyOne } from "../every-one.js";
import type { Article } from "../facts/articles.js";
import { optional } from "../facts/fact.js";
import { copiesOf } from "../facts/harvest.js";
import type { Item } from "../item.js";
import { rule } from "../rule.js";

export const notRouted = [
  rule({
    id: "routing.keeps-to-matching-repositories",
    level: "must",
    says: "A deposit from another institution is not in this repository's feed.",
    source: "repositoryFeed",
    needs: ["repositoryId", "otherAffiliation", "deposits", "routing", "openings"],
    advice: "Check that the repository of --repository-id does not match --other-affiliation.",
    after: ["feed.lists-for-a-repository"],
    check({ deposits: { elsewhere }, routing }) {
      const own = routing.recent.filter(({ feed }) => feed.repositoryId);
      const [stray] = elsewhere ? copiesOf(elsewhere.article, own) : [];
      stray?.fail("only what matches the repository", `is from ${elsewhere?.article.affiliation}`);
    },
  }),
  rule({
    id: "routing.passes-over-unmatched",
    level: "must",
    says: "A notification that matches no repository is in no feed, whoever reads it.",
    source: "wholeFeed",
    needs: ["deposits", "routing", "openings"],
    advice: "A repository that asks for every notification would cause this too.",
    async check({ api, deposits: { unmatched }, routing }) {
      const pages = routing.recent.flatMap(({ feed }) => feed.pages);
      for (const { feed, first } of routing.recent.filter(({ feed }) => feed.as === "anonymous")) {
        for (const as of api.callers("publisher", "repository")) {
          const page = await optional(
            feed.read({ ...first.query, page: feed.isOldestFirst ? first.lastNumber : 1 }, { as }),
          );
          if (page) pages.push(page);
        }
      }
      expectNoTrace(pages, unmatched.article, "matches nobody");
    },
  }),
  rule({
    id: "routing.ignores-validated",
    level: "must",
    says: "What is sent to the validation endpoints is not stored or routed.",
    source: "validation",
    needs: ["deposits", "routing", "openings"],
    after: ["validate.accepts-metadata"],
    check: ({ deposits, routing }) => expectNoTrace(routing.recent, deposits.validated, "was only validated"),
  }),
  rule({
    id: "routing.ignores-refused",
    level: "must",
    says: "A deposit from a caller who may not deposit is not routed, whatever the answer was. Nor is one that got 400.",
    source: "depositResponses",
    needs: ["deposits", "rejected", "routing", "openings"],
    check: ({ deposits: { refused }, rejected, routing }) =>
      everyOne([refused, ...rejected], (article) =>
        expectNoTrace(routing.recent, article, article === refused ? "no publisher sent" : "was refused as malformed"),
      ),
  }),
];

function expectNoTrace(lists: { items: Item[] }[], article: Article, why: string): void {
  const [stray] = copiesOf(article, lists);
  stray?.fail(`no trace of ${article.doi}, which ${why}`, "has that DOI");
}
