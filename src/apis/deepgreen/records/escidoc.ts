import type { XmlElement } from "../../../packages/xml/element.js";
import { at, wholeText, xrefsOf } from "../reader/search.js";
import { DC, DC_TERMS, declaring, leaf, type Markup, MODS, node, XLINK, XSI } from "./markup.js";
import { affiliationWriter, type Conversion, type Source } from "./source.js";
import { firstText, isEditor, ownTexts } from "./values.js";

const SCHEMAS = "http://www.escidoc.de/schemas";
const CORE = "http://escidoc.de/core/01";
const METADATA = "http://purl.org/escidoc/metadata";
const PROFILES = `${METADATA}/profiles/0.1`;

const ITEM_NAMESPACES = declaring({
  escidocContext: `${SCHEMAS}/context/0.7`,
  escidocContextList: `${SCHEMAS}/contextlist/0.7`,
  escidocComponents: `${SCHEMAS}/components/0.9`,
  escidocItem: `${SCHEMAS}/item/0.10`,
  escidocItemList: `${SCHEMAS}/itemlist/0.10`,
  escidocMetadataRecords: `${SCHEMAS}/metadatarecords/0.5`,
  escidocRelations: `${SCHEMAS}/relations/0.3`,
  escidocSearchResult: `${SCHEMAS}/searchresult/0.8`,
  xlink: XLINK,
  xsi: XSI,
  prop: `${CORE}/properties/`,
  srel: `${CORE}/structural-relations/`,
  version: `${CORE}/properties/version/`,
  release: `${CORE}/properties/release/`,
  "member-list": `${SCHEMAS}/memberlist/0.10`,
  container: `${SCHEMAS}/container/0.9`,
  "container-list": `${SCHEMAS}/containerlist/0.9`,
  "struct-map": `${SCHEMAS}/structmap/0.4`,
  "mods-md": MODS,
  file: `${PROFILES}/file`,
  publication: `${PROFILES}/publication`,
  yearbook: `${PROFILES}/yearbook`,
  face: `${PROFILES}/face`,
  jhove: "http://hul.harvard.edu/ois/xml/ns/jhove",
});

const PUBLICATION_NAMESPACES = declaring({
  dc: DC,
  dcterms: DC_TERMS,
  eterms: `${METADATA}/terms/0.1/`,
  person: `${PROFILES}/person`,
  event: `${PROFILES}/event`,
  source: `${PROFILES}/source`,
  organization: `${PROFILES}/organization`,
  legalCase: `${PROFILES}/legal-case`,
});

const organisation = (title: string): string => node("organization:organization", {}, leaf("dc:title", title));

function creators({ jats, limits }: Conversion): Markup {
  const direct = new Set(jats.inArticle("aff"));
  const everyones = [...direct].filter(({ written }) => Object.keys(written).length === 0);
  const write = affiliationWriter(limits, (aff) => organisation(ownTexts(aff).join("")));
  const organisationsOf = (contrib: XmlElement): Markup => {
    const links = xrefsOf(contrib, "aff");
    if (links.length === 0) return direct.size > 0 ? everyones.map(write) : organisation("-");
    return links.map(({ written }) => {
      const [aff] = jats.affiliationsWithId(written.rid ?? "");
      return aff && direct.has(aff) ? write(aff) : organisation("");
    });
  };
  return jats.contributors.map((contrib) =>
    node(
      "eterms:creator",
      { role: `http://www.loc.gov/loc.terms/relators/${isEditor(contrib) ? "EDT" : "AUT"}` },
      node(
        "person:person",
        {},
        leaf("eterms:family-name", wholeText(at(contrib, "name/surname")[0])),
        leaf("eterms:given-name", wholeText(at(contrib, "name/given-names")[0])),
        organisationsOf(contrib),
      ),
    ),
  );
}

function source(jats: Source): string {
  const [first, last] = [jats.text("fpage"), jats.text("lpage")];
  const publisher = (name: string): string => wholeText(jats.inJournal(`publisher/${name}`)[0]);
  return node(
    "source:source",
    { type: `${METADATA}/ves/publication-types/journal` },
    leaf("dc:title", wholeText(jats.journalTitles[0])),
    leaf("eterms:volume", jats.text("volume")),
    leaf("eterms:issue", jats.text("issue")),
    leaf("eterms:start-page", first),
    leaf("eterms:end-page", last),
    first && last && leaf("eterms:total-number-of-pages", `${Number(last) - Number(first) + 1}`),
    node(
      "eterms:publishing-info",
      {},
      leaf("dc:publisher", publisher("publisher-name")),
      leaf("eterms:place", publisher("publisher-loc")),
    ),
    jats.typedIssns.map(({ kind, issn }) => leaf("dc:identifier", `${issn} (${kind})`, { "xsi:type": "eterms:ISSN" })),
  );
}

export function escidocRecord(conversion: Conversion): string {
  const { jats } = conversion;
  const [pmid] = jats.articleIds("pmid");
  const publication = node(
    "publication:publication",
    { ...PUBLICATION_NAMESPACES, type: `${METADATA}/ves/publication-types/article` },
    creators(conversion),
    leaf("dc:title", wholeText(jats.title)),
    leaf("dc:language", jats.language(), { "xsi:type": "dcterms:ISO639-3" }),
    leaf("dc:identifier", wholeText(jats.articleIds("doi")[0]), { "xsi:type": "eterms:DOI" }),
    pmid && leaf("dc:identifier", wholeText(pmid), { "xsi:type": "eterms:PMID" }),
    leaf("dcterms:issued", jats.issued, { "xsi:type": "dcterms:W3CDTF" }),
    source(jats),
    leaf("dcterms:abstract", jats.text("abstract")),
    leaf("dcterms:subject", jats.inArticle("kwd-group/kwd").map(firstText).join(" , ")),
    node("dc:subject", { "xsi:type": "eterms:DDC" }),
  );
  const item = node(
    "escidocItem:item",
    ITEM_NAMESPACES,
    node(
      "escidocItem:properties",
      {},
      node("srel:content-model", { objid: "escidoc:persistent4" }),
      node("prop:content-model-specific", {}),
    ),
    node(
      "escidocMetadataRecords:md-records",
      {},
      node("escidocMetadataRecords:md-record", { name: "escidoc" }, publication),
    ),
  );
  return `<?xml version="1.0"?>\n${item}`;
}
