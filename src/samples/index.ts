import type { Specs } from "../generated/apis.js";
import { InputError } from "../model/errors.js";
import { type ApiName, apiNames, filesAndJats, serviceOf } from "../model/services.js";
import { writePdf } from "../packages/write-pdf.js";
import { writeZip } from "../packages/write-zip.js";
import { type SampleDraft, type SampleFacts, splitOverrides } from "./article.js";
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
  const [article, patch] = splitOverrides(overrides);
  // A fact that was removed leaves undefined members, which JSON drops.
  return merge(JSON.parse(JSON.stringify(notificationWriters[api](article))), patch);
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
  const [article, { files, ...patch }] = splitOverrides(overrides);
  const minimal = { content: { packaging_format: filesAndJats[serviceOf[api]] } };
  const metadata = merge(minimal as IncomingNotification<Api>, patch);
  const zip = zipOf(article, files as Files);
  const body = new FormData();
  body.set("metadata", new Blob([JSON.stringify(metadata)], { type: "application/json" }), "metadata.json");
  body.set("content", new Blob([zip], { type: "application/zip" }), "content.zip");
  return { metadata, zip, body };
}

/** An outgoing notification without the id and dates that a router would give it. */
export type SampleOutgoing<Api extends ApiName> = Partial<Specs[Api]["schemas"]["OutgoingNotification"]>;

/** As `SampleOverrides`, for the outgoing JSON. */
export type SampleOutgoingOverrides<Api extends ApiName> = SampleFacts & Patch<SampleOutgoing<Api>>;

/**
 * A notification as a feed lists it, with a link to a package, for `router.addNotifications`. That fills in the id and
 * the dates, unless they are among the overrides.
 *
 * @example
 * router.addNotifications("v1", sampleOutgoing("v1", { doi: undefined }));
 */
export function sampleOutgoing<Api extends ApiName>(
  api: Api,
  overrides?: SampleOutgoingOverrides<NoInfer<Api>>,
): SampleOutgoing<Api> {
  checkApi(api);
  const [article, patch] = splitOverrides(overrides);
  const packaging = filesAndJats[serviceOf[api]];
  const url = `https://router.example/api/${api}/notification/${patch.id ?? 0}/content`;
  // DeepGreen's model says neither who sent a notification nor who may follow a link.
  const says = serviceOf[api] === "pubrouter";
  const { event, provider, metadata } = notificationWriters[api](article);
  const outgoing = {
    event,
    provider: says ? { agent: provider?.agent } : undefined,
    content: { packaging_format: packaging },
    links: [{ type: "package", format: "application/zip", url, packaging, access: says ? "router" : undefined }],
    metadata,
  };
  return merge(JSON.parse(JSON.stringify(outgoing)), patch);
}

/**
 * Several of `sampleOutgoing`, each with a DOI of its own unless the overrides say otherwise.
 *
 * @example
 * router.addNotifications("v1", sampleFeed("v1", 3, { embargo: { duration: 6 } }));
 */
export function sampleFeed<Api extends ApiName>(
  api: Api,
  count: number,
  overrides?: SampleOutgoingOverrides<NoInfer<Api>> | ((index: number) => SampleOutgoingOverrides<NoInfer<Api>>),
): SampleOutgoing<Api>[] {
  if (!Number.isInteger(count) || count < 0) throw new InputError('Give the count second, as in sampleFeed("v1", 3).');
  return Array.from({ length: count }, (_, index) =>
    sampleOutgoing(api, typeof overrides === "function" ? overrides(index) : overrides),
  );
}

type Files = SamplePackageOverrides<ApiName>["files"];

function zipOf(article: SampleDraft, extras: Files): Uint8Array<ArrayBuffer> {
  const { title = "", author, affiliation, doi, abstract } = article;
  const byline = [`${author.firstname} ${author.surname}`, affiliation ?? []].flat().join(", ");
  const lines = [byline, doi === undefined ? "" : `doi:${doi}`, "", abstract];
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
