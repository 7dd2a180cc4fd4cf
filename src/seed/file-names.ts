import { doiOf, type Metadata } from "../model/metadata.js";
import { hashText } from "./random.js";

/** What a seeded package calls its files. A feed needs this for its links, without making the package. */
export function fileNamesOf(metadata: Metadata): { article: string; pdfs: string[] } {
  const doi = doiOf(metadata) ?? "article";
  // A given notification's DOI may hold anything, and not all of it can be in a zip's names.
  const stem = doi.slice(doi.lastIndexOf("/") + 1).replace(/[^\w-]/g, "-");
  // A second PDF catches importers that take any PDF for the article.
  const pdfs = hashText(doi) % 10 === 0 ? [`${stem}.pdf`, `${stem}-supplement.pdf`] : [`${stem}.pdf`];
  return { article: `${stem}.xml`, pdfs };
}
