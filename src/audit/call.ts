import { type ApiName, apiNames } from "../model/services.js";

export type Kind = "feed" | "notification" | "download" | "validate" | "deposit" | "list" | "other";

/** What a request is for. */
export interface Call {
  kind: Kind;
  method: string;
  url: URL;
  api?: ApiName;
  /** The notification's id, or for a feed the repository's. */
  id?: string;
  /** The same for a request and its retry, even if the client has worked out `since` afresh. */
  target: string;
}

const KINDS: [Kind, RegExp][] = [
  ["feed", /^GET \/routed(?:\/([^/]+))?$/],
  ["notification", /^GET \/notification\/([^/]+)$/],
  // `link-1` stands for a publisher's page, not a package.
  ["download", /^GET \/notification\/([^/]+)\/content(?:\/(?!link-\d+$).+)?$/],
  ["validate", /^POST \/validate(?:\/list)?$/],
  ["deposit", /^POST \/notification$/],
  ["list", /^POST \/notification\/list$/],
];

export function callOf({ method, url: href }: Request): Call {
  const url = new URL(href);
  const [, name, path] = /^\/api\/([^/]+)(\/.*)$/.exec(url.pathname) ?? [];
  const api = apiNames.find((one) => one === name);
  const place = ["page", "pageSize", "since_id"].map((name) => url.searchParams.get(name));
  const call = { method, url, api, target: `${method} ${url.pathname} ${place}` };
  for (const [kind, pattern] of KINDS) {
    const found = api && pattern.exec(`${method} ${path}`);
    if (found) return { ...call, kind, id: found[1] };
  }
  return { ...call, kind: "other" };
}
