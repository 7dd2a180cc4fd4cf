import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { htmlReport } from "../../conformance/reporters/html.js";
import { always, apis, check, edit, editUrls, fake, idsWith, instead, on, origin, resultOf, wrap } from "./target.js";

/** The requests of a run, with the status that each got. */
async function requestsOf(api, options, ...layers) {
  const router = fake();
  const requests = [];
  const record = async (hit) => {
    const response = await hit.forward();
    requests.push({ ...hit, status: response.status });
    return response;
  };
  const report = await check(api, wrap(router, record, ...layers), options);
  return { requests, report, router };
}

const read = async (router, path) => (await router.fetch(origin + path)).json();

describe.each(apis)("on %s", (api) => {
  test("a run without flags posts only to validation, with nothing routable and no links, and downloads nothing", async () => {
    const { requests } = await requestsOf(api, { write: false });
    const posts = requests.filter(({ post }) => post);
    expect(posts.length).toBeGreaterThan(0);
    expect(posts.filter(({ path, text }) => !path.startsWith("/validate") || /Northwold|"links"/.test(text))).toEqual(
      [],
    );
    const content = requests.filter(({ endpoint }) => endpoint === "content");
    expect(content.length).toBeGreaterThan(0);
    expect(content.filter(({ as, status }) => as === "repository" || status === 200)).toEqual([]);
  });

  test("download adds downloads, but no deposit", async () => {
    const { requests } = await requestsOf(api, { write: false, download: true });
    expect(
      requests.some(({ endpoint, as, status }) => endpoint === "content" && as === "repository" && status === 200),
    ).toBe(true);
    expect(requests.filter(({ post, path }) => post && !path.startsWith("/validate"))).toEqual([]);
  });

  test("write makes few deposits, all marked as tests, and uses no control route", async () => {
    const { requests, router } = await requestsOf(api, {});
    const accepted = requests.filter(({ endpoint, status }) => ["deposit", "list"].includes(endpoint) && status < 300);
    expect(accepted.length).toBeLessThanOrEqual(7);
    expect(requests.filter(({ endpoint }) => !endpoint)).toEqual([]);
    const { notifications } = await read(
      router,
      `/api/${api}/routed/repository?since=2026-03-17T14:25:36Z&api_key=repository-key`,
    );
    expect(notifications.length).toBe({ v1: 3, v3: 3, v4: 4 }[api]);
    for (const { metadata } of notifications) {
      const { title, identifier } = metadata.article ?? metadata;
      expect(title).toMatch(/^TEST, please ignore/);
      expect(identifier[0].id).toMatch(/^10\.5555\/fakerouter-test\./);
    }
  });

  test("the number of requests does not depend on the length of the feed", async () => {
    const endless = on("feed", always, async (hit) => {
      const { page = 1 } = hit.query;
      const response = await hit.forward({ query: { page: Math.min(page, 1) || page } });
      return response.ok
        ? Response.json({ ...(await response.json()), page: Number(page), total: 50_000_000 })
        : response;
    });
    expect((await check(api, fake({ count: 100_000 }).fetch)).exchanges.length).toBeLessThan(300);
    expect((await requestsOf(api, {}, endless)).requests.length).toBeLessThan(300);
  });

  test("no request leaves the origin, whatever the links and redirects say", async () => {
    const away = (hit) => Response.redirect(`https://elsewhere.example${hit.url.pathname}${hit.url.search}`, 302);
    const foreignLinks = editUrls(() => "https://elsewhere.example/a.zip");
    for (const layer of [
      on("content", always, instead(200, away)),
      on("notification validate", always, away),
      foreignLinks,
    ]) {
      const { requests } = await requestsOf(api, {}, layer);
      expect(new Set(requests.map(({ url }) => url.origin))).toEqual(new Set([origin]));
    }
  });

  test("no key appears in a report, even if the server quotes it", async () => {
    const secrets = { publisher: "p+/=&SECRET1", "other-publisher": "p+/=&SECRET1-SECRET2", repository: 'r"SECRET3' };
    const router = fake({ count: 30 });
    const quoting = async (href, init) => {
      const url = new URL(href);
      const key = url.searchParams.get("api_key");
      const account = Object.keys(secrets).find((name) => secrets[name] === key);
      if (account) url.searchParams.set("api_key", `${account}-key`);
      const response = await router.fetch(url.href, init);
      if (response.status < 400) return response;
      const padding = "x".repeat(380 + (href.length % 20));
      return Response.json({ padding, href, key }, { status: 418, headers: { location: href } });
    };
    const options = {
      publisherKey: secrets.publisher,
      otherPublisherKey: secrets["other-publisher"],
      repositoryKey: secrets.repository,
    };
    const report = await check(api, quoting, options);
    expect(idsWith(report, "fail").length).toBeGreaterThan(5);
    // The base64 of a package can spell a few letters by chance.
    const shown = (JSON.stringify(report) + htmlReport(report)).replace(/echo \S+ \| base64/g, "");
    expect(shown).not.toMatch(/SECR|p\+\//);
    expect(JSON.stringify(report)).toContain("$FAKEROUTER_PUBLISHER_KEY");
  });

  test("JSON of any shape gets a verdict, not a crash", async () => {
    const scramble = (value, { every, junk }, counter = { n: 0 }) => {
      if (typeof value !== "object" || value === null) return;
      for (const key of Object.keys(value)) {
        if (++counter.n % every === 0) value[key] = structuredClone(junk);
        else scramble(value[key], { every, junk }, counter);
      }
    };
    const junk = fc.constantFrom(null, 0, -1, 1e300, "", "x", "9999-99-99", true, [], [null], [[]], {}, undefined);
    const names = fc.constantFrom("feed", "notification", "deposit list", "validate validateList config");
    await fc.assert(
      fc.asyncProperty(names, fc.record({ every: fc.integer({ min: 1, max: 40 }), junk }), async (names, damage) => {
        const layer = on(
          names,
          always,
          edit((body) => scramble(body, damage)),
        );
        expect((await check(api, wrap(fake({ count: 12 }), layer))).results.length).toBeGreaterThan(60);
      }),
      { seed: 1, numRuns: Number(process.env.FUZZ_RUNS ?? 25) },
    );
  });
});

describe("/config", () => {
  const parameters = async (router) => ({
    ...(await read(router, "/api/v4/config?api_key=repository-key")),
    last_updated: 0,
  });

  test.each(["v3", "v4"])("is as it was after every %s request, so a run can be killed at any point", async (api) => {
    const router = fake({ count: 0 });
    const before = await parameters(router);
    const states = [];
    const watch = on(
      "config",
      ({ post }) => post,
      async (hit) => {
        const response = await hit.forward();
        states.push(await parameters(router));
        return response;
      },
    );
    await check(api, wrap(router, watch));
    expect(states.length).toBeGreaterThan(2);
    for (const state of states) expect(state).toEqual(before);
  });

  test("is put back if the server loses part of it", async () => {
    const router = fake({ count: 0 });
    const before = await parameters(router);
    const lossy = on(
      "config",
      ({ type }) => type.startsWith("multipart"),
      (hit) => hit.forward({ json: { grants: [] } }),
    );
    const report = await check("v4", wrap(router, lossy));
    expect(resultOf(report, "config.takes-csv")).toMatchObject({
      status: "fail",
      expected: '`grants` to stay ["NG/1234/A"]',
    });
    expect(await parameters(router)).toEqual(before);
  });
});
