import { doiOf, issnsOf, type Metadata } from "../../model/metadata.js";
import { escapeXml } from "../../text/escape-xml.js";
import { languageCode } from "./language.js";

export interface ManifestFile {
  name: string;
  md5?: string;
}

type Attributes = Record<string, string | undefined>;

/** An element around markup. Absent attributes are left out. */
function node(name: string, attributes: Attributes, ...children: (string | string[])[]): string {
  const written = Object.entries(attributes).map(([key, value]) => (value ? ` ${key}="${escapeXml(value)}"` : ""));
  return `<${name}${written.join("")}>${children.flat().join("")}</${name}>`;
}

/** An element around text, or nothing if there is no text. */
const leaf = (name: string, text: string | undefined, attributes: Attributes = {}): string =>
  text ? node(name, attributes, escapeXml(text)) : "";

const names = ({ author = [] }: Metadata): (string | undefined)[] =>
  author.map(({ name, organisation_name }) => name?.fullname ?? organisation_name);
const issued = ({ publication_date }: Metadata): string | undefined =>
  publication_date?.date?.slice(0, 10) ?? publication_date?.year;

function opus(metadata: Metadata, files: ManifestFile[]): string {
  const { article = {}, author = [], publication_date: published, journal } = metadata;
  const language = languageCode(article.language?.[0] ?? "en") ?? "eng";
  const ids = [
    leaf("identifier", doiOf(metadata), { type: "doi" }),
    ...issnsOf(metadata).map((issn) => leaf("identifier", issn, { type: "issn" })),
  ];
  const monthDay = published?.day && `--${published.month}-${published.day}`;
  const document = node(
    "opusDocument",
    {
      oldId: doiOf(metadata),
      language,
      type: "article",
      serverState: "unpublished",
      publisherName: journal?.publisher?.[0],
    },
    node("titlesMain", {}, leaf("titleMain", article.title, { language })),
    node("titles", {}, leaf("title", journal?.title, { type: "parent", language })),
    article.abstract ? node("abstracts", {}, leaf("abstract", article.abstract, { language })) : "",
    node(
      "persons",
      {},
      author.flatMap(({ name }) =>
        name ? node("person", { role: "author", firstName: name.firstname, lastName: name.surname }) : [],
      ),
    ),
    node(
      "keywords",
      {},
      (article.subject ?? []).map((word) => leaf("keyword", word, { type: "uncontrolled", language })),
    ),
    node("dates", {}, node("date", { type: "completed", year: published?.year, monthDay })),
    node("identifiers", {}, ids),
    node(
      "files",
      {},
      files.map(({ name, md5 }) => node("file", { name }, leaf("checksum", md5, { type: "md5" }))),
    ),
  );
  return node("import", {}, document);
}

function escidoc(metadata: Metadata): string {
  const namespaces = {
    "xmlns:escidocItem": "http://www.escidoc.de/schemas/item/0.10",
    "xmlns:escidocMetadataRecords": "http://www.escidoc.de/schemas/metadatarecords/0.5",
    "xmlns:dc": "http://purl.org/dc/elements/1.1/",
  };
  const record = node(
    "escidocMetadataRecords:md-record",
    { name: "escidoc" },
    leaf("dc:title", metadata.article?.title),
    names(metadata).map((name) => leaf("dc:creator", name)),
    leaf("dc:identifier", doiOf(metadata)),
    leaf("dc:source", metadata.journal?.title),
    leaf("dc:date", issued(metadata)),
  );
  return node("escidocItem:item", namespaces, node("escidocMetadataRecords:md-records", {}, record));
}

function mets(type: Attributes, description: string, files: ManifestFile[]): string {
  const location = (name: string): string => node("FLocat", { LOCTYPE: "URL", "xlink:href": name });
  const entries = files.map(({ name, md5 }, at) =>
    node("file", { ID: `file-${at}`, CHECKSUM: md5, CHECKSUMTYPE: md5 && "MD5" }, location(name)),
  );
  return node(
    "mets",
    { xmlns: "http://www.loc.gov/METS/", "xmlns:xlink": "http://www.w3.org/1999/xlink" },
    node("dmdSec", { ID: "description" }, node("mdWrap", type, node("xmlData", {}, description))),
    node("fileSec", {}, node("fileGrp", { USE: "CONTENT" }, entries)),
    node(
      "structMap",
      {},
      node(
        "div",
        { DMDID: "description" },
        files.map((_, at) => node("fptr", { FILEID: `file-${at}` })),
      ),
    ),
  );
}

function mods(metadata: Metadata): string {
  return node(
    "mods",
    { xmlns: "http://www.loc.gov/mods/v3" },
    node("titleInfo", {}, leaf("title", metadata.article?.title)),
    names(metadata).map((name) => node("name", { type: "personal" }, leaf("namePart", name))),
    node("originInfo", {}, leaf("publisher", metadata.journal?.publisher?.[0]), leaf("dateIssued", issued(metadata))),
    node("relatedItem", { type: "host" }, node("titleInfo", {}, leaf("title", metadata.journal?.title))),
    leaf("identifier", doiOf(metadata), { type: "doi" }),
  );
}

function epdcx(metadata: Metadata): string {
  const statement = (property: string, value: string | undefined): string =>
    value
      ? node(
          "epdcx:statement",
          { "epdcx:propertyURI": `http://purl.org/dc/elements/1.1/${property}` },
          leaf("epdcx:valueString", value),
        )
      : "";
  const description = node(
    "epdcx:description",
    {},
    statement("title", metadata.article?.title),
    names(metadata).map((name) => statement("creator", name)),
    statement("identifier", doiOf(metadata)),
    statement("date", issued(metadata)),
  );
  return node("epdcx:descriptionSet", { "xmlns:epdcx": "http://purl.org/eprint/epdcx/2006-11-16/" }, description);
}

/** The XML file that takes the JATS's place in each of DeepGreen's further formats. It has the main fields only. */
export const manifests = {
  OPUS4Zip: { name: "opus.xml", write: opus },
  ESciDoc: { name: "escidoc.xml", write: escidoc },
  METSMODS: {
    name: "mets.xml",
    write: (metadata: Metadata, files: ManifestFile[]): string => mets({ MDTYPE: "MODS" }, mods(metadata), files),
  },
  METSDSpaceSIP: {
    name: "mets.xml",
    write: (metadata: Metadata, files: ManifestFile[]): string =>
      mets({ MDTYPE: "OTHER", OTHERMDTYPE: "EPDCX" }, epdcx(metadata), files),
  },
};
