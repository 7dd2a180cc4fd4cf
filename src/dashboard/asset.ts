import { getMimeType } from "hono/utils/mime";
import { errorPage, type Reply } from "../apis/reply.js";
import { assetsVersion } from "../generated/assets-version.js";

/** An address that changes with the build, so that browsers can keep what they find there. */
export const versioned = (path: string): string => `${path}?v=${assetsVersion}`;

export function assetReply(url: URL, body: string | undefined): Reply {
  if (body === undefined) return errorPage(404, "There is no such file.");
  const headers = {
    "content-type": getMimeType(url.pathname) ?? "text/plain; charset=utf-8",
    "cache-control": url.searchParams.get("v") === assetsVersion ? "private, max-age=31536000, immutable" : "no-store",
    "x-content-type-options": "nosniff",
  };
  return { status: 200, headers, body };
}
