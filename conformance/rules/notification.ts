import { optional } from "../facts/fact.js";
import { isListed, isPublicView } from "../facts/gathered.js";
import { facts } from "../facts/index.js";
import { distinct } from "../facts/notifications.js";
import { harvestPackage } from "../facts/routing.js";
import type { Answer } from "../http/answer.js";
import type { Caller } from "../http/callers.js";
import type { Client } from "../http/client.js";
import { Item } from "../item.js";
import { difference, show } from "../json.js";
import { rule } from "../rule.js";
import type { Spec } from "../spec.js";
import { day, timestamp } from "../time.js";

export const notification = [
  rule({
    id: "notification.is-served",
    level: "must",
    says: "`GET /notification/{id}` answers 200 with the notification that a feed lists under that id.",
    source: "notification",
    needs: ["sample", "viewer"],
    async check({ api, sample, viewer }) {
      for (const { id } of sample) {
        const item = Item.from(await api.notification(id, viewer), api.dialect);
        if (item.id !== id) item.answer.reject(`notification ${id}`, `notification ${item.id}`);
      }
    },
  }),
  rule({
    id: "notification.is-public",
    when: "public",
    level: "must",
    says: "A routed notification can be read without a key.",
    source: "notification",
    needs: ["sample"],
    async check({ api, sample }) {
      for (const { id } of sample) (await api.notification(id, "anonymous")).expectStatus(200);
    },
  }),
  rule({
    id: "notification.is-closed-without-a-key",
    unless: "public",
    level: "must",
    says: "`GET /notification/{id}` answers 401 to a missing or unknown key.",
    source: "keys",
    async check({ api, fact }) {
      const [listed] = (await optional(fact(facts.sample))) ?? [];
      for (const as of api.callers("anonymous", "wrongKey")) {
        (await api.notification(listed?.id ?? api.dialect.unknownId, as)).expectStatus(401);
      }
    },
  }),
  rule({
    id: "notification.is-served-to-a-repository",
    when: "public",
    level: "must",
    says: "A repository can read any routed notification.",
    source: "notification",
    needs: ["repositoryKey", "sample"],
    after: ["notification.is-served"],
    async check({ api, sample }) {
      for (const { id } of sample.slice(0, 3)) Item.from(await api.notification(id, "repository"), api.dialect);
    },
  }),
  rule({
    id: "notification.is-served-to-publishers",
    level: "must",
    says: "A publisher can read any routed notification, whether it sent it or not.",
    source: "notification",
    needs: ["publisherKey", "sample"],
    after: ["notification.is-served"],
    async check({ api, fact, sample }) {
      const own = [await optional(harvestPackage({ api, fact })), ...((await optional(fact(facts.described))) ?? [])];
      for (const { id } of distinct([...own.map((deposit) => deposit?.item), ...sample.slice(0, 2)])) {
        for (const as of api.callers("publisher", "otherPublisher"))
          Item.from(await api.notification(id, as), api.dialect);
      }
      return own.some((deposit) => deposit?.sent)
        ? undefined
        : "The publisher's own notifications were not tried (--write).";
    },
  }),
  rule({
    id: "notification.unknown-is-404",
    level: "must",
    says: "An id that does not exist gets 404, whoever asks.",
    source: "notification",
    needs: ["viewer"],
    async check({ api, viewer }) {
      for (const answer of await askForUnknown(api, viewer)) answer.expectStatus(404);
    },
  }),
  rule({
    id: "notification.unknown-has-no-body",
    unless: "explainedNotFound",
    level: "must",
    says: "The 404 for an id that does not exist has no body.",
    source: "notification",
    needs: ["viewer"],
    after: ["notification.unknown-is-404"],
    async check({ api, viewer }) {
      for (const answer of await askForUnknown(api, viewer)) answer.expectEmpty();
    },
  }),
  rule({
    id: "notification.fits-spec",
    level: "must",
    says: "Every notification, in any caller's view, has the fields and types of the OpenAPI description.",
    source: "model",
    needs: ["allItems"],
    after: ["notification.is-served"],
    check({ api, allItems }) {
      for (const item of allItems) if (!isListed(item)) api.spec.expectFit(item.answer);
    },
  }),
  rule({
    id: "notification.never-changes",
    level: "must",
    says: "A notification is the same on every page and in every feed that lists it.",
    source: "feed",
    needs: ["allItems"],
    check({ api, allItems }) {
      const listed = allItems.filter((item) => isListed(item) && isPublicView(item));
      expectAlike(api.spec, listed, listed);
    },
  }),
  rule({
    id: "notification.equals-feed-item",
    level: "must",
    says: "A notification read by its id is the same as the feed's.",
    source: "notification",
    needs: ["allItems"],
    after: ["notification.is-served"],
    check({ api, allItems }) {
      const routed = allItems.filter((item) => isPublicView(item) && item.json.analysis_date !== undefined);
      expectAlike(
        api.spec,
        routed.filter(isListed),
        routed.filter((item) => !isListed(item)),
      );
    },
  }),
  rule({
    id: "notification.is-the-same-for-everyone",
    level: "must",
    says: "Publishers get the same view as the public, apart from `provider` (v1: and `links`).",
    source: "providerView",
    needs: ["publisherKey", "allItems"],
    after: ["notification.is-served-to-publishers", "notification.equals-feed-item"],
    check({ api, allItems }) {
      const fields = new Set([...api.spec.fields].filter((field) => !api.dialect.senderFields.includes(field)));
      const routed = allItems.filter(({ json }) => json.analysis_date !== undefined);
      expectAlike(
        { fields },
        routed.filter(isPublicView),
        routed.filter((item) => !isPublicView(item)),
      );
    },
  }),
  rule({
    id: "notification.goes-after-three-months",
    when: "retention",
    level: "should",
    says: "The feed lists nothing that was routed more than three months ago.",
    source: "retention",
    needs: ["openings", "filledSurveys"],
    check({ openings }) {
      for (const { start, now } of openings) {
        // Three long months, and time for a nightly job to run.
        const old = start.items.find(({ analysed }) => now - analysed > 95 * day);
        old?.fail("nothing older than three months", `analysed at ${timestamp(old.analysed)}`);
      }
    },
  }),
];

async function askForUnknown(api: Client, viewer: Caller): Promise<Answer[]> {
  const answers: Answer[] = [];
  for (const as of new Set(api.callers(viewer, "repository", "publisher"))) {
    answers.push(await api.notification(api.dialect.unknownId, as));
  }
  answers.push(await api.notification("no-such-notification", viewer));
  // An id of the wrong form may be turned away as malformed.
  return answers.filter(({ status }, index) => index < answers.length - 1 || status !== 400);
}

/** Each of `others` is the same as the first of `references` with its id. */
function expectAlike({ fields }: Pick<Spec, "fields">, references: Item[], others: Item[]): void {
  const byId = new Map(references.toReversed().map((item) => [item.id, item]));
  for (const item of others) {
    const reference = byId.get(item.id);
    const found = reference && difference(reference.json, item.json, fields);
    if (found)
      item.fail(`\`${found.path}\` to be ${show(found.left)}, as in the other answer`, show(found.right), reference);
  }
}
