import type { Article, Identifier, Journal, Licence, Metadata } from "../../../model/metadata.js";
import { unlessEmpty } from "../../../model/prune.js";
import { childrenOf, leadingText, type XmlElement } from "../../../packages/xml/element.js";
import { readLooseDate } from "../loose-date.js";
import { at, type Search, wholeText } from "./search.js";

/** The first element decides, even if it is empty. */
const firstOf = ([element]: XmlElement[]): string | undefined => (element && leadingText(element)) || undefined;
const everyOf = (elements: XmlElement[]): string[] => elements.map(leadingText).filter(Boolean);
const firstAsList = (elements: XmlElement[]): string[] | undefined => unlessEmpty(everyOf(elements.slice(0, 1)));
const typed = (type: string, id: string | undefined): Identifier[] => (id ? [{ type, id }] : []);

/** A repeat is kept in its last place. */
export const readIssns = (jats: Search): string[] => [...new Set(everyOf(jats.inJournal("issn")).reverse())].reverse();

export function readJournal(jats: Search): Journal {
  return {
    title: wholeText(jats.all("journal-title")[0]) || "no journal title",
    volume: firstOf(jats.inArticle("volume")),
    issue: firstOf(jats.inArticle("issue")),
    publisher: firstAsList(jats.find("publisher/publisher-name")),
  };
}

export function readDescription(jats: Search): Article {
  const id = (type: string): string | undefined => firstOf(jats.articleIds(type));
  return {
    title: wholeText(jats.find("title-group/article-title")[0]) || "no title",
    start_page: firstOf(jats.inArticle("fpage")),
    end_page: firstOf(jats.inArticle("lpage")),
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
  const date = readLooseDate(firstOf(at(result, "firstPublicationDate")) ?? "", 0);
  const subjects = [...at(result, "meshHeadingList/meshHeading/descriptorName"), ...at(result, "keywordList/keyword")];
  return {
    article: {
      type: firstOf(at(result, "pubTypeList/pubType")),
      language: firstAsList(at(result, "language")),
      identifier: ["pmid", "pmcid", "doi"].flatMap((type) => typed(type, firstOf(at(result, type)))),
      subject: [...new Set(everyOf(subjects))],
    },
    publication_date: date ? { date } : undefined,
    funding: at(result, "grantsList/grant").map((grant) => ({
      name: firstOf(at(grant, "agency")),
      grant_numbers: firstAsList(at(grant, "grantId")),
    })),
  };
}
