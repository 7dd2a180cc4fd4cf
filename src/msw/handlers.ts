import { type HttpHandler, http } from "msw";
import { versions } from "../apis/versions.js";
import type { FakeRouter } from "../create-router.js";
import { InputError } from "../model/errors.js";
import type { ApiName } from "../model/services.js";
import { escapeRegex } from "../text/escape-regex.js";
import { mountsOf } from "./mount.js";
import { relay } from "./relay.js";

export interface HandlerOptions {
  /** Which APIs to answer for, and the URL that each one's paths follow. By default all, at the real routers' URLs. */
  baseUrls?: Partial<Record<ApiName, string>>;
}

// In a string, MSW would read a colon or a star as a pattern.
const under = (prefix: string): RegExp => new RegExp(`^${escapeRegex(prefix)}(?:/|$)`);

/**
 * MSW handlers that pass requests to a router, for `setupServer` or `setupWorker`.
 *
 * @example
 * const server = setupServer(...createHandlers(createRouter()));
 */
export function createHandlers(router: Pick<FakeRouter, "fetch">, options: HandlerOptions = {}): HttpHandler[] {
  // A mistake here would send the client's requests to a real server, so none is passed over.
  const { baseUrls, ...unknown } = options;
  if (Object.keys(unknown).length > 0 || (baseUrls !== undefined && Object.keys(baseUrls ?? {}).length === 0)) {
    throw new InputError('The only option is baseUrls, such as { baseUrls: { v3: "https://router.example/api/v3" } }.');
  }
  const real = Object.values(versions).flatMap(({ name, publicUrls }) => publicUrls.map((url) => [name, url] as const));
  const apis = (baseUrls ? Object.entries(baseUrls) : real).map(([api, baseUrl]) => mountsOf(api, baseUrl));
  if (new Set(apis.map(({ api }) => api.outer)).size < apis.length) {
    throw new InputError("baseUrls gives two APIs the same URL. Give each its own.");
  }
  const routes = apis.flatMap(({ api, pages }) => [api, pages].map((mount) => ({ mount, linked: [api, pages] })));
  // One URL may be under another, and MSW takes the first handler that fits.
  routes.sort((a, b) => b.mount.outer.length - a.mount.outer.length);
  return routes.map(({ mount, linked }) =>
    http.all(under(mount.outer), ({ request }) => relay(router, request, mount, linked)),
  );
}
