import { everyOne } from "../every-one.js";
import { isCopyOf } from "../facts/articles.js";
import * as facts from "../facts/index.js";
import { filesIn, followed, namesIn } from "../facts/packages.js";
import { deleted, routedAfterAll, seenBy, type Unrouted, unlessRouted } from "../facts/unrouted.js";
import type { Answer } from "../http/answer.js";
import type { Caller } from "../http/callers.js";
import type { Client } from "../http/client.js";
import { Item } from "../item.js";
import { show } from "../json.js";
import { rule } from "../rule.js";
import { sameBytes } from "../zip.js";

const after = ["deposit.ids-are-unique"];

export const unrouted = [
  rule({
    id: "unrouted.is-served-to-sender",
    level: "must",
    says: "The sender can read its notification although it has not been routed.",
    source: "notification",
    needs: ["unrouted"],
    after,
    async check({ api, fact, unrouted: { first, later, deposit } }) {
      // A router that routes at once and keeps only what it routed leaves no moment at which to look.
      if (first.gone && (!later || (await fact(facts.deposits)).barePackage.glimpse?.status === 200)) throw deleted();
      // Nor does the document say how soon an accepted notification is stored.
      const answer = (first.gone && later ? later : first).notification.publisher as Answer;
      const item = Item.from(answer, api.dialect);
      if (item.id !== deposit.id) answer.reject(`notification ${deposit.id}`, `notification ${item.id}`);
      if (!isCopyOf(deposit.article, item)) item.fail(`the title ${show(deposit.article.title)}`, show(item.title));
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
      return expectHidden(unrouted, seenBy([unrouted.first], "notification", outsiders(viewer)));
    },
  }),
  rule({
    id: "unrouted.is-hidden-from-other-publishers",
    level: "must",
    says: "Until it is routed, a notification is 404 to other publishers.",
    source: "notification",
    needs: ["otherPublisherKey", "unrouted"],
    after,
    check: ({ unrouted }) => expectHidden(unrouted, seenBy([unrouted.first], "notification", ["otherPublisher"])),
  }),
  rule({
    id: "unrouted.stays-hidden",
    level: "must",
    says: "A notification that matched nobody is still 404 to all but its sender once routing has run.",
    source: "notification",
    needs: ["unrouted", "routing", "viewer"],
    after,
    check({ api, unrouted, viewer }) {
      const callers = api.callers(...outsiders(viewer), "otherPublisher");
      if (callers.length === 0) api.require("repositoryKey");
      return expectHidden(
        unrouted,
        callers.flatMap((as) => unrouted.later?.notification[as] ?? []),
      );
    },
  }),
  rule({
    id: "unrouted.refusal-gives-nothing-away",
    level: "must",
    says: "The 404 for an unrouted notification has no body (v3: at most an error page; v4: an error message).",
    source: "notification",
    needs: ["unrouted"],
    check({ api, unrouted: { first, later, deposit } }) {
      const views = [first, later].flatMap((look) => Object.values(look?.notification ?? {}));
      const refusals = views.filter(({ status, call }) => status === 404 && call.as !== "publisher");
      if (refusals.length === 0) throw api.wanting("Nobody got 404 for it.", "repositoryKey");
      return everyOne(refusals, (answer) => {
        if (!api.has("unroutedErrorBody")) answer.expectEmpty();
        const { doi, token } = deposit.article;
        if (answer.text.includes(doi) || answer.text.includes(token))
          answer.fail("nothing of the notification", "its DOI or title");
      });
    },
  }),
  rule({
    id: "unrouted.content-is-served-to-sender",
    level: "must",
    says: "The sender can download the package that it sent, although it has not been routed.",
    source: "content",
    needs: ["unrouted"],
    after,
    async check({ api, unrouted }) {
      await everyOne(seenBy([unrouted.first, unrouted.later], "content", ["publisher"]), async (answer) => {
        const files = await filesIn(api, followed(api, answer).expectStatus(200));
        const data = unrouted.deposit.article.files.get("data.bin") as Uint8Array;
        if (![...files.values()].some((bytes) => sameBytes(data, bytes)))
          answer.fail("the package that was sent", namesIn(files));
      });
      return unlessRouted(unrouted);
    },
  }),
  rule({
    id: "unrouted.content-is-closed-without-a-key",
    level: "must",
    says: "An unrouted package is 401 to a missing or unknown key.",
    source: "content",
    needs: ["unrouted"],
    after,
    check: ({ api, unrouted }) => expectClosed(api, unrouted, ["anonymous", "wrongKey"], 401),
  }),
  rule({
    id: "unrouted.content-is-closed-to-repositories",
    level: "must",
    says: "An unrouted package is 401 (v4: 403) to a repository.",
    source: "content",
    needs: ["repositoryKey", "unrouted"],
    after,
    check({ api, unrouted }) {
      if (unrouted.wasRouted) throw routedAfterAll();
      return expectClosed(api, unrouted, ["repository"], api.dialect.notYoursStatus);
    },
  }),
  rule({
    id: "unrouted.content-is-closed-to-other-publishers",
    level: "must",
    says: "An unrouted package is 401 (v4: 403) to a publisher that did not send it.",
    source: "content",
    needs: ["otherPublisherKey", "unrouted"],
    after,
    check: ({ api, unrouted }) => expectClosed(api, unrouted, ["otherPublisher"], api.dialect.notYoursStatus),
  }),
];

/** A server that wants a key for every notification answers 401 to a caller without one, and another rule says so. */
function outsiders(viewer: Caller): Caller[] {
  return viewer === "anonymous" ? ["anonymous", "repository"] : ["repository"];
}

function expectHidden({ wasRouted }: Unrouted, answers: Answer[]): Promise<void> {
  if (wasRouted) throw routedAfterAll();
  return everyOne(answers, (answer) => answer.expectRefusal(404));
}

async function expectClosed(
  api: Client,
  unrouted: Unrouted,
  callers: Caller[],
  status: number,
): Promise<string | undefined> {
  const answers = seenBy([unrouted.first, unrouted.later], "content", callers);
  for (const as of callers) {
    // A router need not have converted it yet, so any refusal will do.
    const converted = await api.content(
      `${api.contentUrl(unrouted.deposit.id ?? "")}/${api.dialect.simpleZipName}`,
      as,
    );
    if (converted.isSuccess || converted.isRedirect) answers.push(converted);
  }
  await everyOne(answers, (answer) => answer.expectRefusal(status));
  return unlessRouted(unrouted);
}
