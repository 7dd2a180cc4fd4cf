import type { Article, Identifier, Journal } from "../../../model/metadata.js";
import { prune, unlessEmpty } from "../../../model/prune.js";
import type { XmlElement } from "../../../packages/xml/element.js";
import { along, below, distinct, first, ownText, tagged, wholeText } from "./markup.js";

const NO_TEX = { "tex-math": null };
const SUMMARY_TYPES = ["summary", "web-summary", "executive-summary"];

export const proseOf = (element: XmlElement | undefined): string =>
  wholeText(element, { ...NO_TEX, title: ": ", p: " " });

function issnType({ written }: XmlElement): string {
  const format = written["publication-format"];
  if (format ? format === "electronic" || format === "online-only" : written["pub-type"] === "epub") return "eissn";
  return (format ? format === "print" : written["pub-type"] === "ppub") ? "pissn" : "issn";
}

export function readJournal(journal: XmlElement | undefined, meta: XmlElement | undefined): Journal | undefined {
  const abbreviated = wholeText(below(journal, "abbrev-journal-title")[0]);
  const title = first(journal, "journal-title-group/journal-title") ?? below(journal, "journal-title")[0];
  const texts = prune({
    title: wholeText(title) || abbreviated,
    abbrev_title: abbreviated,
    volume: ownText(first(meta, "volume")),
    issue: ownText(first(meta, "issue")),
    publisher: [wholeText(first(journal, "publisher/publisher-name"))],
  });
  // A blank identifier stays, here and in the article, and fails validation.
  const identifier = unlessEmpty(tagged(journal, "issn").map((issn) => ({ type: issnType(issn), id: ownText(issn) })));
  return identifier ? { ...texts, identifier } : texts;
}

function abstractOf(meta: XmlElement | undefined): XmlElement | undefined {
  const all = tagged(meta, "abstract");
  const ofType = (type?: string) => all.filter(({ written }) => written["abstract-type"] === type);
  return [undefined, ...SUMMARY_TYPES].flatMap(ofType)[0] ?? all[0];
}

function articleId(element: XmlElement): Identifier {
  const type = element.written["pub-id-type"] ?? "unknown";
  const id = ownText(element).toLowerCase();
  return { type, id: type === "pmcid" ? `PMC${id}` : id };
}

export function readArticle(root: XmlElement, meta: XmlElement | undefined, version: string | undefined): Article {
  const text = (tag: string): string => ownText(first(meta, tag));
  const [start, end] = [text("fpage"), text("lpage")];
  const keywordParts = along(meta, "kwd-group/compound-kwd/compound-kwd-part");
  const keywords = [
    ...along(meta, "kwd-group/kwd"),
    ...keywordParts.filter(({ written }) => written["content-type"]?.startsWith("te")),
  ];
  const texts = prune({
    title: wholeText(first(meta, "title-group/article-title"), NO_TEX),
    subtitle: along(meta, "title-group/subtitle").map((subtitle) => wholeText(subtitle, NO_TEX)),
    type: root.written["article-type"],
    version,
    start_page: start,
    end_page: end,
    page_range: text("page-range") || [start, end].filter(Boolean).join("-"),
    num_pages: /^\d+ \d+$/.test(`${start} ${end}`) ? String(Number(end) - Number(start) + 1) : undefined,
    e_num: text("elocation-id"),
    language: [root.written["xml:lang"]?.toLowerCase() || "en"],
    abstract: proseOf(abstractOf(meta)),
    subject: [...new Set(keywords.map((keyword) => wholeText(keyword)))],
  });
  return { ...texts, identifier: unlessEmpty(distinct(tagged(meta, "article-id").map(articleId))) };
}
