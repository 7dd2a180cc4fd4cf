import { errorReply, type Reply } from "../apis/reply.js";
import { PUBLISHER_SITE } from "../seed/plan.js";
import type { HttpRequest } from "./request.js";

/** Who may use the control routes and the pages. */
export interface Access {
  publicUrl?: string;
  token?: string;
  /** In process, any origin is the router's own. */
  isOnSocket: boolean;
}

const PROBE = "/_fake/ready";

export const isApiPath = (path: string): boolean => path.startsWith("/api/") || path === "/api";

export const isPublisherPath = (path: string): boolean => path.startsWith(`${PUBLISHER_SITE}/`);

export function isLoopback(host: string): boolean {
  return /^(localhost|.+\.localhost|127(\.\d{1,3}){3}|::1|\[::1\])$/i.test(host);
}

/** Takes as long wherever the first difference is. */
function isToken(candidate: string | null | undefined, token: string): boolean {
  if (candidate?.length !== token.length) return false;
  let difference = 0;
  for (let at = 0; at < token.length; at++) difference |= candidate.charCodeAt(at) ^ token.charCodeAt(at);
  return difference === 0;
}

function checkToken({ headers }: HttpRequest, url: URL, token: string): Reply | undefined {
  // Cookies are shared between a host's ports.
  const cookie = `fakerouter-${url.port}`;
  const offered = [
    headers.get("authorization")?.replace(/^Bearer /i, ""),
    headers
      .get("cookie")
      ?.split(/;\s*/)
      .find((pair) => pair.startsWith(`${cookie}=`))
      ?.slice(cookie.length + 1),
  ];
  const inQuery = isToken(url.searchParams.get("token"), token);
  if (inQuery && url.pathname === "/") {
    return {
      status: 303,
      headers: { location: "./", "set-cookie": `${cookie}=${token}; Path=/; HttpOnly; SameSite=Lax` },
    };
  }
  if (inQuery || offered.some((candidate) => isToken(candidate, token))) return undefined;
  const refusal = errorReply(
    401,
    'This needs the server\'s token. Send "Authorization: Bearer TOKEN", or open /?token=TOKEN.',
  );
  return { ...refusal, headers: { "www-authenticate": "Bearer" } };
}

/** Another site can point its own name at 127.0.0.1, and would then count as the same origin. */
function checkHost({ hostname }: URL, published: URL | undefined): Reply | undefined {
  if (isLoopback(hostname) || hostname === published?.hostname) return undefined;
  return errorReply(
    403,
    `The Host "${hostname}" is not this server's. Use 127.0.0.1, name it in --public-url, or give the server a token.`,
  );
}

/** Whether a browser made this request for another site's page. Following a link here from one is harmless. */
function isCrossOrigin({ headers, method }: HttpRequest, ownHosts: (string | undefined)[]): boolean {
  const origin = headers.get("origin");
  if (origin) return !URL.canParse(origin) || !ownHosts.includes(new URL(origin).host);
  const isLink = method === "GET" && headers.get("sec-fetch-dest") === "document";
  return /^(cross|same)-site$/.test(headers.get("sec-fetch-site") ?? "") && !isLink;
}

/**
 * The answer to a request that may not be served as it is; otherwise nothing. All but the APIs, the publishers' pages
 * and the probe steer the router or show its keys. Anyone can write a proxy's headers, so they count for nothing here.
 */
export function guard(request: HttpRequest, url: URL, { publicUrl, token, isOnSocket }: Access): Reply | undefined {
  const { pathname } = url;
  if (isApiPath(pathname) || isPublisherPath(pathname) || pathname === PROBE) return undefined;
  const published = publicUrl ? new URL(publicUrl) : undefined;
  const refusal = token ? checkToken(request, url, token) : isOnSocket ? checkHost(url, published) : undefined;
  if (refusal || !isCrossOrigin(request, [url.host, published?.host])) return refusal;
  return errorReply(403, "Other origins may use only the APIs.");
}
