import { Skip } from "../errors.js";
import { everyOne } from "../every-one.js";
import { linksOf } from "../facts/articles.js";
import { singles } from "../facts/deposits.js";
import { optional } from "../facts/fact.js";
import { harvest, harvestPackage } from "../facts/harvest.js";
import * as facts from "../facts/index.js";
import type { Client } from "../http/client.js";
import type { Item, Link } from "../item.js";
import { at, contrast, show, textAt, withValue } from "../json.js";
import { expectAuthors, expectKept } from "../kept.js";
import { ruleWith } from "../rule.js";
import { clockSkew, timestamp } from "../time.js";
import { followProxy } from "./links.js";
import { expectStarredFields } from "./model.js";

const rule = ruleWith({ needs: ["described"] });
const after = ["deposit.ids-are-unique"];

export const returned = [
  rule({
    id: "returned.title",
    level: "must",
    says: "The title comes back as it was sent, accents and other scripts included.",
    source: "model",
    after,
    check: ({ api, described }) => expectKept(described, api.dialect.titleField),
  }),
  rule({
    id: "returned.identifiers",
    level: "must",
    says: "The DOI comes back.",
    source: "model",
    after,
    check: ({ api, described }) => expectKept(described, api.dialect.identifiersField),
  }),
  rule({
    id: "returned.authors",
    level: "must",
    says: "The authors come back in order, each with the name, identifiers and affiliations sent.",
    source: "model",
    after: [...after, "returned.identifiers"],
    check: ({ described }) => everyOne(described, expectAuthors),
  }),
  rule({
    id: "returned.other-metadata",
    level: "must",
    says: "The event, journal, dates, funding, licence and the rest of the metadata come back.",
    source: "model",
    after: [...after, "returned.identifiers"],
    check({ api: { dialect }, described }) {
      const checkedElsewhere = [dialect.titleField, dialect.identifiersField, dialect.embargoField, "metadata.author"];
      const rest = described.map((deposit) => ({
        ...deposit,
        sent: checkedElsewhere.reduce((sent, path) => withValue(sent, path, undefined), deposit.sent),
      }));
      return expectKept(rest, "event", "metadata");
    },
  }),
  rule({
    id: "returned.version",
    when: "starredFields",
    level: "should",
    says: "The article's version keeps its case, as in `VoR`.",
    source: "model",
    after: ["returned.other-metadata"],
    check: ({ described }) =>
      everyOne(described, ({ sent, item }) => {
        const path = "metadata.article.version";
        const [due, got] = [at(sent, path), item.at(path)];
        if (got !== due) item.fail(`\`${path}\` to be ${show(due)}, not ${contrast(due, got)}`, show(got));
      }),
  }),
  rule({
    id: "returned.agent",
    when: "starredFields",
    level: "must",
    says: "`provider.agent` is the text that the sender gave.",
    source: "modelStructure",
    after,
    check: ({ described }) => expectKept(described, "provider.agent"),
  }),
  rule({
    id: "returned.starred-fields",
    when: "starredFields",
    level: "must",
    says: "A deposit that had all the required fields comes back with every field that is always populated.",
    source: "model",
    after: [...after, "returned.identifiers"],
    check: ({ api, described }) => everyOne(described, ({ item }) => expectStarredFields(api, item)),
  }),
  rule({
    id: "returned.embargo-dates",
    level: "must",
    says: "An embargo's start and end come back.",
    source: "metadata",
    after: [...after, "returned.identifiers"],
    check({ api, described }) {
      return expectKept(described, ...["end", "start"].map((part) => `${api.dialect.embargoField}.${part}`));
    },
  }),
  rule({
    id: "returned.embargo-duration",
    level: "must",
    says: "An embargo's duration comes back.",
    source: "metadata",
    after: ["returned.embargo-dates"],
    check: ({ api, described }) => expectKept(described, `${api.dialect.embargoField}.duration`),
  }),
  rule({
    id: "returned.publisher-links",
    level: "must",
    says: "Each of the publisher's links comes back with its type and format, as it was or as a proxy for it.",
    source: "metadata",
    after,
    check: ({ api, described }) =>
      everyOne(
        described.filter(({ sent }) => sent?.links),
        async ({ item, article }) => {
          const leads: { link: Link; to?: string }[] = [];
          for (const link of item.publisherLinks) leads.push({ link, to: await destinationOf(api, item, link) });
          for (const { type, format, url } of linksOf(article)) {
            const alike = leads.filter(({ link }) => link.type === type && link.format === format);
            const lead = alike.find(({ to }) => to === url) ?? alike.find(({ to }) => to === undefined);
            if (lead) leads.splice(leads.indexOf(lead), 1);
            else
              item.fail(
                `a ${type} link in ${format} to ${url}, or a proxy for it`,
                `has links to ${show(alike.map(({ to }) => to))}`,
              );
          }
        },
      ),
  }),
  rule({
    id: "returned.time-of-receipt",
    level: "must",
    says: "The time of receipt is when the deposit was made, by the clock that the feed shows.",
    source: "model",
    needs: ["described", "openings", "routing"],
    after,
    check({ described, openings, routing }) {
      const [from, to] = [openings[0].start.now, routing.recent[0]?.first.now ?? Number.NaN];
      if (!from || !described.some(({ item }) => item.created))
        throw new Skip("There is no time of receipt, or no `timestamp` to compare it with.");
      const wrong = described.find(
        ({ item: { created } }) => created < from - clockSkew || created > to + clockSkew,
      )?.item;
      wrong?.fail(`a time of receipt near ${timestamp(from)}`, timestamp(wrong.created));
    },
  }),
  rule({
    id: "returned.metadata-from-jats",
    level: "must",
    says: "A package sent without metadata comes back with the title, DOI, ISSN and affiliation in its JATS.",
    source: "minimalDeposit",
    needs: ["routing"],
    after: [...after, "returned.identifiers"],
    async check(context) {
      const { api } = context;
      const { item, article } = await harvestPackage(context);
      const title = item.at(api.dialect.titleField);
      if (title !== article.title) item.fail(`the title ${show(article.title)}`, show(title));
      if (!item.identifiers.includes(article.doi)) item.fail(`the DOI ${article.doi}`, show(item.identifiers));
      if (!show(item.at("metadata")).includes(article.issn)) item.fail(`the ISSN ${article.issn}`, "does not have it");
      const authors = show(item.at("metadata.author"));
      const [word = ""] = article.affiliation.match(/[\p{L}\d]+/gu)?.toSorted((a, b) => b.length - a.length) ?? [];
      if (!authors.includes(word)) item.fail(`an author at ${article.affiliation}`, `has the authors ${authors}`);
    },
  }),
  rule({
    id: "returned.nothing-of-another",
    level: "must",
    says: "No deposit comes back with text or a link from another.",
    source: "model",
    needs: ["deposits", "routing"],
    after,
    async check(context) {
      const { deposits, routing } = context;
      const sent = [...singles(deposits), ...routing.routed].map(({ article }) => article);
      await everyOne(routing.routed, async (deposit) => {
        const { item, article } = await harvest(context, deposit, "routing.routes-packages");
        const text = show(item.json);
        const other = [...sent, deposits.validated].find(
          ({ doi, token }) => doi !== article.doi && (text.includes(token) || text.includes(doi)),
        );
        if (other) item.fail(`nothing of ${other.doi}`, "has its DOI, or some of its text");
      });
    },
  }),
  rule({
    id: "returned.package-link",
    level: "must",
    says: "A deposit with a package comes back with its `packaging_format` and a link to it; one without has neither.",
    source: "content",
    needs: ["routing"],
    after,
    async check(context) {
      const { api, fact } = context;
      const { item } = await harvestPackage(context);
      const format = api.dialect.filesAndJats;
      if (textAt(item.json, "content.packaging_format") !== format)
        item.fail(`the format ${format}`, `has ${show(item.json.content)}`);
      if (!item.packageLinks.some(({ packaging }) => packaging === format)) {
        item.fail(`a package link in ${format}`, `has the links ${show(item.json.links)}`);
      }
      for (const { item, sent } of (await optional(fact(facts.described))) ?? []) {
        if (!sent?.content && item.packageLinks.length > 0)
          item.fail("no package link", `has the links ${show(item.json.links)}`);
      }
    },
  }),
];

/** Where a link leads, if that can be seen: a proxy that serves the content itself does not say. */
async function destinationOf(api: Client, item: Item, link: Link): Promise<string | undefined> {
  const answer = await followProxy(api, item, link);
  if (answer?.status === 200 && answer.text.startsWith("PK")) return "a zip";
  return answer ? (answer.isRedirect ? answer.header("location") : undefined) : link.url;
}
