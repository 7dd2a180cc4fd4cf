import { displayName, doiOf, type Metadata } from "../model/metadata.js";
import { writeJats } from "../packages/write-jats.js";
import { writePdf } from "../packages/write-pdf.js";
import { fileNamesOf } from "./file-names.js";
import { hashText, Random } from "./random.js";

/** The files of a seeded article's FilesAndJATS package. The same article always gives the same bytes. */
export function makePackage(metadata: Metadata): { name: string; bytes: Uint8Array }[] {
  const doi = doiOf(metadata) ?? "article";
  const { article, pdfs } = fileNamesOf(metadata);
  const random = new Random(hashText(doi));
  const encoder = new TextEncoder();
  const files = [
    { name: article, bytes: encoder.encode(writeJats(metadata)) },
    ...pdfs.map((name, index) => ({ name, bytes: index === 0 ? firstPage(metadata) : supplement(metadata) })),
  ];
  if (random.percent(25)) {
    files.push({ name: article.replace(".xml", "-data.csv"), bytes: encoder.encode(measurements(random)) });
  }
  return files;
}

export function firstPage(metadata: Metadata): Uint8Array {
  const { article, author = [], journal } = metadata;
  const doi = doiOf(metadata) ?? "";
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
