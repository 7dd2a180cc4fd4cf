// Only the Node adapter imports this, which keeps Swagger UI's two megabytes out of every browser bundle of the core.
import type { Reply } from "../apis/reply.js";
import { files } from "../generated/docs-assets.js";
import { originOf } from "../http/origin.js";
import type { HttpRequest } from "../http/request.js";
import { assetReply } from "./asset.js";

/** Swagger UI, its licence, and our specs with this server's address in them. */
export function docsFile(request: HttpRequest, publicUrl?: string): Reply {
  const url = new URL(request.url);
  const name = url.pathname.replace("/docs/", "");
  const text = files.get(name);
  if (!text || !name.endsWith(".json")) return assetReply(url, text);
  const spec: { servers: [{ url: string }] } = JSON.parse(text);
  const address = originOf(request, url, publicUrl).replace(/\/+$/, "") + new URL(spec.servers[0].url).pathname;
  return assetReply(url, JSON.stringify({ ...spec, servers: [{ url: address, description: "This server" }] }, null, 2));
}
