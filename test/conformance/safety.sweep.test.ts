import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { htmlReport } from "../../conformance/reporters/html.js";
import { lightRules } from "./defects/catch.js";
import { always, apis, check, edit, editUrls, fake, idsWith, instead, on, origin, requestsOf, wrap } from "./target.js";

vi.setConfig({ testTimeout: 600_000 });

describe.each(apis)("on %s", (api) => {
  test("the number of requests does not depend on the length of the feed", async () => {
    const endless = on("feed", always, async (hit) => {
      const { page = 1 } = hit.query;
      const response = await hit.forward({ query: { page: Math.min(page, 1) || page } });
      return response.ok
        ? Response.json({ ...(await response.json()), page: Number(page), total: 50_000_000 })
        : response;
    });
    expect((await check(api, fake({ count: 100_000 }).fetch)).exchanges.length).toBeLessThan(1800);
    expect((await requestsOf(api, {}, endless)).requests.length).toBeLessThan(1800);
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
        // The costly rules are run on a third of the damages.
        const only = damage.every % 3 === 0 ? undefined : lightRules;
        expect((await check(api, wrap(fake({ count: 12 }), layer), { only })).results.length).toBeGreaterThan(60);
      }),
      { seed: 1, numRuns: Number(process.env.FUZZ_RUNS ?? 25) },
    );
  });
});
