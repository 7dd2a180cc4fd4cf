// Loaded by the first package that a quirk looks into, since it brings the XML parser.
import type { Limits } from "../model/limits.js";
import type { PublicationDate } from "../model/metadata.js";
import { readAffiliation } from "../packages/jats/affiliation.js";
import { holdsMetadata } from "../packages/jats/article.js";
import { readDates } from "../packages/jats/dates.js";
import { childOf, type XmlElement } from "../packages/xml/element.js";
import { parseXml } from "../packages/xml/parse.js";
import { openZip } from "../packages/zip.js";
import type { Upload } from "./behaviour.js";

// Several quirks look into one upload, which is parsed once for them all.
const parsed = new WeakMap<Upload, XmlElement | undefined>();

/** The `article-meta` of a file that has been read already, for the quirks that turn on how it is marked up. */
export async function articleMetaOf(zip: Upload, file: string, limits: Limits): Promise<XmlElement | undefined> {
  if (!parsed.has(zip)) {
    const { entries } = openZip(zip.bytes, zip.name, limits);
    const bytes = await entries.find(({ name }) => name === file)?.read();
    const tree = bytes && parseXml(bytes, file, limits, holdsMetadata).tree;
    parsed.set(zip, childOf(childOf(tree, "front"), "article-meta"));
  }
  return parsed.get(zip);
}

/** The text that the reader gives an `aff` that holds one affiliation. */
export function lineIn({ children }: XmlElement): string | undefined {
  return readAffiliation(children.filter((node) => typeof node === "string" || node.name !== "sup")).affiliation?.raw;
}

/** What one `pub-date` says, whatever its type. */
export function dateIn(pubDate: XmlElement): PublicationDate | undefined {
  const untyped = { ...pubDate, attributes: {} };
  return readDates({ ...pubDate, children: [untyped] }, []).publication_date;
}
