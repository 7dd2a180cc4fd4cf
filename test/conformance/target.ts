// The fake as a target for the suite, and the means to make it misbehave.
import { runConformance } from "../../conformance/index.js";
import { createRouter } from "../../src/index.js";

export const apis = ["v1", "v3", "v4"] as const;
export const origin = "http://router.example";
export const now = "2026-03-17T14:25:36Z";

export const keys = {
  publisherKey: "publisher-key",
  otherPublisherKey: "other-publisher-key",
  repositoryKey: "repository-key",
  repositoryId: "repository",
};

export const fake = (options = {}) => createRouter({ routing: "instant", now, ...options });

/** Runs the suite with every key and `write`, unless the options say otherwise. */
export function check(api, fetch, { origin: at = origin, ...options } = {}) {
  return runConformance({ baseUrl: `${at}/api/${api}`, fetch, ...keys, write: true, waitMs: 0, ...options });
}

export const noKeys = { ...Object.fromEntries(Object.keys(keys).map((name) => [name, undefined])), write: false };

export const idsWith = (report, ...statuses) =>
  report.results.filter(({ status }) => statuses.includes(status)).map(({ id }) => id);

export const resultOf = (report, id) => report.results.find((result) => result.id === id);

/** Enough of each result that is not one of `statuses` to see why. */
export const otherThan = (report, ...statuses) =>
  report.results
    .filter(({ status }) => !statuses.includes(status))
    .map(({ id, status, note, expected, actual }) => `${status} ${id}: ${note ?? `${expected} / ${actual}`}`);

const endpoints = {
  feed: /^\/routed/,
  validate: /^\/validate$/,
  validateList: /^\/validate\/list$/,
  deposit: /^\/notification$/,
  list: /^\/notification\/list$/,
  notification: /^\/notification\/[^/]+$/,
  content: /^\/notification\/[^/]+\/content/,
  config: /^\/config$/,
};

/**
 * A `fetch` in which each layer sees a request before the router does. A layer answers it, or returns nothing to
 * pass it on; `forward(changes)` gets the answer of the layers below.
 */
export function wrap(router, ...layers) {
  const state = {};
  const send = async (depth, href, init) => {
    if (depth === layers.length) return router.fetch(href, init);
    const url = new URL(href);
    const [, api, path = ""] = /^\/api\/(v\d)(.*)/.exec(url.pathname) ?? [];
    const { api_key: key, ...query } = Object.fromEntries(url.searchParams);
    const forward = (changes = {}) => {
      const target = new URL(`/api/${api}${changes.path ?? path}`, url);
      const parameters = { api_key: changes.as ? `${changes.as}-key` : key, ...query, ...changes.query };
      target.search = `${new URLSearchParams(Object.entries(parameters).filter(([, value]) => value !== undefined))}`;
      if (changes.body) return send(depth + 1, target.href, { ...init, body: changes.body });
      const body = changes.json && {
        body: JSON.stringify(changes.json),
        headers: { "content-type": "application/json" },
      };
      return send(depth + 1, target.href, { ...init, ...body, ...(changes.method && { method: changes.method }) });
    };
    const hit = {
      api,
      url,
      path,
      query,
      state,
      body: init?.body,
      forward,
      fetch: (address) => send(depth + 1, address),
      endpoint: Object.keys(endpoints).find((name) => endpoints[name].test(path)),
      id: path.split("/")[2],
      as: key === undefined ? "anonymous" : key.endsWith("-key") ? key.slice(0, -4) : "stranger",
      post: init?.method === "POST",
      type: init?.headers?.["content-type"] ?? "",
      method: init?.method,
      headers: init?.headers ?? {},
      key,
      size: init?.body?.length ?? 0,
      text: typeof init?.body === "string" ? init.body : new TextDecoder().decode(init?.body?.subarray(0, 20_000)),
    };
    return (await layers[depth](hit)) ?? send(depth + 1, href, init);
  };
  return (href, init) => send(0, href, init);
}

export const always = () => true;

/** A layer that acts only on some requests to some endpoints. */
export const on = (names, when, layer) => (hit) =>
  names.split(" ").includes(hit.endpoint) && when(hit) ? layer(hit) : undefined;

export const from =
  (...callers) =>
  ({ as }) =>
    callers.includes(as);

export const answer = (status, body?) => () =>
  body ? Response.json(body, { status }) : new Response(null, { status });

export const resend = (changes) => (hit) => hit.forward(typeof changes === "function" ? changes(hit) : changes);

/** Replaces the answers that have one of these statuses. */
export const instead = (statuses, layer) => async (hit) => {
  const response = await hit.forward();
  return [statuses].flat().includes(response.status) ? layer(hit, response) : response;
};

export const withStatus = (status) => (_, response) =>
  new Response(response.body, { status, headers: response.headers });

export const withHeader = (name, value?) => (_, response) => {
  const headers = new Headers(response.headers);
  if (value) headers.set(name, value);
  else headers.delete(name);
  return new Response(response.body, { status: response.status, headers });
};

/** Lets `change` alter the JSON of answers with these statuses in place. */
export const edit = (change, statuses = [200, 201, 202]) =>
  instead(statuses, async (hit, response) => {
    if (hit.method === "HEAD" || hit.method === "OPTIONS") return response;
    const body = await response.json();
    await change(body, hit);
    const headers = new Headers(response.headers);
    headers.delete("content-length");
    return new Response(JSON.stringify(body), { status: response.status, headers });
  });

/** Alters every notification on these endpoints. */
export const editItems = (change, names = "feed notification") =>
  on(
    names,
    always,
    edit((body, hit) => {
      for (const item of body.notifications ?? [body]) change(item, hit);
    }),
  );

export const editUrls = (change) =>
  editItems((item) => {
    for (const link of item.links ?? []) link.url = change(link.url);
  });

export const articleOf = (item) => item.metadata?.article ?? item.metadata ?? {};
export const isOwn = (item) => JSON.stringify(articleOf(item).identifier ?? "").includes("fakerouter-test");
export const editOwn = (change) => editItems((item, hit) => isOwn(item) && change(item, hit));

/** Serves the pages of a feed from the whole of it, as rearranged by `change`. */
export const relist = (change) => async (hit) => {
  const response = await hit.forward();
  const { page = 1, pageSize = 25 } = hit.query;
  if (response.status !== 200) return response;
  const [envelope, all] = [await response.json(), []];
  for (let number = 1; all.length < envelope.total; number++) {
    all.push(...(await (await hit.forward({ query: { page: number, pageSize: 100 } })).json()).notifications);
  }
  const list = await change(all, hit);
  return Response.json({
    ...envelope,
    total: list.length,
    notifications: list.slice((page - 1) * pageSize, page * pageSize),
  });
};

export const both =
  (...layers) =>
  async (hit) => {
    for (const layer of layers) {
      const response = await layer(hit);
      if (response) return response;
    }
  };

/** Serves ranges of packages. `change` may spoil the answer, given the right one and the whole. */
export const servesRanges = (change = () => ({})) =>
  on(
    "content",
    ({ headers }) => headers.range,
    instead(200, async ({ headers }, response) => {
      const whole = new Uint8Array(await response.arrayBuffer());
      const [first, last = whole.length - 1] = headers.range.match(/\d+/g).map(Number);
      const right = {
        status: 206,
        bytes: whole.subarray(first, last + 1),
        range: `bytes ${first}-${last}/${whole.length}`,
      };
      const { status, bytes, range } = { ...right, ...change(right, whole) };
      return new Response(bytes, { status, headers: { "content-type": "application/zip", "content-range": range } });
    }),
  );

export const store = "https://files.example";

/** A file store that serves whoever has the address. It knows the router's files by an account that may have each. */
async function storeFront({ url, fetch }) {
  if (url.origin !== store) return undefined;
  const address = `${origin}/api${atob(url.pathname.slice(1).replaceAll("_", "/"))}`;
  const own = await fetch(`${address}?api_key=repository-key`);
  return own.ok ? own : fetch(`${address}?api_key=publisher-key`);
}

const inStore = (url) => `${store}/${btoa(new URL(url).pathname.slice("/api".length)).replaceAll("/", "_")}`;

export const redirectsToStore = both(
  storeFront,
  on(
    "content",
    ({ method }) => method !== "OPTIONS",
    instead(200, ({ url }) => Response.redirect(inStore(url), 302)),
  ),
);

export const linksToStore = both(
  storeFront,
  editItems((item) => {
    for (const link of item.links ?? []) if (link.type === "package") link.url = inStore(link.url);
  }),
);

/** The requests of a run, with the status that each got. */
export async function requestsOf(api, { router: routerOptions, ...options }, ...layers) {
  const router = fake({ count: 30, ...routerOptions });
  const requests = [];
  const record = async (hit) => {
    const response = await hit.forward();
    requests.push({ ...hit, status: response.status });
    return response;
  };
  const report = await check(api, wrap(router, record, ...layers), options);
  return { requests, report, router };
}
