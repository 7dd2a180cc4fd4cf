import type { XmlElement } from "../../../packages/xml/element.js";
import { at, wholeText } from "../reader/search.js";
import { type Attributes, DC, DC_TERMS, declaring, leaf, node, XLINK, XSI } from "./markup.js";
import { METS, metsRecord } from "./mets.js";
import { type Conversion, isMarkedPublished, issuedDateOf, type Source } from "./source.js";
import { firstText, tidy } from "./values.js";

const EPRINT = "http://purl.org/eprint/";
const EPDCX = `${EPRINT}epdcx/2006-11-16/`;

const prefixed = (attributes: Attributes): Attributes =>
  Object.fromEntries(Object.entries(attributes).map(([name, value]) => [`epdcx:${name}`, value]));

const statement = (propertyURI: string, attributes: Attributes, value?: string): string =>
  node("epdcx:statement", prefixed({ propertyURI, ...attributes }), value);

const saying = (property: string, text: string, sesURI?: string): string =>
  statement(property, {}, leaf("epdcx:valueString", text, prefixed({ sesURI })));

function nameOf(contrib: XmlElement | undefined): string {
  const [surname, given] = ["name/surname", "name/given-names"].map((path) => wholeText(at(contrib, path)[0]));
  return given ? `${surname}, ${given}` : `${surname}`;
}

function citation(jats: Source, journal: string): string {
  const [first, second] = jats.contributors;
  const [volume, ...pages] = ["volume", "fpage", "lpage"].map((name) => jats.text(name));
  const year = wholeText(at(issuedDateOf(jats) ?? jats.inArticle("pub-date").find(isMarkedPublished), "year")[0]);
  return `${nameOf(first)}${second ? " et al." : ""}: ${journal} ${volume} (${year}), ${pages.filter(Boolean).join(" - ")}`;
}

export function dspaceRecord(conversion: Conversion): string {
  const { jats } = conversion;
  const journal = tidy(firstText(jats.journalTitles[0]));
  const descriptions = node(
    "epdcx:descriptionSet",
    { ...declaring({ epdcx: EPDCX }), "xsi:schemaLocation": `${EPDCX} ${EPRINT}epdcx/xsd/2006-11-16/epdcx.xsd` },
    node(
      "epdcx:description",
      prefixed({ resourceId: "sword-mets-epdcx-1" }),
      statement(`${DC}type`, { valueURI: `${EPRINT}entityType/ScholarlyWork` }),
      saying(`${DC}title`, wholeText(jats.title)),
      saying(`${DC_TERMS}abstract`, jats.text("abstract")),
      jats.contributors.map((contrib) => saying(`${DC}creator`, nameOf(contrib))),
      saying(`${DC}identifier`, `https://dx.doi.org/${wholeText(jats.articleIds("doi")[0])}`, `${DC_TERMS}URI`),
      statement(`${EPRINT}terms/isExpressedAs`, { valueRef: "sword-mets-expr-1" }),
    ),
    node(
      "epdcx:description",
      prefixed({ resourceId: "sword-mets-expr-1" }),
      statement(`${DC}type`, { valueURI: `${EPRINT}entityType/Expression` }),
      saying(`${DC_TERMS}bibliographicCitation`, citation(jats, journal)),
      statement(`${DC}language`, { vesURI: `${DC_TERMS}ISO639-2` }, leaf("epdcx:valueString", jats.language())),
      statement(`${DC}type`, { vesURI: `${EPRINT}terms/Type`, valueURI: `${EPRINT}type/JournalArticle` }),
      saying(`${DC_TERMS}available`, jats.issued, `${DC_TERMS}W3CDTF`),
      saying(`${DC_TERMS}source`, journal),
      jats.typedIssns.map(({ kind, issn }) => saying(`${DC_TERMS}source`, `${kind}:${issn}`)),
      saying(`${DC_TERMS}publisher`, wholeText(jats.inJournal("publisher/publisher-name")[0])),
    ),
  );
  const root = {
    xmlns: METS,
    ...declaring({ xlink: XLINK, xsi: XSI }),
    "xsi:schemaLocation": `${METS} http://www.loc.gov/standards/mets/mets.xsd`,
    LABEL: "DSpace SWORD Item",
    PROFILE: "DSpace METS SIP Profile 1.0",
  };
  const wrap = { MDTYPE: "OTHER", OTHERMDTYPE: "EPDCX" };
  const profile = { prefix: "", root, agent: "Green DeepGreen", wrap, sections: declaring({ mets: METS }) };
  return metsRecord(profile, descriptions, conversion);
}
