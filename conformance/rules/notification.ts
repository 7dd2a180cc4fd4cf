import { expectKeyWanted } from "../doors.js";
import { Blocked, Skip } from "../errors.js";
import { everyOne, pairs } from "../every-one.js";
import { optional } from "../facts/fact.js";
import { isListed, isPublicView, mayBeQueued } from "../facts/gathered.js";
import { harvestPackage } from "../facts/harvest.js";
import * as facts from "../facts/index.js";
import type { Answer } from "../http/answer.js";
import type { Caller } from "../http/callers.js";
import type { Client } from "../http/client.js";
import { distinct, type Item } from "../item.js";
import { difference, show } from "../json.js";
import { rule } from "../rule.js";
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
        const item = await api.item(id, viewer);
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
      await expectKeyWanted((as) => api.notification(listed?.id ?? api.dialect.unknownId, as));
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
      for (const { id } of sample.slice(0, 3)) await api.item(id, "repository");
    },
  }),
  rule({
    id: "notification.is-served-to-publishers",
    level: "must",
    says: "A publisher can read any routed notification, whether it sent it or not.",
    source: "notification",
    needs: ["publisherKey", "sample"],
    after: ["notification.is-served"],
    async check(context) {
      const { api, fact, sample } = context;
      const own = [await optional(harvestPackage(context)), ...((await optional(fact(facts.described))) ?? [])];
      const items = distinct([...own.map((deposit) => deposit?.item), ...sample.slice(0, 2)]);
      await everyOne(pairs(items, api.callers("publisher", "otherPublisher")), ([{ id }, as]) => api.item(id, as));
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
      await everyOne(await askForUnknown(api, viewer), (answer) => answer.expectEmpty());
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
      const alone = allItems.filter((item) => !isListed(item));
      if (alone.length === 0) throw new Skip("No notification could be read by its id.");
      return everyOne(alone, ({ answer }) => api.spec.expectFit(answer));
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
      return expectAlike(api.spec.fields, listed, listed);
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
      const routed = allItems.filter((item) => isPublicView(item) && !mayBeQueued(item));
      return expectAlike(
        api.spec.fields,
        routed.filter(isListed),
        routed.filter((item) => !isListed(item)),
      );
    },
  }),
  rule({
    id: "notification.is-the-same-for-everyone",
    level: "must",
    says: "Publishers get the same view as the public, apart from `provider` (v1: and `links`; v4: with no exception).",
    source: "providerView",
    needs: ["publisherKey", "allItems"],
    after: ["notification.equals-feed-item"],
    async check({ api, fact, allItems }) {
      const [first] = await fact(facts.sample);
      const own = await api.itemIfShown(first.id, "publisher");
      const views = own ? [...allItems, own] : allItems;
      const fields = new Set([...api.spec.fields].filter((field) => !api.dialect.senderFields.includes(field)));
      const routed = views.filter((item) => !mayBeQueued(item));
      return expectAlike(
        fields,
        routed.filter(isPublicView),
        routed.filter((item) => !isPublicView(item)),
      );
    },
  }),
  rule({
    id: "notification.goes-after-three-months",
    when: "retention",
    level: "should",
    says: "Nothing that was routed more than three months ago is listed, or served by its id.",
    source: "retention",
    needs: ["openings", "filledSurveys", "viewer"],
    async check({ api, openings, filledSurveys, viewer }) {
      if (!filledSurveys.some(({ items }) => items.some(({ analysed }) => analysed)))
        throw new Blocked("model.has-dates");
      for (const { start, now } of openings) {
        const items = [...start.items];
        // Ids are a sequence, so those below the feed's first are older.
        for (const id of [1, 10, 100].map((back) => Number(start.items[0]?.id) - back).filter((id) => id > 0)) {
          const item = await api.itemIfShown(`${id}`, viewer);
          if (item) items.push(item);
        }
        // Three long months, and time for a nightly job to run.
        const old = items.find(({ analysed }) => now - analysed > 95 * day);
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
  // An id of the wrong form may be turned away as malformed.
  const malformed = await api.notification("no-such-notification", viewer);
  return malformed.status === 400 ? answers : [...answers, malformed];
}

/** Each of `others` is the same as the first of `references` with its id. */
function expectAlike(fields: ReadonlySet<string>, references: Item[], others: Item[]): Promise<void> {
  const byId = new Map(references.toReversed().map((item) => [item.id, item]));
  const comparable = others.filter(({ id }) => byId.has(id));
  if (comparable.length === 0) throw new Skip("No notification was seen in both ways.");
  return everyOne(comparable, (item) => {
    const reference = byId.get(item.id) as Item;
    const found = difference(reference.json, item.json, fields);
    if (found)
      item.fail(`\`${found.path}\` to be ${show(found.left)}, as in the other answer`, show(found.right), reference);
  });
}
