import type { Article, Identifier, Journal, Licence, Metadata } from "../../../model/metadata.js";
import { childrenOf, leadingText, type XmlElement } from "../../../packages/xml/element.js";
import { readLooseDate } from "../loose-date.js";
import { at, having, type Search, wholeText } from "./search.js";

/** The first element decides, even if it is empty. */
const firstOf = ([element]: XmlElement[]): string | undefined => (element && leadingText(element)) || undefined;
const everyOf = (elements: XmlElement[]): string[] => elements.map(leadingText).filter(Boolean);
const typed = (type: string, id: string | undefined): Identifier[] => (id ? [{ type, id }] : []);

/** A repeat is kept in its last place. */
export const readIssns = (jats: Search): string[] =>
  [...new Set(everyOf(jats.find("journal-meta/issn")).reverse())].reverse();

export function readJournal(jats: Search): Journal {
  const publisher = firstOf(jats.find("publisher/publisher-name"));
  return {
    title: wholeText(jats.all("journal-title")[0]) || "no journal title",
    volume: firstOf(jats.find("article-meta/volume")),
    issue: firstOf(jats.find("article-meta/issue")),
    publisher: publisher ? [publisher] : undefined,
  };
}

export function readDescription(jats: Search): Article {
  const id = (type: string): string | undefined =>
    firstOf(having(jats.find("article-meta/article-id"), "pub-id-type", type));
  return {
    title: wholeText(jats.find("title-group/article-title")[0]) || "no title",
    start_page: firstOf(jats.find("article-meta/fpage")),
    end_page: firstOf(jats.find("article-meta/lpage")),
    identifier: [
      ...readIssns(jats).flatMap((issn) => typed("issn", issn)),
      ...typed("pmcid", id("pmcid")?.replace(/^(PMC)?/, "PMC")),
      ...typed("doi", id("doi")),
    ],
    subject: everyOf([...jats.find("article-categories/subj-group/subject"), ...jats.find("kwd-group/kwd")]),
  };
}

/** It never reaches the notification, but can make an article in a hybrid journal gold. */
export function readLicence(jats: Search): Licence {
  const licences = jats.all("license");
  const { written = {} } = licences[0] ?? {};
  const references = licences
    .flatMap((licence) => childrenOf(licence, "license_ref"))
    .filter(({ inNamespace }) => inNamespace);
  return { type: written["license-type"], url: written["xlink:href"] || firstOf(references) };
}

/** What a Europe PMC file adds to the JATS beside it. */
export function readEuropePmc(root: XmlElement): Metadata {
  const result = at(root, "result")[0] ?? root;
  const language = firstOf(at(result, "language"));
  const date = readLooseDate(firstOf(at(result, "firstPublicationDate")) ?? "", 0);
  return {
    article: {
      type: firstOf(at(result, "pubTypeList/pubType")),
      language: language ? [language] : undefined,
      identifier: ["pmid", "pmcid", "doi"].flatMap((type) => typed(type, firstOf(at(result, type)))),
      subject: [
        ...new Set(
          everyOf([...at(result, "meshHeadingList/meshHeading/descriptorName"), ...at(result, "keywordList/keyword")]),
        ),
      ],
    },
    publication_date: date ? { date } : undefined,
    funding: at(result, "grantsList/grant").map((grant) => {
      const number = firstOf(at(grant, "grantId"));
      return { name: firstOf(at(grant, "agency")), grant_numbers: number ? [number] : undefined };
    }),
  };
}
