import { expectKeyWanted } from "../doors.js";
import { everyOne } from "../every-one.js";
import { listOf, makeArticle, truncated } from "../facts/articles.js";
import type { Deposits } from "../facts/deposits.js";
import type { Context } from "../facts/fact.js";
import * as facts from "../facts/index.js";
import type { ListDeposit } from "../facts/sending.js";
import { json } from "../http/payloads.js";
import { Item } from "../item.js";
import { at, listAt, show, textAt } from "../json.js";
import { ruleWith } from "../rule.js";

const rule = ruleWith({ when: "lists", source: "listDeposit" });
const after = ["list.accepts-good-items"];

export const list = [
  rule({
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
    id: "list.receipt-fits-spec",
    level: "must",
    says: "The answer has the fields and types of the OpenAPI description.",
    needs: ["deposits"],
    after,
    check({ api, deposits }) {
      return everyOne(receipts(deposits), ({ answer }) => api.spec.expectFit(answer));
    },
  }),
  rule({
    id: "list.counts-add-up",
    level: "must",
    says: "`total` counts the items sent, and `successful` the good ones, each of which has an entry in `created_ids`.",
    needs: ["deposits"],
    after,
    check: ({ deposits }) => everyOne(receipts(deposits), expectCounted),
  }),
  rule({
    id: "list.echoes-ids",
    level: "must",
    says: "The sender's ids come back unchanged, each in `success_ids` or in `fail_ids`.",
    needs: ["deposits"],
    after,
    check: ({ deposits }) => everyOne(receipts(deposits), expectEchoed),
  }),
  rule({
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
    id: "list.creates-what-it-reports",
    level: "must",
    says: "The sender can read each of `created_ids`, and finds one of its items there.",
    needs: ["deposits"],
    after: [...after, "unrouted.is-served-to-sender"],
    check: (context) => everyOne(receipts(context.deposits), (list) => expectCreated(context, list)),
  }),
  rule({
    id: "list.takes-a-long-list",
    level: "must",
    says: "Every item of a list of over a hundred is created and reported.",
    needs: ["demanding"],
    after: ["list.counts-add-up", "list.echoes-ids", "list.creates-what-it-reports"],
    async check(context) {
      const list = context.demanding.lists?.long as ListDeposit;
      const { answer, items } = list;
      answer.expectStatus(201);
      expectCounted(list);
      expectEchoed(list);
      const created = new Set(items.map(({ id }) => id));
      if (created.size < items.length) answer.fail(`${items.length} different \`created_ids\``, `${created.size}`);
      await expectCreated(context, list);
    },
  }),
  rule({
    id: "list.takes-any-id",
    level: "must",
    says: "An item's id can be any number or string, 0 included, and comes back as it was.",
    needs: ["demanding"],
    after: ["list.counts-add-up", "list.echoes-ids"],
    check({ demanding }) {
      const list = demanding.lists?.awkward as ListDeposit;
      const { answer, goodIds } = list;
      answer.expectStatus(201, 202);
      const returned = listAt(answer.json, "success_ids");
      return everyOne(goodIds, (id) => {
        if (returned.filter((other) => other === id).length === 1) return;
        const fault = `the id ${show(id).slice(0, 20)} is not among \`success_ids\``;
        answer.failAs(fault, `${show(id)} once in \`success_ids\``, answer.gist);
      });
    },
  }),
  rule({
    id: "list.survives-a-stray-item",
    level: "must",
    says: "An item that is not an object fails alone, with 202, or the list gets 400.",
    needs: ["publisherKey", "write"],
    after: ["list.reports-partial-success"],
    async check({ api }) {
      const list = json([{ id: 1, notification: (await makeArticle(api)).metadata }, null]);
      const answer = (await api.post("/notification/list", "publisher", list)).expectStatus(202, 400);
      if (answer.status === 202) answer.expectCount("successful", 1);
    },
  }),
  rule({
    id: "list.reports-total-failure",
    level: "must",
    says: "A list in which every item is bad gets 400, or 202 with nothing created.",
    needs: ["publisherKey", "write"],
    after: [...after, "deposit.refuses-malformed-json"],
    async check({ api }) {
      const list = json([{ id: 1 }, { id: 2 }]);
      const answer = (await api.post("/notification/list", "publisher", list)).expectStatus(400, 202);
      if (answer.status === 202) answer.expectCount("successful", 0);
    },
  }),
  rule({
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
    id: "list.is-closed-without-a-key",
    level: "must",
    says: "A missing or unknown key gets 401.",
    needs: ["write", "article"],
    check: ({ api, article }) => expectKeyWanted((as) => api.post("/notification/list", as, listOf(article.metadata))),
  }),
  rule({
    id: "list.is-closed-to-repositories",
    level: "must",
    says: "A repository's key gets 401 or 403.",
    needs: ["repositoryKey", "write", "article"],
    async check({ api, article }) {
      (await api.post("/notification/list", "repository", listOf(article.metadata))).expectRefusal(401, 403);
    },
  }),
];

function receipts({ lists }: Deposits): ListDeposit[] {
  return Object.values(lists ?? {}).filter(({ answer }) => answer.status === 201 || answer.status === 202);
}

function expectCounted({ answer, goodIds, badIds }: ListDeposit): void {
  const counts = { total: goodIds.length + badIds.length, successful: goodIds.length };
  for (const [name, count] of Object.entries(counts)) answer.expectCount(name, count);
  const created = listAt(answer.json, "created_ids");
  if (created.length !== goodIds.length) answer.fail(`${goodIds.length} \`created_ids\``, show(created));
}

function expectEchoed({ answer, goodIds, badIds }: ListDeposit): void {
  const sorted = (ids: unknown[]): string => show(ids.toSorted());
  if (sorted(listAt(answer.json, "success_ids")) !== sorted(goodIds)) answer.expectField("success_ids", goodIds);
  if (sorted(listAt(answer.json, "fail_ids")) !== sorted(badIds)) answer.expectField("fail_ids", badIds);
}

/** Each of the created ids leads to an item of the list, and no two to the same one. */
async function expectCreated({ api, fact }: Context, list: ListDeposit): Promise<void> {
  // A router that deletes what matches nobody may already have deleted all but the routable items.
  const kept = (await fact(facts.unrouted)).later?.gone === false;
  const unseen = new Set(list.items);
  for (const id of list.items.flatMap((item) => item.id ?? [])) {
    const answer = await api.notification(id, "publisher");
    if (answer.status === 404 && !kept) continue;
    const { title } = Item.from(answer, api.dialect);
    const item = [...unseen].find(({ article }) => title.includes(article.token));
    if (item) unseen.delete(item);
    else
      answer.fail("an item of the list that no other id leads to", `a notification titled ${show(title)}`, list.answer);
  }
}
