import type { XmlElement, XmlNode } from "../../../packages/xml/element.js";
import { at, having, type Search } from "../reader/search.js";
import { type Attributes, declaring, group, leaf, MATHML, type Markup, MODS, node, XLINK, XSI } from "./markup.js";
import { METS, metsRecord } from "./mets.js";
import {
  affiliationWriter,
  below,
  type Conversion,
  contributorsOf,
  dateText,
  firstText,
  inArticle,
  inJournal,
  journalTitlesOf,
  lineOf,
  mediumOf,
  orcidsOf,
  ownLanguage,
  pageCountOf,
  partsOf,
  publicationDatesOf,
  spacedAbstract,
  subtitlesOf,
  tidy,
  titleOf,
  translationsOf,
} from "./source.js";

const NOT_NAMED = ["investigator", "author non-byline"];
const NOT_AFFILIATION = ["label", "institution-id", "postal-code", "sup", "sub", "email"];
const SCHEMAS = "https://www.loc.gov/standards/mods/v3";
const ALI = "http://www.niso.org/schemas/ali/1.0/";

const each = (name: string, elements: XmlElement[], attributes: Attributes = {}): Markup =>
  elements.map((element) => leaf(`mods:${name}`, lineOf(element), attributes));

function piecesOf(node: XmlNode): string[] {
  if (typeof node === "string")
    return [tidy(node).replace(/^[ ,]+|(?<![ ,])[ ,]+$/g, "")].filter((piece) => /[^ ,;.]/.test(piece));
  return NOT_AFFILIATION.includes(node.name) ? [] : node.children.flatMap(piecesOf);
}

function names(conversion: Conversion): Markup {
  const { jats } = conversion;
  const contributors = contributorsOf(jats).filter(({ written }) => !NOT_NAMED.includes(written["contrib-type"] ?? ""));
  const role = (contrib: XmlElement): string => {
    const corresponds =
      contrib.written.corresp === "yes" || having(at(contrib, "xref"), "ref-type", "corresp").length > 0;
    const terms = [contrib.written["contrib-type"] ?? "", ...(corresponds ? ["corresponding author"] : [])];
    return node(
      "mods:role",
      {},
      terms.map((term) => leaf("mods:roleTerm", term, { type: "text" })),
    );
  };
  if (!conversion.namesAnyone) {
    return contributors.map((contrib) =>
      node(
        "mods:name",
        { type: "corporate" },
        leaf("mods:namePart", firstText(at(contrib, "collab")[0])),
        role(contrib),
      ),
    );
  }

  const write = affiliationWriter(conversion, (aff) => leaf("mods:affiliation", piecesOf(aff).join(", ")));
  const affiliationsOf = (contrib: XmlElement): Markup => {
    const links = having(at(contrib, "xref"), "ref-type", "aff").map(({ written }) => written.rid ?? "");
    const ids = links.length > 0 ? links : contrib.written.rid?.split(" ");
    const inner = at(contrib, "aff");
    return (
      ids?.map((id) => write(jats.affiliationsWithId(id))) ??
      write(inner.length > 0 ? inner : jats.all("aff").slice(0, 1))
    );
  };
  return contributors.map((contrib) => {
    const parts = (name: string): XmlElement[] =>
      at(contrib, "collab").length > 0 ? [] : below([contrib], name).slice(0, 1);
    return node(
      "mods:name",
      { type: "personal" },
      leaf("mods:namePart", lineOf(parts("surname")[0]), { type: "family" }),
      each("namePart", parts("given-names").filter(lineOf), { type: "given" }),
      role(contrib),
      each("nameIdentifier", orcidsOf(contrib), { type: "orcid" }),
      each("nameIdentifier", below([contrib], "email").slice(0, 1), { type: "email" }),
      affiliationsOf(contrib),
    );
  });
}

function host(jats: Search): string {
  const detail = (type: string, name: string): string =>
    group("mods:detail", { type }, each("number", inArticle(jats, name).slice(0, 1)));
  const titles = (elements: XmlElement[], type?: string): Markup =>
    elements.map((title) => node("mods:titleInfo", { type }, each("title", [title])));
  const total = pageCountOf(jats);
  return node(
    "mods:relatedItem",
    { type: "host" },
    titles(journalTitlesOf(jats)),
    titles(below(jats.all("journal-meta"), "abbrev-journal-title"), "abbreviated"),
    inJournal(jats, "issn").map((issn) =>
      each("identifier", [issn], { type: mediumOf(issn) === "e" ? "eIssn" : "issn" }),
    ),
    inJournal(jats, "journal-id").map((id) => each("identifier", [id], { type: id.written["journal-id-type"] ?? "" })),
    node(
      "mods:part",
      {},
      detail("volume", "volume"),
      detail("issue", "issue"),
      group(
        "mods:extent",
        { unit: "pages" },
        each("start", inArticle(jats, "fpage").slice(0, 1)),
        each("end", inArticle(jats, "lpage").slice(0, 1)),
        total && leaf("mods:total", total),
      ),
      detail("article-number", "elocation-id"),
    ),
  );
}

function origin(jats: Search): string {
  const issued = publicationDatesOf(jats)
    .map(partsOf)
    .filter(({ month }) => month);
  const events = below([...inArticle(jats, "history"), ...inArticle(jats, "pub-history")], "date");
  return node(
    "mods:originInfo",
    {},
    each("publisher", inJournal(jats, "publisher/publisher-name").slice(0, 1)),
    group(
      "mods:place",
      {},
      each("placeTerm", inJournal(jats, "publisher/publisher-loc").slice(0, 1), { type: "text" }),
    ),
    issued.map((parts) => leaf("mods:dateIssued", dateText(parts), { encoding: "w3cdtf" })),
    events.map((date) => {
      const parts = partsOf(date);
      const type = date.written["date-type"] ?? jats.parentOf(date)?.written["event-type"] ?? "";
      return parts.year && leaf("mods:dateOther", dateText(parts), { encoding: "w3cdtf", type });
    }),
  );
}

function firstLink(node: XmlNode): string | undefined {
  if (typeof node === "string") return undefined;
  return node.written["xlink:href"] || node.children.map(firstLink).find(Boolean);
}

function accessCondition(licence: XmlElement): string {
  const href = firstLink(licence) ?? lineOf(below([licence], "license_ref")[0]);
  return leaf("mods:accessCondition", lineOf(at(licence, "license-p")[0]), {
    type: "use and reproduction",
    "xlink:href": href,
  });
}

export function modsRecord(conversion: Conversion): string {
  const { jats } = conversion;
  const meta = jats.all("article-meta");
  const inLanguage = (name: string, element: XmlElement, text = lineOf(element)): string =>
    leaf(`mods:${name}`, text, { "xml:lang": ownLanguage(jats, element) });
  const translated = (name: string, source: string): Markup =>
    translationsOf(jats, source).map((title) =>
      node("mods:titleInfo", { type: "translated" }, inLanguage(name, title)),
    );
  const abstracts = [...inArticle(jats, "abstract"), ...inArticle(jats, "trans-abstract")].map((abstract) => {
    const type = abstract.written["abstract-type"];
    if (type === "toc") return inLanguage("tableOfContents", abstract);
    return type !== "graphical" && inLanguage("abstract", abstract, spacedAbstract(abstract));
  });
  const title = titleOf(jats);

  const mods = node(
    "mods:mods",
    { "xsi:schemaLocation": `${MODS} ${SCHEMAS}/mods-3-6.xsd` },
    leaf("mods:typeOfResource", "text"),
    leaf("mods:genre", "journal article"),
    node(
      "mods:language",
      {},
      leaf("mods:languageTerm", jats.root.written["xml:lang"] ?? "en", { type: "code", authority: "rfc3066" }),
    ),
    node(
      "mods:titleInfo",
      {},
      title && inLanguage("title", title),
      subtitlesOf(jats).map((one) => inLanguage("subTitle", one)),
    ),
    translated("title", "trans-title"),
    translated("subTitle", "trans-subtitle"),
    host(jats),
    names(conversion),
    abstracts,
    group(
      "mods:subject",
      {},
      inArticle(jats, "kwd-group/kwd").map((kwd) => inLanguage("topic", kwd)),
    ),
    origin(jats),
    inArticle(jats, "article-id").map((id) => each("identifier", [id], { type: id.written["pub-id-type"] ?? "" })),
    below(meta, "license").map(accessCondition),
    each("note", [...below(meta, "funding-statement"), ...below(meta, "funding-source")], { type: "funding" }),
  );
  const root = {
    ...declaring({ mets: METS, mods: MODS, xlink: XLINK, xsi: XSI, ali: ALI, mml: MATHML }),
    "xsi:schemaLocation": `${METS} http://www.loc.gov/mets/mets.xsd ${MODS} ${SCHEMAS}/mods.xsd`,
    LABEL: "METS/MODS SWORD Item",
    PROFILE: "METS/MODS SIP Profile 1.0",
  };
  return metsRecord(
    { prefix: "mets:", root, agent: "DeepGreen", wrap: { MDTYPE: "MODS" }, sections: { xmlns: METS } },
    mods,
    conversion,
  );
}
