import { createServer } from "node:http";
import { describe, expect, test } from "vitest";
import { CannotCheckError, runConformance } from "../../conformance/index.js";
import {
  always,
  answer,
  apis,
  check,
  fake,
  instead,
  keys,
  noKeys,
  on,
  origin,
  otherThan,
  resend,
  resultOf,
  wrap,
} from "./target.js";

describe("limits", () => {
  const never = () => new Promise(() => {});
  const endlessBody = () =>
    new Response(new ReadableStream({ pull: (controller) => controller.enqueue(new Uint8Array(65_536)) }));

  test("an endpoint that hangs fails one rule, and is soon left alone", async () => {
    let asked = 0;
    const hang = on("validate", () => ++asked, never);
    const report = await check("v3", wrap(fake({ count: 5 }), hang), {
      timeoutMs: 1000,
      write: false,
      only: ["validate"],
    });
    expect(resultOf(report, "validate.accepts-metadata")).toMatchObject({
      status: "fail",
      actual: expect.stringContaining("--timeout"),
    });
    expect(asked).toBe(2);
  });

  test("side doors that were never tried, because earlier tries got no answer, get no verdict", async () => {
    const firewall = ({ path }) => (path.includes("//") ? Promise.reject(new Error("Dropped")) : undefined);
    const leak = on("config", ({ headers }) => headers["x-forwarded-for"], resend({ as: "repository" }));
    const report = await check("v4", wrap(fake({ count: 0 }), firewall, leak), { only: ["access.config-*"] });
    const untried = { status: "skip", note: expect.stringContaining("no answer") };
    expect(report.results).toMatchObject([untried, untried]);
  });

  test("nor does a view that strangers were never asked for", async () => {
    const firewall = ({ path }) => (path.includes("//") ? Promise.reject(new Error("Dropped")) : undefined);
    const id = "provider.is-hidden-from-the-public";
    const report = await check("v4", wrap(fake(), firewall), { only: ["access.*", id] });
    expect(resultOf(report, id)).toMatchObject({ status: "skip", note: expect.stringContaining("no answer") });
  });

  test.concurrent("a request that gets 429 is repeated, no sooner than Retry-After says", async () => {
    let notBefore = 0;
    const early = [];
    const limit = ({ state, post }) => {
      if (performance.now() < notBefore) early.push(state.count);
      state.count = (state.count ?? 0) + 1;
      if (state.count === 3) notBefore = performance.now() + 1000;
      if (state.count === 3 || (post && state.count % 2))
        return new Response(null, { status: 429, headers: { "retry-after": state.count === 3 ? "1" : "0" } });
    };
    const report = await check("v1", wrap(fake({ count: 5 }), limit), { only: ["parameters", "validate", "deposit"] });
    expect(otherThan(report, "pass")).toEqual([]);
    expect(early).toEqual([]);
  });

  test("a body without end is cut off at the cap", async () => {
    const report = await check("v3", wrap(fake({ count: 5 }), on("notification", always, instead(200, endlessBody))), {
      maxResponseBytes: 2e5,
      write: false,
      only: ["notification.is-served"],
    });
    expect(resultOf(report, "notification.is-served")).toMatchObject({
      status: "fail",
      actual: expect.stringContaining("--max-response"),
    });
  });

  test("a package over the cap is no fault", async () => {
    const huge = async () => new Response(endlessBody().body, { headers: { "content-type": "application/zip" } });
    const report = await check("v3", wrap(fake({ count: 5 }), on("content", always, instead(200, huge))), {
      maxResponseBytes: 2e5,
      write: false,
      download: true,
      only: ["content", "package"],
    });
    expect(otherThan(report, "pass", "skip")).toEqual([]);
    expect(resultOf(report, "package.opens").note).toContain("--max-response");
  });

  test.each(["0", "86400"])("endless 429s with Retry-After: %s end the run", async (wait) => {
    const busy = () => new Response(null, { status: 429, headers: { "retry-after": wait } });
    await expect(check("v3", busy)).rejects.toThrow(/429.*--rate/);
  });

  test("rate spaces the requests out", async () => {
    const times = [];
    await check(
      "v3",
      wrap(fake({ count: 5 }), () => void times.push(performance.now())),
      { rate: 100, only: ["parameters"] },
    );
    expect(times.length).toBeGreaterThan(10);
    expect(times.at(-1) - times[0]).toBeGreaterThanOrEqual((times.length - 2) * 10);
  });
});

describe("a target that cannot be checked", () => {
  const serve = (handler) =>
    new Promise((resolve) => {
      const server = createServer(handler).listen(0, "127.0.0.1", () => resolve(server));
    });

  test("a closed port and a failed TLS handshake are each one message", async () => {
    const server = await serve((_, response) => response.end());
    const address = `127.0.0.1:${server.address().port}/api/v3`;
    await expect(runConformance({ baseUrl: `https://${address}` })).rejects.toThrow(/^Cannot reach .*TLS failed/);
    await new Promise((resolve) => server.close(resolve));
    await expect(runConformance({ baseUrl: `http://${address}` })).rejects.toThrow(/^Cannot reach .*ECONNREFUSED/);
  });

  test.each([
    ["a site that serves one page for every path", () => new Response("<html>"), /base path/],
    ["a gateway with nothing behind it", answer(502), /seems to be down/],
    ["a gateway that wants a login", answer(401), /gateway/],
    [
      "a redirect",
      (url) => Response.redirect(url.replace("http:", "https:"), 301),
      /redirects to https:\/\/router.example\/api\/v3\./,
    ],
  ])("%s", async (_, fetch, message) => {
    await expect(check("v3", fetch)).rejects.toThrow(message);
  });

  test.each(apis)("a wrong base path for %s", async (api) => {
    for (const path of ["", "/api", `/wrong/${api}`]) {
      for (const options of [keys, noKeys]) {
        await expect(check(api, fake().fetch, { ...options, api, baseUrl: origin + path })).rejects.toThrow(
          /Found no .* base path/,
        );
      }
    }
  });

  test("a server that goes down part-way, without the key that the error quotes", async () => {
    const dying = ({ state, url }) => {
      state.count = (state.count ?? 0) + 1;
      if (state.count > 20) throw new Error(`request to ${url} failed`);
    };
    const error = await check("v4", wrap(fake(), dying)).catch((error) => error);
    expect(error).toBeInstanceOf(CannotCheckError);
    expect(error.message).toMatch(/went down during the run.*api_key=\$FAKEROUTER_REPOSITORY_KEY/);
  });

  test.each([
    [{ baseUrl: "router.example/api/v3" }, /http or https/],
    [{ baseUrl: `${origin}/api/v3?api_key=hunter2` }, /^The base URL must have no query[^2]*$/],
    [{ baseUrl: `${origin}/api` }, /--api/],
    [{ baseUrl: `${origin}/api/v2` }, /no rules for the API "v2"/],
    [{ rate: 0 }, /rate must be/],
    [{ issn: "11111119" }, /not an ISSN/],
    [{ otherPublisherKey: keys.publisherKey }, /keys are the same/],
    [{ only: ["pagng"] }, /No rule matches "pagng"/],
    [{ only: ["since-id"] }, /leave no rule for v3/],
    [{ require: ["pagng"] }, /--require "pagng" matches no rule/],
    [{ require: ["paging"], skip: ["paging"] }, /--require "paging" matches no rule of this run/],
    [{ require: "paging" }, /require must be a list/],
    [{ readonly: true }, /no option readonly. Write readOnly/],
    [{ allowOrigins: [] }, /Write allowOrigin/],
    [{ readOnly: true }, /--read-only forbids/],
    ...["store.example", "https://store.example/files", "https://*.example", "ftp://store.example"].map((one) => [
      { allowOrigin: [one] },
      /--allow-origin takes one origin/,
    ]),
    ...["hunter2", "X Token: hunter2", "X-Token:", "X-Token: hunter2\r\nHost: a"].map((one) => [
      { header: [one] },
      /^--header number 1 must be[^2]*$/,
    ]),
    [{ header: ["Content-Type: text/plain"] }, /cannot set Content-Type/],
    [{ proxy: "socks5://ada:hunter2@proxy.example", fetch: undefined }, /^--proxy must be an http(?!.*hunter)/],
    [{ proxy: "http://proxy.example" }, /no effect on a fetch of your own/],
    [{ baseline: "jisc" }, /deepgreen or pubrouter/],
  ])("the options %j are refused before any request", async (options, message) => {
    await expect(check("v3", () => expect.unreachable(), options)).rejects.toThrow(message);
  });
});
