import { errorPage, type Reply } from "../apis/reply.js";
import { assetsVersion } from "../generated/assets-version.js";

const MEDIA_TYPES: Record<string, string> = {
  js: "text/javascript",
  css: "text/css",
  svg: "image/svg+xml",
  json: "application/json",
};

/** An address that changes with the build, so that browsers can keep what they find there. */
export const versioned = (path: string): string => `${path}?v=${assetsVersion}`;

export function assetReply(url: URL, body: string | undefined): Reply {
  if (body === undefined) return errorPage(404, "There is no such file.");
  const mediaType = MEDIA_TYPES[url.pathname.split(".").pop() ?? ""] ?? "text/plain";
  const headers = {
    "content-type": `${mediaType}; charset=utf-8`,
    "cache-control": url.searchParams.get("v") === assetsVersion ? "private, max-age=31536000, immutable" : "no-store",
    "x-content-type-options": "nosniff",
  };
  return { status: 200, headers, body };
}
