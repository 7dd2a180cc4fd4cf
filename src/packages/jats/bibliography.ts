import { type Article, type Identifier, idsOfType, type Journal } from "../../model/metadata.js";
import { childOf, childrenOf, findAll, keyword, type XmlElement } from "../xml/element.js";
import { lineOf, proseOf, textOf } from "./plain-text.js";

/** NISO's Journal Article Versions, by abbreviation and by name, in lower case and without punctuation. */
const VERSIONS: [string, RegExp][] = [
  ["AO", /^(ao|authors?original)$/],
  ["SMUR", /^(smur|submittedmanuscriptunderreview)$/],
  ["AM", /^(a?am|(authors?)?acceptedmanuscript)$/],
  ["P", /^(p|proof)$/],
  ["VoR", /^(vor|versionofrecord)$/],
  ["CVoR", /^(cvor|correctedversionofrecord)$/],
  ["EVoR", /^(evor|enhancedversionofrecord)$/],
  ["C/EVoR", /^cevor$/],
];
const MAIN_ABSTRACTS = ["", "abstract", "main", "structured", "summary", "web-summary", "executive-summary"];

export function readJournal(journalMeta: XmlElement | undefined, meta: XmlElement): Journal {
  const first = (name: string) => textOf(findAll(journalMeta, [name])[0]);
  const ids = childrenOf(journalMeta, "journal-id");
  const idOfType = (pattern: RegExp) => textOf(ids.find((id) => pattern.test(keyword(id, "journal-id-type"))));
  const abbreviation = first("abbrev-journal-title");
  const issns = childrenOf(journalMeta, "issn");
  const doi = idOfType(/^doi$/);
  return {
    title: first("journal-title") || abbreviation || idOfType(/^(nlm-ta|iso-abbrev)$/),
    abbrev_title: abbreviation || idOfType(/^iso-abbrev$/),
    volume: textOf(childOf(meta, "volume") ?? childOf(childOf(meta, "volume-issue-group"), "volume")),
    issue: textOf(childOf(meta, "issue") ?? childOf(childOf(meta, "volume-issue-group"), "issue")),
    publisher: findAll(journalMeta, ["publisher-name"]).map((name) => textOf(name, "institution-id")),
    identifier: [
      ...(issns.length > 0 ? issns : childrenOf(journalMeta, "issn-l")).map(readIssn),
      { type: "doi", id: doi },
    ].filter(({ id }) => id),
  };
}

function readIssn(issn: XmlElement): Identifier {
  const medium = keyword(issn, "publication-format") || keyword(issn, "pub-type");
  const type = /^(electronic|online|epub$)/.test(medium) ? "eissn" : /^(print|ppub$)/.test(medium) ? "pissn" : "issn";
  return { type, id: textOf(issn) };
}

export function readDescription(article: XmlElement, meta: XmlElement, licenceUses: string[]): Article {
  const titles = childOf(meta, "title-group");
  const language = keyword(article, "lang") || "en";
  const identifier = readArticleIds(meta);
  return {
    title: lineOf(childOf(titles, "article-title")),
    subtitle: childrenOf(titles, "subtitle").map((subtitle) => lineOf(subtitle)),
    type: article.attributes["article-type"],
    version: readVersion(article, meta, licenceUses),
    ...readPages(meta),
    language: [language],
    abstract: readAbstract(mainAbstract(meta, language), identifier),
    identifier,
    subject: [...new Set([...subjectsIn(childOf(meta, "article-categories")), ...readKeywords(meta)])],
  };
}

function readKeywords(meta: XmlElement): string[] {
  const elements = childrenOf(meta, "kwd-group").flatMap((group) => findAll(group, ["kwd", "compound-kwd"]));
  return elements.flatMap(termsOf);
}

/** The type of a subject, or of a group or part of one, that is there for machines. */
const CODE = /(^|[^a-z])(code|id|order|sort|sort-?order|sort-?key|seq|sequence|rank|position)$/;

/** Codes and sort orders are not subjects, whether they are typed as such or have no letter. */
function subjectsIn(group: XmlElement | undefined): string[] {
  return childrenOf(group, "subj-group", "subject", "compound-subject").flatMap((element) => {
    if (element.name === "subj-group") return subjectsIn(element);
    const types = [keyword(element, "content-type"), keyword(element, "specific-use")];
    const isOrder = /(^|[^a-z])(order|sort)/.test(keyword(group, "subj-group-type"));
    return isOrder || types.some((type) => CODE.test(type))
      ? []
      : termsOf(element).filter((term) => /\p{L}/u.test(term));
  });
}

/** A compound keyword or subject pairs a code with its term. */
function termsOf(element: XmlElement): string[] {
  if (!element.name.startsWith("compound")) return [lineOf(element)];
  const terms = childrenOf(element).filter(
    (part) => !/code|^id$|abbrev|order|sort/.test(keyword(part, "content-type")),
  );
  return terms.map((part) => lineOf(part));
}

function readArticleIds(meta: XmlElement): Identifier[] {
  const ids = childrenOf(meta, "article-id").map((element) => {
    const type = keyword(element, "pub-id-type") || "unknown";
    const id = textOf(element);
    if (type === "doi") return { type, id: id.replace(/^(https?:\/\/(dx\.)?doi\.org\/|doi: ?)/i, ""), element };
    return { type, id: type === "pmcid" && /^\d+$/.test(id) ? `PMC${id}` : id, element };
  });
  // A DOI with a specific use is that of one version, and the article's own should be found first.
  const isSecondary = ({ type, element }: (typeof ids)[number]) =>
    Number(type === "doi" && "specific-use" in element.attributes);
  return ids.sort((a, b) => isSecondary(a) - isSecondary(b)).flatMap(({ type, id }) => (id ? [{ type, id }] : []));
}

function readPages(meta: XmlElement): Article {
  const [start, end, range, e_num] = ["fpage", "lpage", "page-range", "elocation-id"].map((name) =>
    textOf(childOf(meta, name)),
  );
  const span = /^\d{1,9}-\d{1,9}$/.test(`${start}-${end}`) ? Number(end) - Number(start) + 1 : 0;
  const counted = childOf(childOf(meta, "counts"), "page-count")?.attributes.count ?? "";
  return {
    start_page: start,
    end_page: end,
    page_range: range || (start && end && `${start}-${end}`),
    num_pages: Number(counted) > 0 ? counted : span > 0 ? String(span) : undefined,
    e_num,
  };
}

function readVersion(article: XmlElement, meta: XmlElement, licenceUses: string[]): string | undefined {
  const versionOf = (text = "") =>
    VERSIONS.find(([, pattern]) => pattern.test(text.toLowerCase().replace(/[^a-z]/g, "")))?.[0];
  const stated = findAll(meta, ["article-version"], ["pub-history", "related-article", "contrib-group"]).flatMap(
    (element) => [element.attributes["article-version-type"], element.attributes["vocab-term"], textOf(element)],
  );
  const licensed = new Set(licenceUses.filter((use) => !/tdm/i.test(use)).map((use) => versionOf(use)));
  const version = [...stated, article.attributes["specific-use"]].map((text) => versionOf(text)).find(Boolean);
  return version ?? (licensed.size === 1 ? [...licensed][0] : undefined);
}

const CLOSING_DOI = /(?:^| )[([]?(DOI:? ?)?(?:https?:\/\/(?:dx\.)?doi\.org\/)?(10\.\d{4,9}\/\S*[^\s.)\]])[.)\]]{0,2}$/i;

/** Some publishers end an abstract with the DOI by which it is cited, which is no part of its text. */
function readAbstract(abstract: XmlElement | undefined, ids: Identifier[]): string {
  const text = proseOf(abstract);
  const [closing = "", label, doi = ""] = CLOSING_DOI.exec(text.slice(-300)) ?? [];
  if (!closing) return text;
  const own = [...findAll(abstract, ["object-id"]).map((id) => textOf(id)), ...idsOfType(ids, "doi")];
  const isOwn = own.some((id) => id && doi.toLowerCase().startsWith(id.toLowerCase()));
  const isParagraph = textOf(findAll(abstract, ["p"]).at(-1)) === closing.trim();
  const signs = [isOwn, label, isParagraph].filter(Boolean).length;
  return signs >= 2 ? text.slice(0, -closing.length) : text;
}

function mainAbstract(meta: XmlElement, language: string): XmlElement | undefined {
  const rank = (abstract: XmlElement) => {
    const index = MAIN_ABSTRACTS.indexOf(keyword(abstract, "abstract-type"));
    const isTranslation = !language.startsWith(keyword(abstract, "lang").slice(0, 2));
    return 2 * (index < 0 ? MAIN_ABSTRACTS.length : index) + Number(isTranslation);
  };
  return childrenOf(meta, "abstract")
    .filter((abstract) => textOf(abstract))
    .sort((a, b) => rank(a) - rank(b))[0];
}
