import { displayName, doiOf, type Metadata } from "../model/metadata.js";
import { writeJats } from "../packages/write-jats.js";
import { writePdf } from "../packages/write-pdf.js";
import { hashText, Random } from "./random.js";

/** The files of a seeded article's FilesAndJATS package. The same article always gives the same bytes. */
export function makePackage(metadata: Metadata): { name: string; bytes: Uint8Array }[] {
  const doi = doiOf(metadata) ?? "article";
  const stem = doi.slice(doi.lastIndexOf("/") + 1).replaceAll(".", "-");
  const random = new Random(hashText(doi));
  const encoder = new TextEncoder();
  const files = [
    { name: `${stem}.xml`, bytes: encoder.encode(writeJats(metadata)) },
    { name: `${stem}.pdf`, bytes: firstPage(metadata, doi) },
  ];
  if (random.percent(25)) files.push({ name: `${stem}-data.csv`, bytes: encoder.encode(measurements(random)) });
  // A second PDF catches importers that take any PDF for the article.
  if (random.percent(10)) files.push({ name: `${stem}-supplement.pdf`, bytes: supplement(metadata) });
  return files;
}

function firstPage({ article, author = [], journal }: Metadata, doi: string): Uint8Array {
  const lines = [author.map(displayName).join(", "), `${journal?.title}, doi:${doi}`, "", article?.abstract ?? ""];
  return writePdf({ title: article?.title ?? doi, lines });
}

function supplement({ article }: Metadata): Uint8Array {
  return writePdf({ title: "Supplementary material", lines: [`This file accompanies: ${article?.title}`] });
}

function measurements(random: Random): string {
  const row = (_: unknown, index: number): string =>
    `${index + 1},${index % 2 ? "exposed" : "control"},${random.between(100, 9999) / 100}\r\n`;
  return `observation,group,value\r\n${Array.from({ length: random.between(12, 40) }, row).join("")}`;
}
