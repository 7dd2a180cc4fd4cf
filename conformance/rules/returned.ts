import { publisherLinks } from "../facts/articles.js";
import { optional } from "../facts/fact.js";
import { facts } from "../facts/index.js";
import { harvestPackage, type RoutedDeposit } from "../facts/routing.js";
import { at, isObject, listAt, show, textAt, withValue } from "../json.js";
import { rule } from "../rule.js";
import { timeOf, timestamp } from "../time.js";
import { clockSkew } from "./envelope.js";
import { followProxy } from "./links.js";
import { expectStarredFields } from "./model.js";

const after = ["deposit.ids-are-unique"];

export const returned = [
  rule({
    id: "returned.title",
    level: "must",
    says: "The title comes back as it was sent, accents and other scripts included.",
    source: "model",
    needs: ["described"],
    after,
    check: ({ api, described }) => expectKept(described, api.dialect.titleField),
  }),
  rule({
    id: "returned.identifiers",
    level: "must",
    says: "The DOI comes back.",
    source: "model",
    needs: ["described"],
    after,
    check: ({ api, described }) => expectKept(described, api.dialect.identifiersField),
  }),
  rule({
    id: "returned.authors",
    level: "must",
    says: "The authors come back in order, each with the name, identifiers and affiliations sent.",
    source: "model",
    needs: ["described"],
    after: [...after, "returned.identifiers"],
    check({ described }) {
      for (const { sent, item } of described) {
        listAt(sent, "metadata.author").forEach((author, index) => {
          const lost = firstLost(author, listAt(item.json, "metadata.author")[index], `metadata.author.${index}`);
          if (lost) item.fail(lost.expected, lost.actual);
        });
      }
    },
  }),
  rule({
    id: "returned.other-metadata",
    level: "must",
    says: "The event, journal, dates, funding, licence and the rest of the metadata come back.",
    source: "model",
    needs: ["described"],
    after: [...after, "returned.identifiers"],
    check({ api: { dialect }, described }) {
      const checkedElsewhere = [dialect.titleField, dialect.identifiersField, dialect.embargoField, "metadata.author"];
      const rest = described.map((deposit) => ({
        ...deposit,
        sent: checkedElsewhere.reduce((sent, path) => withValue(sent, path, undefined), deposit.sent),
      }));
      for (const path of ["event", "metadata"]) expectKept(rest, path);
    },
  }),
  rule({
    id: "returned.version",
    when: "starredFields",
    level: "should",
    says: "The article's version keeps its case, as in `VoR`.",
    source: "model",
    needs: ["described"],
    after: ["returned.other-metadata"],
    check({ described }) {
      const path = "metadata.article.version";
      for (const { sent, item } of described) {
        if (item.at(path) !== at(sent, path))
          item.fail(`\`${path}\` to be ${show(at(sent, path))}`, show(item.at(path)));
      }
    },
  }),
  rule({
    id: "returned.agent",
    when: "starredFields",
    level: "must",
    says: "`provider.agent` is the text that the sender gave.",
    source: "modelStructure",
    needs: ["described"],
    after,
    check: ({ described }) => expectKept(described, "provider.agent"),
  }),
  rule({
    id: "returned.starred-fields",
    when: "starredFields",
    level: "must",
    says: "A deposit that had all the required fields comes back with every field that is always populated.",
    source: "model",
    needs: ["described"],
    after: [...after, "returned.identifiers"],
    check({ described }) {
      for (const { item } of described) expectStarredFields(item);
    },
  }),
  rule({
    id: "returned.embargo-dates",
    level: "must",
    says: "An embargo's start and end come back.",
    source: "metadata",
    needs: ["described"],
    after: [...after, "returned.identifiers"],
    check({ api, described }) {
      for (const part of ["end", "start"]) expectKept(described, `${api.dialect.embargoField}.${part}`);
    },
  }),
  rule({
    id: "returned.embargo-duration",
    level: "must",
    says: "An embargo's duration comes back.",
    source: "metadata",
    needs: ["described"],
    after: ["returned.embargo-dates"],
    check: ({ api, described }) => expectKept(described, `${api.dialect.embargoField}.duration`),
  }),
  rule({
    id: "returned.publisher-links",
    level: "must",
    says: "Each of the publisher's links comes back with its type and format, as it was or as a proxy for it.",
    source: "metadata",
    needs: ["described"],
    after,
    async check({ api, described }) {
      for (const { item } of described.filter(({ sent }) => sent?.links)) {
        for (const { type, format, url } of publisherLinks) {
          const link = item.publisherLinks.find((link) => link.type === type && link.format === format);
          if (!link) return item.fail(`a ${type} link in ${format}`, `has the links ${show(item.json.links)}`);
          if (link.url === url) continue;
          const answer = await followProxy(api, item, link);
          if (!answer) return item.fail(`a link to ${url}, or a proxy for it`, `has ${show(link.url)}`);
          if (answer.isRedirect && answer.header("location") !== url)
            answer.fail(`a redirect to ${url}`, `one to ${answer.header("location")}`);
        }
      }
    },
  }),
  rule({
    id: "returned.time-of-receipt",
    level: "must",
    says: "The time of receipt is when the deposit was made, by the clock that the feed shows.",
    source: "model",
    needs: ["described", "openings", "routing"],
    after,
    check({ described, openings, routing }) {
      const [from, to] = [openings[0]?.start.now ?? Number.NaN, routing.recent[0]?.first.now ?? Number.NaN];
      const wrong = described.find(
        ({ item: { created } }) => created < from - clockSkew || created > to + clockSkew,
      )?.item;
      wrong?.fail(`a time of receipt near ${timestamp(from || to)}`, timestamp(wrong.created));
    },
  }),
  rule({
    id: "returned.metadata-from-jats",
    level: "must",
    says: "A package sent without metadata comes back with the title, DOI, ISSN and affiliation in its JATS.",
    source: "minimalDeposit",
    needs: ["routing"],
    after: [...after, "returned.identifiers"],
    async check({ api, fact }) {
      const { item, article } = await harvestPackage({ api, fact });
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
    id: "returned.package-link",
    level: "must",
    says: "A deposit with a package comes back with its `packaging_format` and a link to it; one without has neither.",
    source: "content",
    needs: ["routing"],
    after,
    async check({ api, fact }) {
      const { item } = await harvestPackage({ api, fact });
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

function expectKept(deposits: RoutedDeposit[], path: string): void {
  for (const { sent, item } of deposits) {
    const lost = firstLost(at(sent, path), item.at(path), path);
    if (lost) item.fail(lost.expected, lost.actual);
  }
}

/** The first part of what was sent that did not come back. A router may add to it, and put lists in another order. */
function firstLost(sent: unknown, got: unknown, path: string): { expected: string; actual: string } | undefined {
  if (sent === undefined) return undefined;
  if (isObject(sent)) {
    const member = (key: string): unknown => at(got, key) ?? at(got, otherNames[key] ?? key);
    return Object.keys(sent)
      .map((key) => firstLost(sent[key], member(key), `${path}.${key}`))
      .find(Boolean);
  }
  if (Array.isArray(sent)) {
    const lost = sent.find((entry) => !Array.isArray(got) || got.every((other) => firstLost(entry, other, path)));
    return lost === undefined ? undefined : { expected: `\`${path}\` to hold ${show(lost)}`, actual: show(got) };
  }
  const kept = got !== undefined && typeof got !== "object" && meansTheSame(`${sent}`, `${got}`, path);
  return kept ? undefined : { expected: `\`${path}\` to be ${show(sent)}`, actual: show(got) };
}

const otherNames: Record<string, string> = { sub_title: "subtitle", subtitle: "sub_title" };

/** A router may write a date as a time, an identifier as a URL, a keyword in another case, and a language by another code. */
function meansTheSame(sent: string, got: string, path: string): boolean {
  if (sent === got || timeOf(sent) === timeOf(got)) return true;
  if (path.endsWith(".id")) return `/${got}`.toLowerCase().endsWith(`/${sent}`.toLowerCase());
  if (path.endsWith(".language")) return got.startsWith(sent);
  return /\.(type|version)$/.test(path) && sent.toLowerCase() === got.toLowerCase();
}
