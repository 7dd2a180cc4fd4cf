import { expect } from "vitest";
import { createRouter } from "../../src/index.js";
import { filesAndJats, serviceOf } from "../../src/model/services.js";
import { expectToFitItsSpec } from "./spec.js";

export const NOW = "2026-03-05T12:00:00Z";
export const ORIGIN = "http://router.example";

/** A form with the two parts of a package deposit. */
export function packageForm(api, zip, json = {}) {
  const metadata = { content: { packaging_format: filesAndJats[serviceOf[api]] }, ...json };
  const form = new FormData();
  form.append("metadata", new Blob([JSON.stringify(metadata)], { type: "application/json" }), "metadata.json");
  form.append("content", new Blob([zip], { type: "application/zip" }), "content.zip");
  return form;
}

/**
 * An empty router with a frozen clock and manual routing, seen through one API. Every response is held against that
 * API's spec, documented or deployed. Callers are named by account id, and a body is JSON unless it is a form or raw.
 */
export function routerFor(
  api,
  options = {},
  router = createRouter({ count: 0, now: NOW, routing: "manual", ...options }),
) {
  const base = `${ORIGIN}/api/${api}`;
  async function send(method, target, as, body, headers = {}) {
    const url = new URL(target.startsWith("/") ? base + target : target);
    if (as) url.searchParams.set("api_key", `${as}-key`);
    const isJson =
      body !== undefined && typeof body !== "string" && !(body instanceof FormData || body instanceof Uint8Array);
    const init = isJson
      ? { body: JSON.stringify(body), headers: { "content-type": "application/json", ...headers } }
      : { body, headers };
    const response = await router.fetch(url, { method, ...init });
    await expectToFitItsSpec(router, method, url, response);
    const bytes = new Uint8Array(await response.arrayBuffer());
    const text = new TextDecoder().decode(bytes);
    const json = text && response.headers.get("content-type") === "application/json" ? JSON.parse(text) : undefined;
    return { status: response.status, headers: response.headers, bytes, text, json };
  }
  async function deposit(body, as = "publisher") {
    const response = await send("POST", "/notification", as, body);
    expect(response.status, response.text).toBe(api === "v1" ? 202 : 201);
    return response.json.id;
  }
  return {
    router,
    base,
    get: (target, as) => send("GET", target, as),
    head: (target, as) => send("HEAD", target, as),
    post: (target, as, body, headers) => send("POST", target, as, body, headers),
    deposit,
    /** Deposits and routes, and gives the notification as its sender sees it. */
    async routed(body, as = "publisher") {
      const id = await deposit(body, as);
      router.route();
      return (await send("GET", `/notification/${id}`, as)).json;
    },
    /** The same router through another API. */
    through: (other) => routerFor(other, options, router),
  };
}
