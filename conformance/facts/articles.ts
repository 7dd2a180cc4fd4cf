import type { Client } from "../http/client.js";
import { json, multipart, type Part, type Payload } from "../http/payloads.js";
import type { Item } from "../item.js";
import { at, type JsonObject, listAt, withValue, withValues } from "../json.js";
import { defaultTarget } from "../options.js";
import { type Files, readZip, writeZip } from "../zip.js";
import type { Fact } from "./fact.js";

const doiPrefix = "10.5555/fakerouter-test.";

/** It holds no word that a repository would match on, and no journal has the ISSN. */
export const nowhere = { affiliation: "Fakerouter Testbed", issn: "0000-0000" };

/** An invented article, marked as a test. */
export interface Article {
  /** In its title, its files and its links, and in no other article. */
  token: string;
  doi: string;
  title: string;
  affiliation: string;
  issn: string;
  metadata: JsonObject;
  asMetadata: Payload;
}

export interface PackedArticle extends Article {
  files: Files;
  zip: Uint8Array;
  /** The JSON of `asPackage`: the metadata, less what the JATS may be read to contradict. */
  plain: JsonObject;
  asPackage: Payload;
  /** The package, with JSON that only names its format. */
  asBarePackage: Payload;
}

const samples = () => import("../../src/samples/index.js");

/** Without an affiliation, it matches nobody. */
export async function makeArticle(
  api: Client,
  { affiliation, doi = doiPrefix + newToken() }: { affiliation?: string; doi?: string } = {},
): Promise<Article> {
  const { issn = defaultTarget.issn } = api.settings;
  const token = newToken();
  // The end of the title shows up a router that mangles text.
  const title = `TEST, please ignore: fakerouter check ${token} (Ångström & “Zoë”, 试验 𠮷)`;
  const marks = { doi, title, ...(affiliation ? { affiliation, issn } : nowhere) };
  // A real /validate fetches every link, so only `withExtras` adds them, for deposits.
  const { links: _, ...rest } = (await samples()).sampleNotification(api.name, marks) as JsonObject;
  const metadata = { ...rest, provider: { agent: "fakerouter check", ref: doi } };
  return { ...marks, token, metadata, asMetadata: json(metadata) };
}

/** A real router drops a notification whose DOI it has seen, so only a deliberate repeat is given one. */
export function makeRoutable(api: Client, doi?: string): Promise<Article> {
  return makeArticle(api, { affiliation: api.settings.affiliation || defaultTarget.affiliation, doi });
}

/** Every package has the same file names, and no two have a file with the same content. */
export async function pack(api: Client, article: Article, change?: (files: Files) => void): Promise<PackedArticle> {
  const { doi, title, affiliation, issn } = article;
  const sample = (await samples()).samplePackage(api.name, { doi, title, affiliation, issn });
  const files = (await readZip(sample.zip, Number.POSITIVE_INFINITY)) as Files;
  files.set("data.bin", randomBytes(600));
  change?.(files);
  const zip = await writeZip(files);
  const { contestedFields, filesAndJats } = api.dialect;
  const agreed = contestedFields.reduce((rest, path) => withValue(rest, path, undefined), article.metadata);
  const plain = withFormat(agreed, filesAndJats);
  const [asPackage, asBarePackage] = [packageOf(api, plain, zip), packageOf(api, withFormat({}, filesAndJats), zip)];
  return { ...article, files, zip, plain, asPackage, asBarePackage };
}

/** A test article that no repository should match, so that it is harmless if wrongly accepted. */
export const article: Fact<PackedArticle> = { load: async ({ api }) => pack(api, await makeArticle(api)) };

/** Two of them differ only in their address. */
export function linksOf({ token }: Article): { type: string; format: string; url: string }[] {
  const folder = `https://publisher.example/fakerouter-test/${token}`;
  return [
    { type: "splash", format: "text/html", url: `${folder}/about?lang=en&view=1%2B1` },
    { type: "fulltext", format: "application/pdf", url: `${folder}/article.pdf` },
    { type: "fulltext", format: "application/pdf", url: `${folder}/Supplement%20A.pdf` },
  ];
}

/** Adds the optional parts that rules look for when the deposit comes back. */
export function withExtras(api: Client, article: Article, metadata = article.metadata): JsonObject {
  return withValues(withCoauthor(api, article, metadata), { links: linksOf(article), ...api.dialect.extras });
}

/** Metadata that leaves its authors to the JATS is left as it is. */
export function withCoauthor(api: Client, { token }: Article, metadata: JsonObject): JsonObject {
  const authors = listAt(metadata, "metadata.author");
  if (authors.length === 0) return metadata;
  // The first author's own affiliation, which is in full enough detail for the real validation.
  const [affiliation, affiliations] = [at(authors[0], "affiliation"), at(authors[0], "affiliations")];
  const coauthor = { ...api.dialect.author("Ade", `Checker-${token}`, []), affiliation, affiliations };
  return withValue(metadata, "metadata.author", [...authors, coauthor]);
}

export function essentialsOf(api: Client, { metadata }: Article): JsonObject {
  return withValues({}, Object.fromEntries(api.dialect.essentialFields.map((path) => [path, at(metadata, path)])));
}

export function withFormat(metadata: JsonObject, format: string | undefined): JsonObject {
  return withValue(metadata, "content", format && { packaging_format: format });
}

export function partsOf(metadata: unknown, zip: Uint8Array | string): Part[] {
  return [
    { name: "metadata", filename: "metadata.json", type: "application/json", content: JSON.stringify(metadata) },
    { name: "content", filename: "content.zip", type: "application/zip", content: zip },
  ];
}

export function packageOf(api: Client, metadata: unknown, zip: Uint8Array | string): Payload {
  return multipart(api.dialect.multipart, partsOf(metadata, zip));
}

export function listOf(...notifications: unknown[]): Payload {
  return json(
    notifications.map((notification, index) => ({ id: index === 0 ? 1 : `item-${index + 1}`, notification })),
  );
}

/** Its JSON, cut off before the last brace. */
export function truncated({ asMetadata }: Article): Payload {
  return { ...asMetadata, content: asMetadata.content.slice(0, -1) };
}

/** Deposited by this run or an earlier one. */
export function isTest(item: Item): boolean {
  return item.identifiers.some((id) => id.includes(doiPrefix));
}

/** It is this article, or has its DOI. */
export function isCopyOf({ doi, token }: Article, item: Item): boolean {
  return item.identifiers.some((id) => id.endsWith(doi)) || item.title.includes(token);
}

export function randomBytes(length: number): Uint8Array {
  const bytes = new Uint8Array(length);
  const mostAtOnce = 65_536;
  for (let start = 0; start < length; start += mostAtOnce)
    crypto.getRandomValues(bytes.subarray(start, start + mostAtOnce));
  return bytes;
}

const newToken = (): string => crypto.randomUUID().replaceAll("-", "").slice(0, 12);
