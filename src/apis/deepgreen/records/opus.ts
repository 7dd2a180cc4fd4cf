import type { XmlElement } from "../../../packages/xml/element.js";
import { at, type Search } from "../reader/search.js";
import { declaring, group, leaf, MATHML, type Markup, node } from "./markup.js";
import {
  articleIds,
  below,
  type Conversion,
  contributorsOf,
  firstText,
  inArticle,
  inJournal,
  isEditor,
  journalTitlesOf,
  languageOf,
  lineOf,
  orcidsOf,
  pageCountOf,
  partsOf,
  publicationDatesOf,
  spacedAbstract,
  subtitlesOf,
  tidy,
  titleOf,
  translationsOf,
} from "./source.js";

const SKIPPED_ABSTRACTS = ["graphical", "toc", "precis"];

function person(contrib: XmlElement): Markup {
  const role = isEditor(contrib) ? "editor" : contrib.written["contrib-type"];
  const [collab] = at(contrib, "collab");
  const part = (name: string): string | undefined => lineOf(below([contrib], name)[0]);
  const names = collab
    ? { firstName: "-", lastName: firstText(collab) }
    : { firstName: part("given-names") ?? "", lastName: part("surname") ?? "" };
  const orcids = orcidsOf(contrib).map((id) =>
    leaf("identifier", lineOf(id)?.split("orcid.org/").at(-1), { type: "orcid" }),
  );
  return (
    (role === "author" || role === "editor") &&
    node("person", { role, ...names, email: part("email") }, group("identifiers", {}, orcids))
  );
}

function dates(jats: Search): Markup {
  const published = publicationDatesOf(jats).map(partsOf);
  if (published.length === 0) return node("date", { type: "completed", monthDay: "--11-11", year: "1111" });
  return published.map(({ year = "", month, day = "01" }) =>
    node("date", { type: "published", monthDay: month && `--${month}-${day}`, year }),
  );
}

export function opusRecord({ jats, files }: Conversion): string {
  const language = languageOf(jats);
  const field = (name: string): string | undefined => lineOf(inArticle(jats, name)[0]);
  const texts = (
    name: string,
    elements: XmlElement[],
    type?: string,
    read: typeof lineOf | typeof spacedAbstract = lineOf,
  ): Markup => elements.map((element) => leaf(name, read(element), { type, language: languageOf(jats, element) }));
  const identifiers = (type: string, ids: XmlElement[]): Markup =>
    ids.map((id) => leaf("identifier", lineOf(id), { type }));
  const abstracts = inArticle(jats, "abstract").filter(
    ({ written }) => !SKIPPED_ABSTRACTS.includes(written["abstract-type"] ?? ""),
  );
  const keyword = (kwd: XmlElement): string => tidy(firstText(kwd));

  const document = node(
    "opusDocument",
    {
      language,
      type: "article",
      pageFirst: field("fpage"),
      pageLast: field("lpage"),
      volume: field("volume"),
      issue: field("issue"),
      publisherName: lineOf(inJournal(jats, "publisher/publisher-name")[0]) ?? "",
      publisherPlace: lineOf(inJournal(jats, "publisher/publisher-loc")[0]),
      belongsToBibliography: "false",
      serverState: "unpublished",
      pageNumber: pageCountOf(jats),
    },
    node("titlesMain", {}, texts("titleMain", [titleOf(jats) ?? [], translationsOf(jats, "trans-title")].flat())),
    group(
      "titles",
      {},
      texts("title", journalTitlesOf(jats), "parent"),
      texts("title", [...subtitlesOf(jats).slice(0, 1), ...translationsOf(jats, "trans-subtitle")], "sub"),
    ),
    group(
      "abstracts",
      {},
      texts("abstract", [...abstracts.slice(0, 1), ...inArticle(jats, "trans-abstract")], undefined, spacedAbstract),
    ),
    group("persons", {}, contributorsOf(jats).map(person)),
    group("keywords", {}, texts("keyword", inArticle(jats, "kwd-group/kwd").filter(keyword), "uncontrolled", keyword)),
    node("dates", {}, dates(jats)),
    group(
      "identifiers",
      {},
      identifiers("issn", inJournal(jats, "issn")),
      ["doi", "pmid"].map((type) => identifiers(type, articleIds(jats, type).slice(0, 1))),
    ),
    group(
      "files",
      { basedir: "." },
      files.map(({ name, md5 }) =>
        node(
          "file",
          { name, language, visibleInOai: "true" },
          node("comment", {}),
          md5 && leaf("checksum", md5, { type: "md5" }),
        ),
      ),
    ),
  );
  return node("import", declaring({ mml: MATHML }), document);
}
