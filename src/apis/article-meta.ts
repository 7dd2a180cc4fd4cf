// Loaded by the first package that a quirk looks into, since it brings the XML parser.
import type { Limits } from "../model/limits.js";
import type { PublicationDate } from "../model/metadata.js";
import { holdsMetadata } from "../packages/jats/article.js";
import { readDates } from "../packages/jats/dates.js";
import { childOf, type XmlElement } from "../packages/xml/element.js";
import { parseXml } from "../packages/xml/parse.js";
import { openZip } from "../packages/zip.js";
import type { Upload } from "./behaviour.js";

/** The `article-meta` of a file that has been read already, for the quirks that turn on how it is marked up. */
export async function articleMetaOf(zip: Upload, file: string, limits: Limits): Promise<XmlElement | undefined> {
  const bytes = await openZip(zip.bytes, zip.name, limits)
    .entries.find(({ name }) => name === file)
    ?.read();
  return childOf(childOf(bytes && parseXml(bytes, file, limits, holdsMetadata).tree, "front"), "article-meta");
}

/** What one `pub-date` says, whatever its type. */
export function dateIn(pubDate: XmlElement): PublicationDate | undefined {
  const untyped = { ...pubDate, attributes: {} };
  return readDates({ ...pubDate, children: [untyped] }, []).publication_date;
}
