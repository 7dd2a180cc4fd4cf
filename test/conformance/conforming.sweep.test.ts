import { describe, expect, test, vi } from "vitest";
import { sampleNotification } from "../../src/samples/index.js";
import { lightRules } from "./defects/catch.js";
import {
  always,
  answer,
  apis,
  articleOf,
  both,
  check,
  edit,
  editItems,
  editUrls,
  fake,
  from,
  idsWith,
  instead,
  keys,
  noKeys,
  on,
  origin,
  otherThan,
  redirectsToStore,
  resend,
  resultOf,
  servesRanges,
  store,
  withHeader,
  wrap,
} from "./target.js";

vi.setConfig({ testTimeout: 600_000 });

const post = (router, path, body) =>
  router.fetch(origin + path, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify(body),
  });

const needsAFullerFeed = /^skip .*(in the same second|was empty before|over a week old)/;

describe.each(apis)("the fake's %s", (api) => {
  test.each([
    ["by default", { routing: "1s", now: undefined }],
    ["with proxied links", { proxyLinks: true }],
    ["with a long feed", { count: 20_000 }],
    ["at midnight", { now: "2026-06-01T00:00:00Z", seed: 7 }],
  ])("passes every rule %s", async (_, options) => {
    const report = await check(api, fake(options).fetch, { waitMs: 10_000 });
    expect(otherThan(report, "pass")).toEqual([]);
    expect(report.results.length).toBeGreaterThanOrEqual(60);
    expect(report).toMatchObject({ ok: true, verdict: "passed" });
  });

  test("with an empty feed, and again after that run, skips only what needs an older or longer one", async () => {
    const router = fake({ count: 0 });
    for (const report of [await check(api, router.fetch), await check(api, router.fetch)])
      expect(otherThan(report, "pass").filter((line) => !needsAFullerFeed.test(line))).toEqual([]);
  });

  const flags = [...Object.keys(keys), "download", "write"];
  test.each([0, 40])("gets no failure with any one option or all but one, with %i notifications", async (count) => {
    const all = { ...keys, download: true, write: true };
    const alone = flags.map((flag) => ({ ...noKeys, [flag]: all[flag] }));
    const without = flags.map((flag) => ({ ...all, [flag]: undefined }));
    for (const options of [noKeys, ...alone, ...without]) {
      const report = await check(api, fake({ count }).fetch, options);
      expect(otherThan(report, "pass", "skip"), JSON.stringify(options)).toEqual([]);
      const unexplained = otherThan(report, "pass").filter(
        (line) => !/--\w/.test(line) && !needsAFullerFeed.test(line),
      );
      expect(unexplained, JSON.stringify(options)).toEqual([]);
    }
  });

  test("gets no failure for a repository that the default affiliation does not match", async () => {
    const report = await check(api, fake().fetch, {
      repositoryId: "other-repository",
      repositoryKey: "other-repository-key",
    });
    expect(otherThan(report, "pass", "skip")).toEqual([]);
    expect(resultOf(report, "routing.lists-in-repository-feed").note).toContain("--affiliation");
  });

  test("skips what follows routing, naming the flags, if nothing shows that a deposit should be routed", async () => {
    const elsewhere = { repositoryId: "other-repository", repositoryKey: "other-repository-key" };
    const report = await check(api, fake({ routing: "manual", count: 0 }).fetch, { ...elsewhere, waitMs: 100 });
    expect(otherThan(report, "pass", "skip")).toEqual([]);
    expect(resultOf(report, "returned.title")).toMatchObject({
      status: "skip",
      note: expect.stringMatching(/--affiliation.*--issn.*--wait/),
    });
    expect(resultOf(report, "unrouted.is-hidden-from-the-public").status).toBe("pass");
    expect(report.verdict).toBe("incomplete");
  });

  test("fails once if it never routes what the repository is seen to match", async () => {
    const report = await check(api, fake({ routing: "manual" }).fetch, { waitMs: 100 });
    expect(idsWith(report, "fail", "warn")).toEqual(["routing.meets-the-deadline"]);
    expect(resultOf(report, "returned.title").note).toContain("routing.meets-the-deadline");
  });

  test("passes while its feed grows with every request", async () => {
    const router = fake({ count: 60 });
    const grow = async () =>
      void (await post(router, `/api/${api}/notification?api_key=publisher-key`, sampleNotification(api)));
    expect(otherThan(await check(api, wrap(router, on("feed", always, grow))), "pass")).toEqual([]);
  });

  test("passes while its clock runs on by days", async () => {
    const router = fake({ count: 290 });
    const tick = async () => void (await post(router, "/_fake/clock", { advance: "30m" }));
    expect(otherThan(await check(api, wrap(router, on("feed", always, tick))), "pass")).toEqual([]);
  });
});

const reversed = (value) => {
  if (Array.isArray(value)) return value.map(reversed);
  if (typeof value !== "object" || value === null) return value;
  return Object.fromEntries(
    Object.entries(value)
      .reverse()
      .map(([key, member]) => [key, reversed(member)]),
  );
};

const addFields = (value) => {
  if (typeof value !== "object" || value === null) return;
  Object.values(value).forEach(addFields);
  if (!Array.isArray(value)) Object.assign(value, { x_trace: crypto.randomUUID(), x_none: null, x_empty: [] });
};

const everyJson = (change) => async (hit) => {
  const response = await hit.forward();
  if (hit.method === "HEAD" || !response.headers.get("content-type")?.includes("json")) return response;
  const headers = new Headers(response.headers);
  headers.delete("content-length");
  return new Response(JSON.stringify(change(await response.json()), null, 1), { status: response.status, headers });
};

const notV1 = ({ api }) => api !== "v1";

const latitude = {
  "adds fields everywhere": everyJson((body) => {
    addFields(body);
    return body;
  }),
  "adds fields that only sound like targets": editItems((item) =>
    Object.assign(item, { data_repositories: ["Archive"], target_audience: ["all"], tip: "For your repository" }),
  ),
  "reorders keys": everyJson(reversed),
  "names a charset": on(
    "feed notification",
    always,
    instead(200, withHeader("content-type", "Application/JSON; charset=UTF-8")),
  ),
  "gives a repository's deposit 401": on("deposit list", from("repository"), answer(401)),
  "refuses a wrong key where none is needed": on("feed notification", from("stranger"), answer(401)),
  "gives 202 when a whole list fails": on(
    "list",
    ({ text, as }) => as === "publisher" && text === '[{"id":1},{"id":2}]',
    answer(202, { successful: 0, total: 2, created_ids: [], success_ids: [], fail_ids: [1, 2], last_error: "No." }),
  ),
  "serves proxied content itself": on(
    "content",
    always,
    instead(302, () => new Response("An article")),
  ),
  "calls it subtitle": editItems((item) =>
    Object.assign(articleOf(item), {
      subtitle: articleOf(item).subtitle ?? articleOf(item).sub_title,
      sub_title: undefined,
    }),
  ),
  "names its SimpleZip otherwise": both(
    on(
      "content",
      ({ path }) => path.endsWith("/files.zip"),
      resend(({ id }) => ({ path: `/notification/${id}/content/SimpleZip` })),
    ),
    editUrls((url) => url.replace(/SimpleZip(.zip)?$/, "files.zip")),
  ),
  "gives location as a path": on(
    "deposit",
    always,
    edit((body) => Object.assign(body, { location: new URL(body.location).pathname })),
  ),
  "links to itself by https": editUrls((url) => url.replace("http://router", "https://router")),
  "cuts pageSize down to the maximum": on(
    "feed",
    (hit) => notV1(hit) && hit.query.pageSize > 100,
    resend({ query: { pageSize: 100 } }),
  ),
  "accepts a broken zip": on(
    "deposit",
    ({ text }) => text.includes("not a zip"),
    resend(({ api }) => ({ json: sampleNotification(api, { affiliation: "Nowhere" }) })),
  ),
  "serves ranges": servesRanges(),
  "refuses ranges": on("content", ({ headers }) => headers.range, instead(200, answer(416))),
  "has no HEAD or OPTIONS": ({ method }) =>
    /HEAD|OPTIONS/.test(method) ? new Response(null, { status: 405 }) : undefined,
  "answers every OPTIONS": ({ method }) => (method === "OPTIONS" ? new Response("GET,HEAD") : undefined),
  "gives a page for a path that it does not know": (hit) =>
    !hit.endpoint || /[A-Z]{5}|%6|%7|;|\/\/|\/$/.test(hit.path)
      ? new Response("<html>", { headers: { "content-type": "text/html" } })
      : undefined,
  "redirects a final slash away": ({ path, url }) =>
    path.endsWith("/") ? Response.redirect(url.href.replace(/\/(\?|$)/, "$1"), 308) : undefined,
  "composes accents": everyJson((body) => JSON.parse(JSON.stringify(body).normalize())),
  "gives an unrouted notification an empty 404": on(
    "notification",
    ({ api }) => api === "v3",
    instead(404, answer(404)),
  ),
};

const tolerated = {
  "quotes its counts": [
    on(
      "feed",
      always,
      edit((body) =>
        Object.assign(body, { page: `${body.page}`, pageSize: `${body.pageSize}`, total: `${body.total}` }),
      ),
    ),
    () => ["envelope.counts-are-numbers"],
  ],
  "links to itself by another origin": [
    editUrls((url) => url.replace(`${origin}/api`, "https://public.example:8443/api")),
    () => ["links.name-the-router"],
  ],
};

describe.each(apis)("a %s server that", (api) => {
  test.each(Object.entries(latitude))("%s passes", async (name, layer) => {
    // The costly rules are run on the APIs in turn.
    const only = api === apis[Object.keys(latitude).indexOf(name) % apis.length] ? undefined : lightRules;
    expect(otherThan(await check(api, wrap(fake({ count: 60, proxyLinks: true }), layer), { only }), "pass")).toEqual(
      [],
    );
  });

  test.each(Object.entries(tolerated))("%s only gets a warning", async (_, [layer, warnings]) => {
    const report = await check(api, wrap(fake({ count: 120 }), layer));
    expect(idsWith(report, "fail", "warn", "skip")).toEqual(warnings(api));
    expect(report.ok).toBe(true);
  });
});

test.each(apis)("a %s router with a file store, once that is allowed, passes every rule", async (api) => {
  const report = await check(api, wrap(fake({ count: 60 }), redirectsToStore), { allowOrigin: [store] });
  expect(otherThan(report, "pass")).toEqual([]);
});
