import { Blocked, Skip } from "../errors.js";
import { everyOne } from "../every-one.js";
import { type Context, optional } from "../facts/fact.js";
import { foreignPackage } from "../facts/foreign.js";
import { harvest, harvestPackage } from "../facts/harvest.js";
import * as facts from "../facts/index.js";
import { beginning, type Opening } from "../facts/openings.js";
import { expectServed, followed, guardedUrls, type Packaged, urlsOnTarget, usable } from "../facts/packages.js";
import type { Caller } from "../http/callers.js";
import type { Client } from "../http/client.js";
import { distinct, type Item } from "../item.js";
import { ruleWith } from "../rule.js";
import { calendarDay, day } from "../time.js";

const rule = ruleWith({ source: "content" });

export const content = [
  rule({
    id: "content.is-closed-without-a-key",
    level: "must",
    says: "A package, in any format, is 401 without a key.",
    needs: ["packaged"],
    async check(context) {
      const { api, fact, isWanted, packaged } = context;
      // A large file may be served by another path than a small one.
      const more = isWanted(facts.demanding) ? await optional(fact(facts.demanding)) : undefined;
      const large = more && (await optional(harvest(context, more.large, "deposit.accepts-large-package")));
      await expectClosed(api, [...packaged, ...(large ? [large] : [])], "anonymous", 401);
    },
  }),
  rule({
    id: "content.is-closed-to-unknown-keys",
    level: "must",
    says: "A package, in any format, is 401 to an unknown key.",
    needs: ["packaged"],
    check: ({ api, packaged }) => expectClosed(api, packaged, "wrongKey", 401),
  }),
  rule({
    id: "content.is-served-to-its-repository",
    level: "must",
    says: "A repository can download the packages that its feed links to.",
    needs: ["repositoryKey", "repositoryId", "download", "packaged"],
    after: ["feed.lists-for-a-repository"],
    check({ api, packaged }) {
      const links = packaged.flatMap(({ links, forRepository }) => (forRepository ? links : []));
      if (links.length === 0) throw noPackage(api);
      return everyOne(links, (link) => expectServed(api, link, "repository"));
    },
  }),
  rule({
    id: "content.is-served-to-any-repository",
    when: "sharedContent",
    level: "must",
    says: "A repository can download a routed package even if it went to other repositories.",
    needs: ["repositoryKey", "repositoryId", "download", "surveys"],
    async check(context) {
      const { api } = context;
      const foreign = await foreignPackage(context);
      await everyOne(usable(foreign.packageLinks), (link) => expectServed(api, link, "repository"));
    },
  }),
  rule({
    id: "content.is-closed-to-other-repositories",
    unless: "sharedContent",
    level: "must",
    says: "A package is 403 to a repository that it was not routed to.",
    source: "contentAccess",
    needs: ["download", "filledSurveys"],
    after: ["paging.is-the-same-at-any-size"],
    async check(context) {
      const item = await foreignPackage(context);
      await expectClosed(context.api, [{ item }], "repository", 403);
    },
  }),
  rule({
    id: "content.is-served-to-sender",
    level: "must",
    says: "The sender can download its routed package, in any format.",
    needs: ["routing", "packaged"],
    async check(context) {
      await harvestPackage(context);
      const links = context.packaged.flatMap(({ links, article }) => (article ? links : []));
      if (links.length === 0) throw new Blocked("returned.package-link");
      await everyOne(links, (link) => expectServed(context.api, link, "publisher"));
    },
  }),
  rule({
    id: "content.is-closed-to-other-publishers",
    level: "must",
    says: "A package, in any format, is 401 (v4: 403) to a publisher that did not send it.",
    source: "contentAccess",
    needs: ["publisherKey", "otherPublisherKey", "download", "packaged"],
    check: ({ api, packaged }) =>
      everyOne(packaged, async ({ item, article }) =>
        everyOne(await guardedUrls(api, item), async (url) => {
          // Whoever sent a harvested package, it was not both publishers.
          const other = await api.content(url, "otherPublisher");
          const stranger =
            !article && (other.isSuccess || other.isRedirect) ? await api.content(url, "publisher") : other;
          // The fault is the same whichever of the two it was.
          if (stranger.status !== api.dialect.notYoursStatus)
            stranger.failAccess(`status ${api.dialect.notYoursStatus}`, undefined, "otherPublisher");
        }),
      ),
  }),
  rule({
    id: "content.store-wants-a-key",
    level: "should",
    says: "A link that leads straight to a file store does not give the package to whoever has the link.",
    needs: ["packaged"],
    check: ({ api, packaged }) =>
      everyOne(
        packaged.flatMap(({ links }) => links),
        async ({ url }) => {
          if (api.onTarget(url) && !api.isAllowedElsewhere(url)) return;
          const answer = await api.content(url, "anonymous");
          if (answer.isSuccess) answer.failAccess("a refusal");
        },
      ),
  }),
  rule({
    id: "content.of-unknown-notification-is-404",
    level: "must",
    says: "The content of a notification that does not exist is 404.",
    advice: "If the status is 401, check that the key belongs to an account.",
    async check({ api }) {
      const asksAsRepository = api.settings.download || (await isRepositoryKeyUntried(api));
      const callers = api.callers("publisher", ...(asksAsRepository ? ["repository" as const] : []));
      if (callers.length === 0) api.require(api.settings.repositoryKey ? "download" : "publisherKey");
      await everyOne(callers, (as) => expectAbsent(api, api.contentUrl(api.dialect.unknownId), as));
    },
  }),
  rule({
    id: "content.of-unknown-notification-is-never-served",
    level: "must",
    says: "Without a valid key, the content of a notification that does not exist is 401 or 404.",
    check: ({ api }) =>
      everyOne(api.callers("anonymous", "wrongKey"), async (as) =>
        (await api.content(api.contentUrl(api.dialect.unknownId), as)).expectRefusal(401, 404),
      ),
  }),
  rule({
    id: "content.unknown-file-is-404",
    level: "must",
    says: "A name under `content/` that no link offers is 404.",
    needs: ["downloads"],
    async check({ api, downloads: [download] }) {
      const url = `${api.contentUrl(download.of.item.id)}/NoSuchFormat.zip`;
      await expectAbsent(api, url, download.answer.call.as);
    },
  }),
  rule({
    id: "content.of-metadata-only-is-404",
    level: "must",
    says: "The content of a routed notification that has no package is 404.",
    needs: ["download"],
    after: ["content.of-unknown-notification-is-404"],
    async check(context) {
      const { api, fact } = context;
      const own = (await optional(fact(facts.described)))?.find(({ sent }) => !sent?.content)?.item;
      const listed = (await repositoryItems(context)).findLast((item) => !hasPackage(item));
      const asks: [Item | undefined, Caller][] = [
        [own, "publisher"],
        [listed, "repository"],
      ];
      for (const [item, as] of asks) if (item) await expectAbsent(api, api.contentUrl(item.id), as);
      if (own || listed) return;
      api.require("repositoryKey", "repositoryId");
      throw api.wanting("No metadata-only notification has been routed to the repository.", "publisherKey", "write");
    },
  }),
  rule({
    id: "content.is-kept-for-90-days",
    level: { mustWhen: "expiry" },
    says: "A package can be downloaded for 90 days from its receipt, and is 404 after that.",
    needs: ["repositoryKey", "repositoryId", "download", "openings"],
    after: ["content.is-served-to-its-repository"],
    async check(context) {
      const { api, openings } = context;
      const { feed, now } = openings.at(-1) as Opening;
      const age = ({ created }: Item): number => (now - created) / day;
      // The margins allow for a nightly job, and for the time that the run takes.
      const seen = await repositoryItems(context);
      for (const since of feed.repositoryId ? [beginning, calendarDay(now - 84 * day)] : []) {
        const oldest = await optional(feed.list({ since }, { head: 1, tail: feed.isOldestFirst ? 0 : 1 }));
        seen.push(...(oldest?.items ?? []));
      }
      const items = seen.filter((item) => hasPackage(item) && item.created).sort((a, b) => age(a) - age(b));
      const [held, expired] = [items.findLast((item) => age(item) < 85), items.find((item) => age(item) > 93)];
      if (!expired && !(held && age(held) > 7))
        throw new Skip("The repository has no package that is over a week old.");
      await everyOne([held, expired], async (item) => {
        if (!item) return;
        if (item === held) return everyOne(usable(item.packageLinks), (link) => expectServed(api, link, "repository"));
        const urls = [api.contentUrl(item.id), ...urlsOnTarget(api, item.packageLinks)];
        await everyOne(new Set(urls), (url) => expectAbsent(api, url, "repository"));
      });
      return expired || api.has("retention") ? undefined : "No listed package is old enough to have expired.";
    },
  }),
];

/**
 * Where a wrong role gets 401 and public endpoints ignore a wrong key, only content tells a repository's key from a
 * mistyped one. Other routers are not asked, since DeepGreen records each such request in the repository's name.
 */
async function isRepositoryKeyUntried(api: Client): Promise<boolean> {
  if (!api.settings.repositoryKey || api.has("forbidden")) return false;
  return (await api.notification(api.dialect.unknownId, "wrongKey")).status !== 401;
}

function expectClosed(api: Client, packaged: Pick<Packaged, "item">[], as: Caller, status: number): Promise<void> {
  return everyOne(packaged, async ({ item }) =>
    everyOne(await guardedUrls(api, item), async (url) => (await api.content(url, as)).expectRefusal(status)),
  );
}

async function expectAbsent(api: Client, url: string, as: Caller): Promise<void> {
  followed(api, await api.content(url, as)).expectStatus(404);
}

const noPackage = (api: Client): Skip =>
  api.wanting("The repository has no recent package, and matches no deposit's --affiliation.", "publisherKey", "write");

function hasPackage(item: Item): boolean {
  return item.links.some(({ type, packaging }) => type === "package" || packaging) || item.json.content !== undefined;
}

/** What has been seen of the repository's feed, if the suite can ask for content in its name. */
async function repositoryItems({ api, fact }: Context): Promise<Item[]> {
  const own = (await optional(fact(facts.surveys)))?.find(({ feed }) => feed.repositoryId);
  return own && api.settings.repositoryKey ? distinct([...own.start.items, ...own.items]) : [];
}
