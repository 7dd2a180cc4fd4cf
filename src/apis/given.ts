// How a given notification is served: as it came, but for the links that led to a router.
import type { Given, Notification } from "../model/notification.js";
import type { Call } from "./behaviour.js";
import { isObject, type JsonObject } from "./structure.js";

const ROUTER_LINK =
  /^(?:https?:\/\/[^?#]*)?\/api\/v\d+\/notification\/[^/?#]+\/(content|proxy)(?:\/([^?#]*))?(?:[?#].*)?$/i;

export interface RouterLink {
  link: JsonObject;
  route: string;
  /** What follows the route, as the URL spells it. */
  path: string;
}

function asRouterLink(link: unknown): RouterLink | undefined {
  if (!isObject(link) || typeof link.url !== "string") return undefined;
  const [, route, path = ""] = ROUTER_LINK.exec(link.url) ?? [];
  return route === undefined ? undefined : { link, route: route.toLowerCase(), path };
}

export const routerLinksIn = ({ links }: JsonObject): RouterLink[] =>
  [links].flat().flatMap((link) => asRouterLink(link) ?? []);

/** What a request for the link has as its `file`. */
export function fileOf({ path }: RouterLink): string | undefined {
  try {
    return decodeURIComponent(path) || undefined;
  } catch {
    return path;
  }
}

/** Whether it stands for a publisher's own address, to which a router redirects. */
export const isProxy = ({ link: { type, packaging, access }, route, path }: RouterLink): boolean =>
  route === "proxy" ||
  (path !== "" && !/\.\w+$/.test(path) && !packaging && access !== "special" && type !== "package");

export function givenView({ id }: Notification, { json }: Given, { base, version }: Call): JsonObject {
  const hasProxyRoute = version.operations.some(({ path }) => path.includes("/proxy/"));
  const leadHere = (link: unknown): unknown => {
    const found = asRouterLink(link);
    if (!found) return link;
    const route = hasProxyRoute ? found.route : "content";
    return {
      ...found.link,
      url: `${base}/notification/${encodeURIComponent(id)}/${route}${found.path && `/${found.path}`}`,
    };
  };
  if (!json.links) return json;
  return { ...json, links: Array.isArray(json.links) ? json.links.map(leadHere) : leadHere(json.links) };
}
