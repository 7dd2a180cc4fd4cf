import { Skip } from "../errors.js";
import { everyOne, pairs } from "../every-one.js";
import { optional } from "../facts/fact.js";
import { isListed } from "../facts/gathered.js";
import * as facts from "../facts/index.js";
import type { Answer } from "../http/answer.js";
import type { Client } from "../http/client.js";
import type { Item, Link } from "../item.js";
import { show, textAt } from "../json.js";
import { ruleWith } from "../rule.js";
import { day } from "../time.js";

const rule = ruleWith({ needs: ["allItems"] });

export const links = [
  rule({
    id: "links.are-absolute",
    level: "must",
    says: "The `url` of a link is an absolute URL.",
    source: "notification",
    check({ allItems }) {
      // A publisher may send a link with no URL at all, which is not the router's doing.
      const isWrong = ({ url, type }: Link): boolean =>
        (url !== "" || type === "package") && !/^[a-z]+:\/\/[^/]/i.test(url);
      return expectNoLink(allItems, "an absolute URL", isWrong);
    },
  }),
  rule({
    id: "links.tell-packages-apart",
    level: "must",
    says: 'A link to a package has `type: "package"`, a `packaging` and the format `application/zip`. A publisher\'s has no `packaging`.',
    source: "notification",
    check({ allItems }) {
      const isWrong = ({ type, packaging, format }: Link): boolean =>
        type === "package"
          ? !packaging || format !== "application/zip"
          : type !== "unpackaged" && packaging !== undefined;
      return expectNoLink(allItems, "a package's link, or a publisher's", isWrong);
    },
  }),
  rule({
    id: "links.leave-room-for-a-key",
    level: "must",
    says: "A package's URL has no query, since clients add `?api_key=` to it.",
    source: "content",
    check({ allItems }) {
      return expectNoLink(allItems, "a URL without a query", ({ type, url }) => type === "package" && /[?#]/.test(url));
    },
  }),
  rule({
    id: "links.stay-with-their-notification",
    level: "must",
    says: "A link to the router's own content names the notification that it is in.",
    source: "content",
    check({ allItems }) {
      const isWrong = ({ url, type }: Link, { id }: Item): boolean => {
        const [, named = id] = /\/notification\/([^/]+)\/content/.exec(url) ?? [];
        return (type === "package" || type === "unpackaged") && named !== id && named !== encodeURIComponent(id);
      };
      return expectNoLink(allItems, "a link to its own content", isWrong);
    },
  }),
  rule({
    id: "links.offer-every-package",
    level: "should",
    says: "A recent notification that names a `packaging_format` has a link to a package in that format.",
    source: "content",
    needs: ["openings", "allItems"],
    after: ["returned.package-link"],
    check({ api, openings: [{ now }], allItems }) {
      const formatOf = (item: Item): string | undefined => textAt(item.json, "content.packaging_format");
      const recent = allItems.filter((item) => isListed(item) && formatOf(item) && now - item.created < 89 * day);
      if (recent.length === 0) throw api.wanting("No recent notification has a package.", "publisherKey", "write");
      const bare = recent.find((item) => !item.packageLinks.some(({ packaging }) => packaging === formatOf(item)));
      bare?.fail(`a package link in ${formatOf(bare)}`, `has the links ${show(bare.json.links)}`);
    },
  }),
  rule({
    id: "links.say-who-has-access",
    when: "linkAccess",
    level: "must",
    says: "`access` is `router` on a package. On v3 it may be absent; on v4 it is `special` on an unpacked file.",
    source: "links",
    check({ api, allItems }) {
      const due = new Map([
        ["package", "router"],
        ["unpackaged", "special"],
      ]);
      const isWrong = ({ type = "", access }: Link): boolean =>
        access === undefined ? api.has("requiredLinkAccess") : due.has(type) && access !== due.get(type);
      return expectNoLink(allItems, "the `access` for its type", isWrong);
    },
  }),
  rule({
    id: "links.proxies-lead-somewhere",
    when: "proxyLinks",
    level: "must",
    says: "Where the router proxies a publisher's link, a plain GET gives the content or a redirect.",
    source: "notification",
    needs: ["sample"],
    async check({ api, fact, sample }) {
      const own = ((await optional(fact(facts.described))) ?? []).map(({ item }) => item);
      const linked = [...own, ...sample].filter(({ publisherLinks }) => publisherLinks.length > 0).slice(0, 3);
      const proxies = linked.flatMap((item) => pairs([item], item.publisherLinks.slice(0, 3)));
      await everyOne(proxies, async ([item, link]) => {
        const answer = await followProxy(api, item, link);
        // A proxy that fetches the content itself depends on the publisher's site, and the suite's is made up.
        if (answer && !answer.isRedirect && ![200, 502, 504].includes(answer.status)) answer.expectStatus(200, 302);
      });
      if (linked.length === 0) throw api.wanting("No notification has a publisher's link.", "publisherKey", "write");
    },
  }),
];

/** Asks the router for a link that is under its notification. Any other is the publisher's own, and is left alone. */
export async function followProxy(api: Client, { id }: Item, link: Link): Promise<Answer | undefined> {
  const url = link.url.includes(`/notification/${encodeURIComponent(id)}/`) ? api.onTarget(link.url) : undefined;
  return url ? api.get("followProxyLink", url, "anonymous") : undefined;
}

function expectNoLink(items: Item[], expected: string, isWrong: (link: Link, item: Item) => boolean): void {
  if (!items.some(({ links }) => links.length > 0)) throw new Skip("No notification has a link.");
  for (const item of items) {
    const link = item.links.find((link) => isWrong(link, item));
    if (link) item.fail(expected, `has the link ${show(link)}`);
  }
}
