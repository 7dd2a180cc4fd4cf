import { Blocked, Skip } from "../errors.js";
import type { Context } from "../facts/fact.js";
import { optional } from "../facts/fact.js";
import { facts } from "../facts/index.js";
import { distinct } from "../facts/notifications.js";
import { expectServed, mainLinks, type Packaged, stillHeld } from "../facts/packages.js";
import { harvestPackage, routedElsewhere } from "../facts/routing.js";
import { seenBy } from "../facts/unrouted.js";
import type { Caller } from "../http/callers.js";
import { Item } from "../item.js";
import { rule } from "../rule.js";
import { day } from "../time.js";

const afterServed = ["content.is-served-to-its-repository"];

export const content = [
  rule({
    id: "content.is-closed-without-a-key",
    level: "must",
    says: "A package, in any format, is 401 without a key.",
    source: "content",
    needs: ["packaged"],
    async check({ api, packaged }) {
      for (const url of urlsOf(packaged)) (await api.content(url, "anonymous")).expectStatus(401);
    },
  }),
  rule({
    id: "content.is-closed-to-unknown-keys",
    level: "must",
    says: "A package, in any format, is 401 to an unknown key.",
    source: "content",
    needs: ["packaged"],
    after: ["content.is-closed-without-a-key"],
    async check({ api, packaged }) {
      for (const url of urlsOf(packaged)) (await api.content(url, "wrongKey")).expectStatus(401);
    },
  }),
  rule({
    id: "content.is-served-to-its-repository",
    level: "must",
    says: "A repository can download the packages that its feed links to.",
    source: "content",
    needs: ["repositoryKey", "repositoryId", "download", "packaged"],
    after: ["feed.lists-for-a-repository"],
    async check({ api, packaged }) {
      const urls = urlsOf(packaged.filter(({ forRepository }) => forRepository));
      if (urls.length === 0)
        throw new Skip("The repository has no recent package. Needs --write and an --affiliation that it matches.");
      for (const url of urls) expectServed(await api.content(url, "repository"));
    },
  }),
  rule({
    id: "content.is-served-to-any-repository",
    when: "sharedContent",
    level: "must",
    says: "A repository can download a routed package even if it went to other repositories.",
    source: "content",
    needs: ["repositoryKey", "download", "packaged", "surveys"],
    after: afterServed,
    async check({ api, fact, packaged, surveys: [whole, own] }) {
      const isForeign = ({ id, analysed }: Item): boolean =>
        own?.complete === true && analysed >= Date.parse(own.since) && !own.items.some((item) => item.id === id);
      const foreign = (whole && stillHeld(whole).findLast(isForeign)) ?? (await routedElsewhere({ api, fact }));
      const links = foreign ? mainLinks(api, foreign) : (packaged.at(-1)?.links ?? []);
      for (const { url } of links) expectServed(await api.content(url, "repository"));
      return foreign ? undefined : "No package is known to have gone only to other repositories.";
    },
  }),
  rule({
    id: "content.is-closed-to-other-repositories",
    unless: "sharedContent",
    level: "must",
    says: "A package is 403 to a repository that it was not routed to.",
    source: "contentAccess",
    needs: ["download", "filledSurveys"],
    after: ["paging.is-the-same-at-any-size", "notification.is-served", "routing.keeps-to-matching-repositories"],
    async check(context) {
      const { api, fact } = context;
      const foreign = (await routedElsewhere(context)) ?? (await findForeignPackage(context));
      for (const { url } of foreign ? mainLinks(api, foreign) : [])
        (await api.content(url, "repository")).expectStatus(403);
      if (foreign) return;
      const { first, later } = await fact(facts.unrouted);
      for (const answer of seenBy([first, later], "content", ["repository"])) answer.expectStatus(403);
      return "Tried only on a package that went to nobody.";
    },
  }),
  rule({
    id: "content.is-served-to-sender",
    level: "must",
    says: "The sender can download its routed package, in any format.",
    source: "content",
    needs: ["routing", "packaged"],
    after: ["content.is-served-to-its-repository"],
    async check({ api, fact, packaged }) {
      await harvestPackage({ api, fact });
      const urls = urlsOf(packaged.filter(({ article }) => article));
      if (urls.length === 0) throw new Blocked("returned.package-link");
      for (const url of urls) expectServed(await api.content(url, "publisher"));
    },
  }),
  rule({
    id: "content.is-closed-to-other-publishers",
    level: "must",
    says: "A package, in any format, is 401 (v4: 403) to a publisher that did not send it.",
    source: "contentAccess",
    needs: ["publisherKey", "otherPublisherKey", "download", "packaged"],
    async check({ api, packaged }) {
      for (const { links, article } of packaged.slice(0, 2)) {
        for (const { url } of links) {
          // Whoever sent a harvested package, it was not both publishers.
          const other = await api.content(url, "otherPublisher");
          const stranger =
            !article && (other.status === 200 || other.isRedirect) ? await api.content(url, "publisher") : other;
          stranger.expectStatus(api.dialect.notYoursStatus);
        }
      }
    },
  }),
  rule({
    id: "content.of-unknown-notification-is-404",
    level: "must",
    says: "The content of a notification that does not exist is 404.",
    source: "content",
    async check({ api }) {
      const callers = api.callers("publisher", ...(api.settings.download ? ["repository" as const] : []));
      if (callers.length === 0) api.require(api.settings.repositoryKey ? "download" : "publisherKey");
      for (const as of callers) (await api.content(api.contentUrl(api.dialect.unknownId), as)).expectStatus(404);
    },
  }),
  rule({
    id: "content.of-unknown-notification-is-never-served",
    level: "must",
    says: "Without a valid key, the content of a notification that does not exist is 401 or 404.",
    source: "content",
    after: ["content.is-closed-without-a-key"],
    async check({ api }) {
      for (const as of api.callers("anonymous", "wrongKey")) {
        (await api.content(api.contentUrl(api.dialect.unknownId), as)).expectStatus(401, 404);
      }
    },
  }),
  rule({
    id: "content.unknown-file-is-404",
    level: "must",
    says: "A name under `content/` that no link offers is 404.",
    source: "content",
    needs: ["download", "downloads"],
    async check({ api, downloads: [download] }) {
      if (!download) return;
      const url = `${api.contentUrl(download.of.item.id)}/NoSuchFormat.zip`;
      (await api.content(url, download.answer.call.as)).expectStatus(404);
    },
  }),
  rule({
    id: "content.of-metadata-only-is-404",
    level: "must",
    says: "The content of a routed notification that has no package is 404.",
    source: "content",
    needs: ["download"],
    after: ["content.of-unknown-notification-is-404"],
    async check({ api, fact }) {
      const own = (await optional(fact(facts.described)))?.find(({ sent }) => !sent?.content)?.item;
      const listed = (await repositoryItems({ api, fact })).findLast((item) => !hasPackage(item));
      const asks: [Item | undefined, Caller][] = [
        [own, "publisher"],
        [listed, "repository"],
      ];
      for (const [item, as] of asks) if (item) (await api.content(api.contentUrl(item.id), as)).expectStatus(404);
      if (own || listed) return;
      api.require("repositoryKey", "repositoryId");
      throw api.wanting("No metadata-only notification has been routed to the repository.", "publisherKey", "write");
    },
  }),
  rule({
    id: "content.is-kept-for-90-days",
    level: { mustWhen: "expiry" },
    says: "A package can be downloaded for 90 days from its receipt, and is 404 after that.",
    source: "content",
    needs: ["repositoryKey", "repositoryId", "download", "openings"],
    after: afterServed,
    async check({ api, fact, openings: [opening] }) {
      const age = ({ created }: Item): number => ((opening?.now ?? 0) - created) / day;
      const items = (await repositoryItems({ api, fact })).filter(hasPackage).sort((a, b) => age(a) - age(b));
      // The margins allow for a nightly job, and for the time that the run takes.
      const [held, expired] = [items.findLast((item) => age(item) < 85), items.find((item) => age(item) > 93)];
      if (!held && !expired)
        throw new Skip("The repository has no package. Needs --write and an --affiliation that it matches.");
      for (const { url } of held ? mainLinks(api, held) : []) expectServed(await api.content(url, "repository"));
      if (!expired) return api.has("retention") ? undefined : "No listed package is old enough to have expired.";
      for (const url of new Set([api.contentUrl(expired.id), ...mainLinks(api, expired).map(({ url }) => url)])) {
        (await api.content(url, "repository")).expectStatus(404);
      }
    },
  }),
];

function urlsOf(packaged: Packaged[]): string[] {
  return packaged.flatMap(({ links }) => links.map(({ url }) => url));
}

function hasPackage(item: Item): boolean {
  return item.links.some(({ type, packaging }) => type === "package" || packaging) || item.json.content !== undefined;
}

/** What has been seen of the repository's feed, if the suite can ask for content in its name. */
async function repositoryItems({ api, fact }: Context): Promise<Item[]> {
  const own = (await optional(fact(facts.surveys)))?.find(({ feed }) => feed.repositoryId);
  return own && api.settings.repositoryKey ? distinct([...own.start.items, ...own.items]) : [];
}

/** v4 lists only a repository's own notifications, but its ids are a sequence, so the gaps are other repositories'. */
async function findForeignPackage({ api, fact }: Context): Promise<Item | undefined> {
  const [survey] = await fact(facts.filledSurveys);
  const items = survey?.complete ? survey.items : (survey?.first.items ?? []);
  const ids = items.map(({ id }) => Number(id));
  const gaps = ids.filter((id, index) => id + 1 < (ids[index + 1] ?? 0)).map((id) => id + 1);
  for (const id of gaps.slice(-8).reverse()) {
    const answer = await api.notification(`${id}`, "repository");
    const item = answer.status === 200 ? Item.from(answer, api.dialect) : undefined;
    // One that is newer than the feed's last may have been routed to this repository since.
    if (item && item.analysed < (items.at(-1)?.analysed ?? 0) && item.packageLinks.length > 0) return item;
  }
  return undefined;
}
