import { Skip } from "../errors.js";
import { everyOne } from "../every-one.js";
import { isTest } from "../facts/articles.js";
import { singles } from "../facts/deposits.js";
import { type Context, optional } from "../facts/fact.js";
import { isPublicView } from "../facts/gathered.js";
import * as facts from "../facts/index.js";
import type { Deposit } from "../facts/sending.js";
import { type Caller, oddCallers } from "../http/callers.js";
import type { Client } from "../http/client.js";
import { Item } from "../item.js";
import { at, isObject, show } from "../json.js";
import { ruleWith } from "../rule.js";

const rule = ruleWith({ source: "providerView" });

export const provider = [
  rule({
    id: "provider.is-hidden-from-the-public",
    level: "must",
    says: "`provider.id`, `ref` and `route` (v1: and `agent`) are not shown to repositories or callers without a key.",
    needs: ["allItems"],
    async check({ api, fact, allItems }) {
      const views = allItems.filter(isPublicView);
      // A cache may hand on the view that the sender has just been given, and a key that is nearly right may count.
      const { routed = [] } = (await optional(fact(facts.routing))) ?? {};
      async function askAsStrangers([index, { id = "" }]: [number, { id?: string }]): Promise<void> {
        await api.notification(id, "publisher", { fresh: true });
        const strangers: Caller[] = index === 0 ? ["wrongKey", ...oddCallers("publisher", api.settings)] : [];
        for (const as of api.callers("anonymous", "repository", ...strangers)) {
          const answer = await api.probe({ url: api.notificationUrl(id), as });
          if (answer.status === 200 && isObject(answer.json)) views.push(new Item(answer.json, answer, api.dialect));
        }
      }
      // If some could not be asked, the views that were got may still fail the rule.
      const asking = (): Promise<void> => everyOne([...routed].entries(), askAsStrangers);
      await everyOne([asking, () => everyOne(views, (item) => expectPublicView(api, item))], (step) => step());
    },
  }),
  rule({
    id: "provider.is-hidden-from-other-publishers",
    level: "must",
    says: "Nor are they shown to a publisher that did not send the notification.",
    needs: ["publisherKey", "otherPublisherKey", "sample"],
    async check({ api, fact, sample }) {
      const routing = await optional(fact(facts.routing));
      const own = [...(routing?.routed ?? [])].slice(0, 2);
      for (const { id = "" } of own) {
        const item = await api.itemIfShown(id, "otherPublisher");
        if (item) expectPublicView(api, item);
      }
      const isOwn = (item: Item): boolean => own.some(({ id }) => id === item.id);
      const [listing] = routing?.recent ?? [];
      const page = listing?.pages.find(({ items }) => items.some(isOwn));
      const again = listing && page && (await optional(listing.feed.read(page.query, { as: "otherPublisher" })));
      for (const item of again?.items.filter(isOwn) ?? []) expectPublicView(api, item);
      // Whoever sent a harvested notification, it was not both publishers.
      for (const { id } of sample.filter((item) => !isTest(item)).slice(0, 2)) {
        const first = await api.notification(id, "publisher");
        const second = await api.notification(id, "otherPublisher");
        if (privateField(api, first.json) && second.status === 200)
          expectPublicView(api, Item.from(second, api.dialect));
      }
      for (const { feed, since } of (await fact(facts.openings)).filter(({ feed }) => feed.as === "anonymous")) {
        const read = async (as: Caller): Promise<Item[]> =>
          (await optional(feed.read({ since, pageSize: 5 }, { as })))?.items ?? [];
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
    needs: ["deposits"],
    async check(context) {
      const views = await senderViews(context);
      const account = views[0]?.item.at("provider.id");
      for (const { item, sent } of views) {
        if (!item.at("provider.id")) item.fail("`provider.id`", `has the provider ${show(item.json.provider)}`);
        if (item.at("provider.id") !== account)
          item.fail("one `provider.id` for one sender", show(item.at("provider.id")));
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
    const item = deposit.id && (await api.itemIfShown(deposit.id, "publisher"));
    if (item) views.push({ ...deposit, item });
  }
  if (views.length === 0)
    throw new Skip("The sender could read none of its deposits. Needs an --affiliation that routes them.", [
      "--affiliation",
    ]);
  return views;
}
