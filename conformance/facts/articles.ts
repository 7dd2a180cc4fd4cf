import type { Client } from "../http/client.js";
import { json, multipart, type Part, type Payload } from "../http/payloads.js";
import type { Item } from "../item.js";
import { at, type JsonObject, listAt, withValue, withValues } from "../json.js";
import { defaultTarget } from "../options.js";
import type { Fact } from "./fact.js";

const doiPrefix = "10.5555/fakerouter-test.";

/** It holds no word that a repository would match on, and no journal has the ISSN. */
const nowhere = { affiliation: "Fakerouter Testbed", issn: "0000-0000" };

/** An invented article, marked as a test, in each form in which it can be sent. */
export interface Article {
  doi: string;
  title: string;
  affiliation: string;
  issn: string;
  metadata: JsonObject;
  zip: Uint8Array;
  asMetadata: Payload;
  /** The package, with the plainer metadata repeated in JSON. */
  asPackage: Payload;
  /** The package, with JSON that only names its format. */
  asBarePackage: Payload;
}

/** Without an affiliation, it matches nobody. */
export async function makeArticle(
  api: Client,
  { affiliation, doi = newDoi() }: { affiliation?: string; doi?: string } = {},
): Promise<Article> {
  const { sampleNotification, samplePackage } = await import("../../src/samples/index.js");
  const { issn = defaultTarget.issn } = api.settings;
  // The end of the title shows up a router that mangles text.
  const title = `TEST, please ignore: fakerouter check ${newToken()} (Ångström & “Zoë”, 试验)`;
  const marks = { doi, title, ...(affiliation ? { affiliation, issn } : nowhere) };
  // A real /validate fetches every link, so only `withExtras` adds them, for deposits.
  const { links: _, ...rest } = sampleNotification(api.name, marks) as JsonObject;
  const metadata = { ...rest, provider: { agent: "fakerouter check", ref: doi } };
  const { zip } = samplePackage(api.name, marks);
  // A router may refuse JSON that differs from its own reading of the JATS, and these are the parts open to readings.
  const plain = ["author", "license_ref", "funding"].reduce<JsonObject>(
    (rest, name) => withValue(rest, `metadata.${name}`, undefined),
    metadata,
  );
  return {
    ...marks,
    metadata,
    zip,
    asMetadata: json(metadata),
    asPackage: packageOf(api, withFormat(plain, api.dialect.filesAndJats), zip),
    asBarePackage: packageOf(api, withFormat({}, api.dialect.filesAndJats), zip),
  };
}

/** A test article that no repository should match, so that it is harmless if wrongly accepted. */
export const article: Fact<Article> = { load: ({ api }) => makeArticle(api) };

export const publisherLinks = [
  { type: "splash", format: "text/html", url: "https://publisher.example/fakerouter-test/about?lang=en&view=1" },
  { type: "fulltext", format: "application/pdf", url: "https://publisher.example/fakerouter-test/article.pdf" },
];

/** Adds the optional parts that rules look for when the deposit comes back. */
export function withExtras(api: Client, metadata: JsonObject): JsonObject {
  return withValues(withCoauthor(api, metadata), { links: publisherLinks, ...api.dialect.extras });
}

export function withCoauthor(api: Client, metadata: JsonObject): JsonObject {
  const authors = listAt(metadata, "metadata.author");
  const [affiliation, affiliations] = [at(authors[0], "affiliation"), at(authors[0], "affiliations")];
  const person = api.dialect.person("Ade", "Checker");
  return withValue(metadata, "metadata.author", [...authors, { ...person, affiliation, affiliations }]);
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

/** Its JSON, cut off before the last brace. */
export function truncated({ asMetadata }: Article): Payload {
  return { ...asMetadata, content: asMetadata.content.slice(0, -1) };
}

/** Deposited by this run or an earlier one. */
export function isTest(item: Item): boolean {
  return item.identifiers.some((id) => id.includes(doiPrefix));
}

// A real router drops a notification whose DOI it has seen, so no two runs may share one.
const newDoi = (): string => doiPrefix + newToken();
const newToken = (): string => crypto.randomUUID().replaceAll("-", "").slice(0, 12);
