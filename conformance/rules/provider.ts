import { Skip } from "../errors.js";
import { isTest } from "../facts/articles.js";
import { type Deposit, singles } from "../facts/deposits.js";
import type { Context } from "../facts/fact.js";
import { optional } from "../facts/fact.js";
import { isPublicView } from "../facts/gathered.js";
import { facts } from "../facts/index.js";
import type { Caller } from "../http/callers.js";
import type { Client } from "../http/client.js";
import { Item } from "../item.js";
import { at, show } from "../json.js";
import { rule } from "../rule.js";

export const provider = [
  rule({
    id: "provider.is-hidden-from-the-public",
    level: "must",
    says: "`provider.id`, `ref` and `route` (v1: and `agent`) are not shown to repositories or callers without a key.",
    source: "providerView",
    needs: ["allItems"],
    check({ api, allItems }) {
      for (const item of allItems.filter(isPublicView)) expectPublicView(api, item);
    },
  }),
  rule({
    id: "provider.is-hidden-from-other-publishers",
    level: "must",
    says: "Nor are they shown to a publisher that did not send the notification.",
    source: "providerView",
    needs: ["publisherKey", "otherPublisherKey", "sample"],
    after: ["notification.is-served"],
    async check({ api, fact, sample }) {
      const routing = await optional(fact(facts.routing));
      const own = [...(routing?.routed ?? [])].slice(0, 2);
      for (const { id = "" } of own)
        expectPublicView(api, Item.from(await api.notification(id, "otherPublisher"), api.dialect));
      const isOwn = (item: Item): boolean => own.some(({ id }) => id === item.id);
      const page = routing?.recent[0]?.pages.find(({ items }) => items.some(isOwn));
      const again = page && (await optional(page.feed.read(page.query, { as: "otherPublisher" })));
      for (const item of again?.items.filter(isOwn) ?? []) expectPublicView(api, item);
      // Whoever sent a harvested notification, it was not both publishers.
      for (const { id } of sample.filter((item) => !isTest(item)).slice(0, 2)) {
        const first = await api.notification(id, "publisher");
        const second = await api.notification(id, "otherPublisher");
        if (privateField(api, first.json) && second.status === 200)
          expectPublicView(api, Item.from(second, api.dialect));
      }
      for (const { feed, since } of (await fact(facts.openings)).filter(({ feed }) => feed.as === "anonymous")) {
        const read = async (as: Caller): Promise<Item[]> => (await feed.read({ since, pageSize: 5 }, { as })).items;
        const shown = (await read("publisher")).filter(({ json }) => privateField(api, json)).map(({ id }) => id);
        if (shown.length === 0) continue;
        for (const item of await read("otherPublisher")) if (shown.includes(item.id)) expectPublicView(api, item);
      }
    },
  }),
  rule({
    id: "provider.is-shown-to-sender",
    when: "providerView",
    level: "must",
    says: "The sender sees its account in `provider.id`, and the `ref` that it sent.",
    source: "providerView",
    needs: ["deposits"],
    async check(context) {
      for (const { item, sent } of await senderViews(context)) {
        if (!item.at("provider.id")) item.fail("`provider.id`", `has the provider ${show(item.json.provider)}`);
        for (const path of context.api.dialect.privateFields.filter((path) => at(sent, path))) {
          if (item.at(path) !== at(sent, path))
            item.fail(`\`${path}\` to be ${show(at(sent, path))}`, show(item.at(path)));
        }
      }
    },
  }),
  rule({
    id: "provider.tells-sender-the-route",
    when: "providerView",
    level: "must",
    says: "The sender sees in `provider.route` how the notification arrived.",
    source: "providerView",
    needs: ["deposits"],
    after: ["provider.is-shown-to-sender"],
    async check(context) {
      for (const { item } of await senderViews(context)) {
        if (!item.at("provider.route")) item.fail("`provider.route`", `has the provider ${show(item.json.provider)}`);
      }
    },
  }),
];

function privateField(api: Client, notification: unknown): string | undefined {
  return api.dialect.privateFields.find((path) => at(notification, path) !== undefined);
}

function expectPublicView(api: Client, item: Item): void {
  const path = privateField(api, item.json);
  if (path) item.fail(`no \`${path}\``, show(item.at(path)));
}

/** The suite's deposits as their sender sees them, routed or not. Other rules cover those that it cannot see. */
async function senderViews({ api, fact }: Context): Promise<(Deposit & { item: Item })[]> {
  await optional(fact(facts.routing));
  const views: (Deposit & { item: Item })[] = [];
  for (const deposit of singles(await fact(facts.deposits))) {
    const answer = deposit.id === undefined ? undefined : await api.notification(deposit.id, "publisher");
    if (answer?.status === 200) views.push({ ...deposit, item: Item.from(answer, api.dialect) });
  }
  if (views.length === 0)
    throw new Skip("The sender could read none of its deposits. Needs an --affiliation that routes them.");
  return views;
}
