import { expectKeyWanted } from "../doors.js";
import { everyOne } from "../every-one.js";
import { listOf, truncated } from "../facts/articles.js";
import { longListLength } from "../facts/demanding.js";
import { withValue } from "../json.js";
import { ruleWith } from "../rule.js";

const rule = ruleWith({ when: "lists" });

export const validateList = [
  rule({
    id: "validate-list.accepts-valid-items",
    level: "must",
    says: "A list of valid notifications gets 200, with numbers or strings as its ids.",
    source: "listValidation",
    needs: ["publisherKey", "article"],
    after: ["validate.accepts-metadata"],
    async check({ api, article: { metadata } }) {
      (await api.post("/validate/list", "publisher", listOf(metadata, metadata))).expectStatus(200);
    },
  }),
  rule({
    id: "validate-list.refuses-any-invalid-item",
    level: "must",
    says: "A list gets 400 if any item is invalid, whether it is first or last, and however long the list is.",
    source: "listValidation",
    needs: ["publisherKey", "article"],
    after: ["validate-list.accepts-valid-items", "validate.requires-starred-fields"],
    async check({ api, article: { metadata } }) {
      const untitled = withValue(metadata, api.dialect.titleField, undefined);
      const lists = [
        listOf(untitled, metadata),
        listOf(metadata, untitled),
        listOf(metadata, { ...metadata, metadata: "None" }, metadata),
        listOf(...Array(longListLength).fill(metadata), untitled),
      ];
      await everyOne(lists, async (list) => (await api.post("/validate/list", "publisher", list)).expectStatus(400));
    },
  }),
  rule({
    id: "validate-list.requires-a-list",
    level: "must",
    says: "A body that is not a JSON array gets 400.",
    source: "listValidation",
    needs: ["publisherKey", "article"],
    after: ["validate-list.accepts-valid-items", "validate.refuses-malformed-json"],
    async check({ api, article }) {
      for (const payload of [article.asMetadata, truncated(article)]) {
        (await api.post("/validate/list", "publisher", payload)).expectStatus(400);
      }
    },
  }),
  rule({
    id: "validate-list.is-closed-without-a-key",
    level: "must",
    says: "A missing or unknown key gets 401.",
    source: "validationResponses",
    needs: ["article"],
    check: ({ api, article }) => expectKeyWanted((as) => api.post("/validate/list", as, listOf(article.metadata))),
  }),
  rule({
    id: "validate-list.is-closed-to-repositories",
    level: "must",
    says: "A repository's key gets 403.",
    source: "validationResponses",
    needs: ["repositoryKey", "article"],
    async check({ api, article }) {
      (await api.post("/validate/list", "repository", listOf(article.metadata))).expectRefusal(403);
    },
  }),
];
