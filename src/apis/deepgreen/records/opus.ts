import type { XmlElement } from "../../../packages/xml/element.js";
import { at, orcidsOf } from "../reader/search.js";
import { declaring, group, leaf, MATHML, type Markup, node } from "./markup.js";
import type { Conversion, Source } from "./source.js";
import { below, firstText, isEditor, lineOf, partsOf, spacedAbstract, tidy } from "./values.js";

type Reader = (element: XmlElement) => string | undefined;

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

function dates(jats: Source): Markup {
  const published = jats.publicationDates.map(partsOf);
  if (published.length === 0) return node("date", { type: "completed", monthDay: "--11-11", year: "1111" });
  return published.map(({ year = "", month, day = "01" }) =>
    node("date", { type: "published", monthDay: month && `--${month}-${day}`, year }),
  );
}

export function opusRecord({ jats, files }: Conversion): string {
  const language = jats.language();
  const field = (name: string): string | undefined => lineOf(jats.inArticle(name)[0]);
  const texts = (name: string, elements: XmlElement[], type?: string, read: Reader = lineOf): Markup =>
    elements.map((element) => leaf(name, read(element), { type, language: jats.language(element) }));
  const identifiers = (type: string, ids: XmlElement[]): Markup =>
    ids.map((id) => leaf("identifier", lineOf(id), { type }));
  const abstracts = jats
    .inArticle("abstract")
    .filter(({ written }) => !SKIPPED_ABSTRACTS.includes(written["abstract-type"] ?? ""));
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
      publisherName: lineOf(jats.inJournal("publisher/publisher-name")[0]) ?? "",
      publisherPlace: lineOf(jats.inJournal("publisher/publisher-loc")[0]),
      belongsToBibliography: "false",
      serverState: "unpublished",
      pageNumber: jats.pageCount,
    },
    node("titlesMain", {}, texts("titleMain", [jats.title ?? [], jats.translations("trans-title")].flat())),
    group(
      "titles",
      {},
      texts("title", jats.journalTitles, "parent"),
      texts("title", [...jats.subtitles.slice(0, 1), ...jats.translations("trans-subtitle")], "sub"),
    ),
    group(
      "abstracts",
      {},
      texts("abstract", [...abstracts.slice(0, 1), ...jats.inArticle("trans-abstract")], undefined, spacedAbstract),
    ),
    group("persons", {}, jats.contributors.map(person)),
    group("keywords", {}, texts("keyword", jats.inArticle("kwd-group/kwd").filter(keyword), "uncontrolled", keyword)),
    node("dates", {}, dates(jats)),
    group(
      "identifiers",
      {},
      identifiers("issn", jats.inJournal("issn")),
      ["doi", "pmid"].map((type) => identifiers(type, jats.articleIds(type).slice(0, 1))),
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
