import { type ApiName, filesAndJats, serviceOf } from "../model/services.js";
import type { Incoming } from "./types.js";

export type Zip = Uint8Array | Blob;

interface Encoded {
  body: never;
  bodySerializer?(body: unknown): unknown;
  headers?: Record<string, string>;
}

/** A deposit as openapi-fetch's options. The real servers insist on the parts' file names and types. */
export async function depositBody(api: ApiName, notification: Incoming<ApiName>, zip?: Zip): Promise<Encoded> {
  if (zip === undefined) return { body: notification as never };
  const content = { packaging_format: filesAndJats[serviceOf[api]], ...notification.content };
  const metadata = JSON.stringify({ ...notification, content });
  const form = new FormData();
  form.set("metadata", new Blob([metadata], { type: "application/json" }), "metadata.json");
  form.set("content", new Blob([zip as BlobPart], { type: "application/zip" }), "content.zip");
  const encoded = new Response(form);
  const type = encoded.headers.get("content-type") ?? "";
  return {
    body: (await encoded.arrayBuffer()) as never,
    bodySerializer: (bytes) => bytes,
    headers: { "content-type": api === "v1" ? type : type.replace("form-data", "related") },
  };
}
