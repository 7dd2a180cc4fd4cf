import { truncated } from "../facts/articles.js";
import type { Deposits, ListDeposit } from "../facts/deposits.js";
import { json } from "../http/payloads.js";
import { at, countAt, listAt, show, textAt } from "../json.js";
import { rule } from "../rule.js";
import { listOf } from "./validate-list.js";

const shared = { when: "lists", source: "listDeposit" } as const;
const after = ["list.accepts-good-items"];

export const list = [
  rule({
    ...shared,
    id: "list.accepts-good-items",
    level: "must",
    says: "A list in which every item is good gets 201.",
    needs: ["deposits"],
    after: ["deposit.accepts-metadata"],
    check({ deposits }) {
      deposits.lists?.good.answer.expectStatus(201);
    },
  }),
  rule({
    ...shared,
    id: "list.reports-partial-success",
    level: "must",
    says: "A list with a good item and then a bad one gets 202.",
    needs: ["deposits"],
    after,
    check({ deposits }) {
      deposits.lists?.badLast.answer.expectStatus(202);
    },
  }),
  rule({
    ...shared,
    id: "list.carries-on-after-a-failure",
    level: "must",
    says: "A list with a bad item and then a good one gets 202 too.",
    needs: ["deposits"],
    after: ["list.reports-partial-success"],
    check({ deposits }) {
      deposits.lists?.badFirst.answer.expectStatus(202);
    },
  }),
  rule({
    ...shared,
    id: "list.receipt-fits-spec",
    level: "must",
    says: "The answer has the fields and types of the OpenAPI description.",
    needs: ["deposits"],
    after,
    check({ api, deposits }) {
      for (const { answer } of receipts(deposits)) api.spec.expectFit(answer);
    },
  }),
  rule({
    ...shared,
    id: "list.counts-add-up",
    level: "must",
    says: "`total` counts the items sent, and `successful` the good ones, each of which has an entry in `created_ids`.",
    needs: ["deposits"],
    after,
    check({ deposits }) {
      for (const { answer, goodIds, badIds } of receipts(deposits)) {
        const counts = { total: goodIds.length + badIds.length, successful: goodIds.length };
        for (const [name, count] of Object.entries(counts))
          if (countAt(answer.json, name) !== count) answer.expectField(name, count);
        const created = listAt(answer.json, "created_ids");
        if (created.length !== goodIds.length) answer.fail(`${goodIds.length} \`created_ids\``, show(created));
      }
    },
  }),
  rule({
    ...shared,
    id: "list.echoes-ids",
    level: "must",
    says: "The sender's ids come back unchanged, each in `success_ids` or in `fail_ids`.",
    needs: ["deposits"],
    after,
    check({ deposits }) {
      const sorted = (ids: unknown[]): string => show(ids.toSorted());
      for (const { answer, goodIds, badIds } of receipts(deposits)) {
        if (sorted(listAt(answer.json, "success_ids")) !== sorted(goodIds)) answer.expectField("success_ids", goodIds);
        if (sorted(listAt(answer.json, "fail_ids")) !== sorted(badIds)) answer.expectField("fail_ids", badIds);
      }
    },
  }),
  rule({
    ...shared,
    id: "list.explains-last-failure",
    level: "must",
    says: "After a partial success, `last_error` is a message.",
    needs: ["deposits"],
    after: ["list.reports-partial-success"],
    check({ deposits }) {
      for (const { answer } of receipts(deposits).filter(({ badIds }) => badIds.length > 0)) {
        if (!textAt(answer.json, "last_error"))
          answer.fail("a message in `last_error`", show(at(answer.json, "last_error")));
      }
    },
  }),
  rule({
    ...shared,
    id: "list.creates-what-it-reports",
    level: "must",
    says: "The sender can read each of `created_ids`, and finds one of its items there.",
    needs: ["deposits", "unrouted"],
    after: [...after, "unrouted.is-served-to-sender"],
    async check({ api, deposits, unrouted }) {
      // A router that deletes what matches nobody may already have deleted all but the routable item.
      const kept = unrouted.later?.gone === false;
      for (const { items, answer: receipt } of receipts(deposits)) {
        for (const { id } of items.filter(({ id }) => id !== undefined)) {
          const answer = await api.notification(id ?? "", "publisher");
          if (answer.status === 404 && !kept) continue;
          const title = at(answer.expectStatus(200).json, api.dialect.titleField);
          const doi = items.find(({ article }) => answer.text.includes(article.doi.split("/")[1] ?? ""));
          if (!doi) answer.fail("one of the list's items", `a notification titled ${show(title)}`, receipt);
        }
      }
    },
  }),
  rule({
    ...shared,
    id: "list.reports-total-failure",
    level: "must",
    says: "A list in which every item is bad gets 400, or 202 with nothing created.",
    needs: ["publisherKey", "write"],
    after: [...after, "deposit.refuses-malformed-json"],
    async check({ api }) {
      const answer = (await api.post("/notification/list", "publisher", json([{ id: 1 }, { id: 2 }]))).expectStatus(
        400,
        202,
      );
      if (answer.status === 202 && countAt(answer.json, "successful") !== 0) answer.expectField("successful", 0);
    },
  }),
  rule({
    ...shared,
    id: "list.requires-a-list",
    level: "must",
    says: "A body that is not a JSON array gets 400.",
    needs: ["publisherKey", "write", "article"],
    after: [...after, "deposit.refuses-malformed-json"],
    async check({ api, article }) {
      for (const payload of [article.asMetadata, truncated(article)]) {
        (await api.post("/notification/list", "publisher", payload)).expectStatus(400);
      }
    },
  }),
  rule({
    ...shared,
    id: "list.is-closed-without-a-key",
    level: "must",
    says: "A missing or unknown key gets 401.",
    needs: ["write", "article"],
    after: ["deposit.is-closed-without-a-key"],
    async check({ api, article }) {
      for (const as of api.callers("anonymous", "wrongKey")) {
        (await api.post("/notification/list", as, listOf(article.metadata))).expectStatus(401);
      }
    },
  }),
  rule({
    ...shared,
    id: "list.is-closed-to-repositories",
    level: "must",
    says: "A repository's key gets 401 or 403.",
    needs: ["repositoryKey", "write", "article"],
    async check({ api, article }) {
      (await api.post("/notification/list", "repository", listOf(article.metadata))).expectStatus(401, 403);
    },
  }),
];

function receipts({ lists }: Deposits): ListDeposit[] {
  return Object.values(lists ?? {}).filter(({ answer }) => answer.status === 201 || answer.status === 202);
}
