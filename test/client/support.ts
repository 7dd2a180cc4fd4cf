import { createClient } from "../../src/client.js";
import { createRouter } from "../../src/index.js";

export const NOW = "2026-03-05T12:00:00Z";

export const EVERY_ROUTER = ["v1", "v3", "v4"].flatMap((api) =>
  [false, true].map((asDeployed) => ({ api, asDeployed })),
);

export const routerWith = (options = {}) => createRouter({ count: 0, now: NOW, routing: "instant", ...options });

export const clientOf = (api, fetch, account = "repository", options = {}) =>
  createClient({
    api,
    baseUrl: `http://router.example/api/${api}`,
    apiKey: `${account}-key`,
    fetch,
    backOffMs: 0,
    ...options,
  });

export async function collect(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}
