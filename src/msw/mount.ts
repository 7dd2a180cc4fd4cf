import { InputError } from "../model/errors.js";
import { type ApiName, apiNames } from "../model/services.js";
import { PUBLISHER_SITE } from "../seed/plan.js";

/** The start of some URLs as a client knows it, and as the router does. Neither ends in a slash. */
export interface Mount {
  outer: string;
  inner: string;
}

/** Stands for an address that is not a bare origin. No deposit mentions it, so it is safe to replace in answers. */
const STAND_IN = "http://mounted.fakerouter.invalid";

function readBaseUrl(api: string, text: string): URL {
  const page = globalThis.location?.href;
  const isUrl = /^https?:\/\//i.test(text) ? URL.canParse(text) : /^\//.test(text) && URL.canParse(text, page);
  const url = isUrl ? new URL(text, page) : undefined;
  if (url && url.href === url.origin + url.pathname) return url;
  throw new InputError(
    `baseUrls.${api} is ${JSON.stringify(text)}. Give a URL such as "https://router.example/api/${api}", with no query or password.`,
  );
}

/** Where an API is, and the publishers' pages that its seeded notifications link to. */
export function mountsOf(api: string, baseUrl: string): { api: Mount; pages: Mount } {
  if (!apiNames.includes(api as ApiName)) {
    throw new InputError(
      `baseUrls has the key "${api}", which is no API. Write it as { v3: "https://router.example/api/v3" }, with any of ${apiNames.join(", ")}.`,
    );
  }
  const { origin, href } = readBaseUrl(api, baseUrl);
  const base = href.replace(/\/+$/, "");
  const path = `/api/${api}`;
  const site = base.endsWith(path) ? base.slice(0, -path.length) : base;
  const innerOrigin = base === origin + path ? origin : STAND_IN;
  return {
    api: { outer: base, inner: innerOrigin + path },
    pages: { outer: site + PUBLISHER_SITE, inner: innerOrigin + PUBLISHER_SITE },
  };
}
