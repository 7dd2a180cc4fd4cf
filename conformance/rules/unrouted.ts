import { optional } from "../facts/fact.js";
import { facts } from "../facts/index.js";
import { expectServed } from "../facts/packages.js";
import { deleted, seenBy, type Unrouted, unlessRouted } from "../facts/unrouted.js";
import type { Answer } from "../http/answer.js";
import type { Caller } from "../http/callers.js";
import type { Client } from "../http/client.js";
import { Item } from "../item.js";
import { rule } from "../rule.js";

const after = ["routing.passes-over-unmatched", "deposit.ids-are-unique"];

export const unrouted = [
  rule({
    id: "unrouted.is-served-to-sender",
    level: "must",
    says: "The sender can read its notification although it has not been routed.",
    source: "notification",
    needs: ["unrouted"],
    after: ["deposit.ids-are-unique"],
    async check({ api, fact, unrouted: { first, later, deposit } }) {
      // A router that routes at once and keeps only what it routed leaves no moment at which to look.
      if (first.gone && (await optional(fact(facts.routing)))?.instant) throw deleted();
      // Nor does the document say how soon an accepted notification is stored.
      const answer = (first.gone && later ? later : first).notification.publisher as Answer;
      const item = Item.from(answer, api.dialect);
      if (item.id !== deposit.id) answer.reject(`notification ${deposit.id}`, `notification ${item.id}`);
    },
  }),
  rule({
    id: "unrouted.is-kept-for-sender",
    level: "should",
    says: "A notification that matched nobody can still be read by its sender.",
    source: "notification",
    needs: ["unrouted", "routing"],
    after: ["unrouted.is-served-to-sender"],
    check({ unrouted: { later } }) {
      later?.notification.publisher?.expectStatus(200);
    },
  }),
  rule({
    id: "unrouted.is-hidden-from-the-public",
    level: "must",
    says: "Until it is routed, a notification is 404 to repositories and to callers without a key.",
    source: "notification",
    needs: ["unrouted", "viewer"],
    after,
    check({ api, unrouted, viewer }) {
      if (viewer !== "anonymous") api.require("repositoryKey");
      for (const answer of seenBy([unrouted.first], "notification", outsiders(viewer))) answer.expectStatus(404);
    },
  }),
  rule({
    id: "unrouted.is-hidden-from-other-publishers",
    level: "must",
    says: "Until it is routed, a notification is 404 to other publishers.",
    source: "notification",
    needs: ["otherPublisherKey", "unrouted"],
    after,
    check({ unrouted }) {
      for (const answer of seenBy([unrouted.first], "notification", ["otherPublisher"])) answer.expectStatus(404);
    },
  }),
  rule({
    id: "unrouted.stays-hidden",
    level: "must",
    says: "A notification that matched nobody is still 404 to all but its sender once routing has run.",
    source: "notification",
    needs: ["unrouted", "routing", "viewer"],
    after: ["unrouted.is-hidden-from-the-public", "unrouted.is-hidden-from-other-publishers"],
    check({ unrouted: { later }, viewer }) {
      for (const as of [...outsiders(viewer), "otherPublisher"] as const) later?.notification[as]?.expectStatus(404);
    },
  }),
  rule({
    id: "unrouted.refusal-gives-nothing-away",
    level: "must",
    says: "The 404 for an unrouted notification has no body (v3: at most an error page; v4: an error message).",
    source: "notification",
    needs: ["unrouted"],
    after: ["unrouted.is-hidden-from-the-public"],
    check({ api, unrouted: { first, later, deposit } }) {
      const answers = seenBy([first, later], "notification", ["anonymous", "repository", "otherPublisher"]);
      for (const answer of answers.filter(({ status }) => status === 404)) {
        if (!api.has("unroutedErrorBody")) answer.expectEmpty();
        if (answer.text.includes(deposit.article.doi)) answer.fail("nothing of the notification", "its DOI");
      }
    },
  }),
  rule({
    id: "unrouted.content-is-served-to-sender",
    level: "must",
    says: "The sender can download its package although it has not been routed.",
    source: "content",
    needs: ["unrouted"],
    after: [...after, "content.is-served-to-sender"],
    check({ unrouted }) {
      for (const answer of seenBy([unrouted.first, unrouted.later], "content", ["publisher"])) expectServed(answer);
      return unlessRouted(unrouted);
    },
  }),
  rule({
    id: "unrouted.content-is-closed-without-a-key",
    level: "must",
    says: "An unrouted package is 401 to a missing or unknown key.",
    source: "content",
    needs: ["unrouted"],
    after: [...after, "content.is-closed-without-a-key"],
    check({ unrouted: { first, later } }) {
      for (const answer of seenBy([first, later], "content", ["anonymous", "wrongKey"])) answer.expectStatus(401);
    },
  }),
  rule({
    id: "unrouted.content-is-closed-to-repositories",
    level: "must",
    says: "An unrouted package is 401 (v4: 403) to a repository.",
    source: "content",
    needs: ["repositoryKey", "unrouted"],
    after,
    check: ({ api, unrouted }) => expectNotYours(api, unrouted, "repository"),
  }),
  rule({
    id: "unrouted.content-is-closed-to-other-publishers",
    level: "must",
    says: "An unrouted package is 401 (v4: 403) to a publisher that did not send it.",
    source: "content",
    needs: ["otherPublisherKey", "unrouted"],
    after,
    check: ({ api, unrouted }) => expectNotYours(api, unrouted, "otherPublisher"),
  }),
];

/** A server that wants a key for every notification answers 401 to a caller without one, and another rule says so. */
function outsiders(viewer: Caller): Caller[] {
  return viewer === "anonymous" ? ["anonymous", "repository"] : ["repository"];
}

async function expectNotYours(api: Client, unrouted: Unrouted, as: Caller): Promise<string | undefined> {
  const { notYoursStatus } = api.dialect;
  for (const answer of seenBy([unrouted.first, unrouted.later], "content", [as])) answer.expectStatus(notYoursStatus);
  // A router need not have converted it yet, so any refusal will do.
  const converted = await api.content(`${api.contentUrl(unrouted.deposit.id ?? "")}/${api.dialect.simpleZipName}`, as);
  if (converted.status === 200) converted.expectStatus(notYoursStatus);
  return unlessRouted(unrouted);
}
