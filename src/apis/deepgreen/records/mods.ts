import type { XmlElement, XmlNode } from "../../../packages/xml/element.js";
import { at, orcidsOf, xrefsOf } from "../reader/search.js";
import { type Attributes, declaring, group, leaf, MATHML, type Markup, MODS, node, XLINK, XSI } from "./markup.js";
import { METS, metsRecord } from "./mets.js";
import { affiliationWriter, type Conversion, type Source } from "./source.js";
import { below, dateText, firstText, lineOf, mediumOf, partsOf, spacedAbstract, tidy } from "./values.js";

const NOT_NAMED = ["investigator", "author non-byline"];
const NOT_AFFILIATION = ["label", "institution-id", "postal-code", "sup", "sub", "email"];
const SCHEMAS = "https://www.loc.gov/standards/mods/v3";
const ALI = "http://www.niso.org/schemas/ali/1.0/";

const each = (name: string, elements: XmlElement[], attributes: Attributes = {}): Markup =>
  elements.map((element) => leaf(`mods:${name}`, lineOf(element), attributes));

const first: typeof each = (name, elements, attributes) => each(name, elements.slice(0, 1), attributes);

function piecesOf(node: XmlNode): string[] {
  if (typeof node === "string")
    return [tidy(node).replace(/^[ ,]+|(?<![ ,])[ ,]+$/g, "")].filter((piece) => /[^ ,;.]/.test(piece));
  return NOT_AFFILIATION.includes(node.name) ? [] : node.children.flatMap(piecesOf);
}

function role(contrib: XmlElement): string {
  const term = (text = ""): string => leaf("mods:roleTerm", text, { type: "text" });
  const corresponds = contrib.written.corresp === "yes" || xrefsOf(contrib, "corresp").length > 0;
  return node("mods:role", {}, term(contrib.written["contrib-type"]), corresponds && term("corresponding author"));
}

function names({ jats, namesAnyone, limits }: Conversion): Markup {
  const contributors = jats.contributors.filter(({ written }) => !NOT_NAMED.includes(written["contrib-type"] ?? ""));
  if (!namesAnyone) {
    const name = (contrib: XmlElement): string => leaf("mods:namePart", firstText(at(contrib, "collab")[0]));
    return contributors.map((contrib) => node("mods:name", { type: "corporate" }, name(contrib), role(contrib)));
  }

  const write = affiliationWriter(limits, (aff) => leaf("mods:affiliation", piecesOf(aff).join(", ")));
  const affiliationsOf = (contrib: XmlElement): Markup => {
    const links = xrefsOf(contrib, "aff").map(({ written }) => written.rid ?? "");
    const ids = links.length > 0 ? links : contrib.written.rid?.split(" ");
    const inner = at(contrib, "aff");
    const affs = ids?.map((id) => jats.affiliationsWithId(id)) ?? [
      inner.length > 0 ? inner : jats.all("aff").slice(0, 1),
    ];
    return affs.map((some) => some.map(write));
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
      first("nameIdentifier", below([contrib], "email"), { type: "email" }),
      affiliationsOf(contrib),
    );
  });
}

function host(jats: Source): string {
  const detail = (type: string, name: string): string =>
    group("mods:detail", { type }, first("number", jats.inArticle(name)));
  const titles = (elements: XmlElement[], type?: string): Markup =>
    elements.map((title) => node("mods:titleInfo", { type }, each("title", [title])));
  return node(
    "mods:relatedItem",
    { type: "host" },
    titles(jats.journalTitles),
    titles(below(jats.all("journal-meta"), "abbrev-journal-title"), "abbreviated"),
    jats
      .inJournal("issn")
      .map((issn) => each("identifier", [issn], { type: mediumOf(issn) === "e" ? "eIssn" : "issn" })),
    jats.inJournal("journal-id").map((id) => each("identifier", [id], { type: id.written["journal-id-type"] ?? "" })),
    node(
      "mods:part",
      {},
      detail("volume", "volume"),
      detail("issue", "issue"),
      group(
        "mods:extent",
        { unit: "pages" },
        first("start", jats.inArticle("fpage")),
        first("end", jats.inArticle("lpage")),
        jats.pageCount && leaf("mods:total", jats.pageCount),
      ),
      detail("article-number", "elocation-id"),
    ),
  );
}

function origin(jats: Source): string {
  const issued = jats.publicationDates.map(partsOf).filter(({ month }) => month);
  const events = below([...jats.inArticle("history"), ...jats.inArticle("pub-history")], "date");
  return node(
    "mods:originInfo",
    {},
    first("publisher", jats.inJournal("publisher/publisher-name")),
    group("mods:place", {}, first("placeTerm", jats.inJournal("publisher/publisher-loc"), { type: "text" })),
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
    leaf(`mods:${name}`, text, { "xml:lang": jats.ownLanguage(element) });
  const translated = (name: string, source: string): Markup =>
    jats.translations(source).map((title) => node("mods:titleInfo", { type: "translated" }, inLanguage(name, title)));
  const abstracts = [...jats.inArticle("abstract"), ...jats.inArticle("trans-abstract")].map((abstract) => {
    const type = abstract.written["abstract-type"];
    if (type === "toc") return inLanguage("tableOfContents", abstract);
    return type !== "graphical" && inLanguage("abstract", abstract, spacedAbstract(abstract));
  });
  const topics = jats.inArticle("kwd-group/kwd").map((kwd) => inLanguage("topic", kwd));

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
      jats.title && inLanguage("title", jats.title),
      jats.subtitles.map((one) => inLanguage("subTitle", one)),
    ),
    translated("title", "trans-title"),
    translated("subTitle", "trans-subtitle"),
    host(jats),
    names(conversion),
    abstracts,
    group("mods:subject", {}, topics),
    origin(jats),
    jats.inArticle("article-id").map((id) => each("identifier", [id], { type: id.written["pub-id-type"] ?? "" })),
    below(meta, "license").map(accessCondition),
    each("note", [...below(meta, "funding-statement"), ...below(meta, "funding-source")], { type: "funding" }),
  );
  const root = {
    ...declaring({ mets: METS, mods: MODS, xlink: XLINK, xsi: XSI, ali: ALI, mml: MATHML }),
    "xsi:schemaLocation": `${METS} http://www.loc.gov/mets/mets.xsd ${MODS} ${SCHEMAS}/mods.xsd`,
    LABEL: "METS/MODS SWORD Item",
    PROFILE: "METS/MODS SIP Profile 1.0",
  };
  const profile = { prefix: "mets:", root, agent: "DeepGreen", wrap: { MDTYPE: "MODS" }, sections: { xmlns: METS } };
  return metsRecord(profile, mods, conversion);
}
