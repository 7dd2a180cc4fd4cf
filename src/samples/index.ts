import { InputError } from "../model/errors.js";
import { type ApiName, apiNames, filesAndJats, serviceOf } from "../model/services.js";
import { writePdf } from "../packages/write-pdf.js";
import { writeZip } from "../packages/write-zip.js";
import { type SampleArticle, type SampleFacts, sampleArticle } from "./article.js";
import { sampleJats } from "./jats.js";
import { merge, type Patch } from "./merge.js";
import { type IncomingNotification, notificationWriters } from "./notifications.js";

export type { IncomingNotification };

/** The common facts, and any part of the API's JSON: objects merge, arrays replace, and `undefined` removes. */
export type SampleOverrides<Api extends ApiName> = SampleFacts & Patch<IncomingNotification<Api>>;

/** The common facts go into the JATS and the PDF; parts of the API's JSON go into the JSON part alone. */
export type SamplePackageOverrides<Api extends ApiName> = SampleOverrides<Api> & {
  /** More files for the zip, by name. `article.xml` and `article.pdf` can be replaced, or removed with `undefined`. */
  files?: Record<string, string | Uint8Array | undefined>;
};

export interface SamplePackage<Api extends ApiName> {
  /** The JSON part, which names the packaging format. */
  metadata: IncomingNotification<Api>;
  /** A FilesAndJATS package. */
  zip: Uint8Array<ArrayBuffer>;
  /** Both parts, ready for `fetch`. */
  body: FormData;
}

/**
 * A complete, valid notification without a package. It matches the default account `repository`.
 *
 * @example
 * const notification = sampleNotification("v3", { title: "On tides", metadata: { embargo: { end: "2030-01-01" } } });
 */
export function sampleNotification<Api extends ApiName>(
  api: Api,
  overrides?: SampleOverrides<NoInfer<Api>>,
): IncomingNotification<Api> {
  checkApi(api);
  const { doi, title, affiliation, issn, ...patch }: SampleFacts = overrides ?? {};
  return merge(notificationWriters[api](sampleArticle({ doi, title, affiliation, issn })), patch);
}

/**
 * A valid deposit of an article as JATS and PDF. It matches the default account `repository`.
 *
 * @example
 * const { body } = samplePackage("v1", { files: { "data.csv": "depth,oxygen\n" } });
 * await fetch("http://127.0.0.1:4010/api/v1/notification?api_key=publisher-key", { method: "POST", body });
 */
export function samplePackage<Api extends ApiName>(
  api: Api,
  overrides?: SamplePackageOverrides<NoInfer<Api>>,
): SamplePackage<Api> {
  checkApi(api);
  const { doi, title, affiliation, issn, files, ...patch }: SampleFacts & { files?: Files } = overrides ?? {};
  const minimal = { content: { packaging_format: filesAndJats[serviceOf[api]] } };
  const metadata = merge(minimal as IncomingNotification<Api>, patch);
  const zip = zipOf(sampleArticle({ doi, title, affiliation, issn }), files);
  const body = new FormData();
  body.set("metadata", new Blob([JSON.stringify(metadata)], { type: "application/json" }), "metadata.json");
  body.set("content", new Blob([zip], { type: "application/zip" }), "content.zip");
  return { metadata, zip, body };
}

type Files = SamplePackageOverrides<ApiName>["files"];

function zipOf(article: SampleArticle, extras: Files): Uint8Array<ArrayBuffer> {
  const { title, author, affiliation, doi, abstract } = article;
  const lines = [`${author.firstname} ${author.surname}, ${affiliation}`, `doi:${doi}`, "", abstract];
  const files: Files = { "article.xml": sampleJats(article), "article.pdf": writePdf({ title, lines }), ...extras };
  return writeZip(
    Object.entries(files).flatMap(([name, content]) =>
      content === undefined ? [] : [{ name, bytes: bytesOf(name, content) }],
    ),
  );
}

function bytesOf(name: string, content: string | Uint8Array): Uint8Array {
  if (typeof content === "string") return new TextEncoder().encode(content);
  if (ArrayBuffer.isView(content)) return new Uint8Array(content.buffer, content.byteOffset, content.byteLength);
  throw new InputError(`files["${name}"] is not a string or a Uint8Array. Give files as { "data.csv": content }.`);
}

function checkApi(api: ApiName): void {
  if (apiNames.includes(api)) return;
  throw new InputError(`There is no API named ${JSON.stringify(api)}. Use one of ${apiNames.join(", ")}.`);
}
