import { execFileSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { curlFor } from "../../conformance/http/repeat.js";
import { redactor } from "../../conformance/http/secrets.js";
import { Transport } from "../../conformance/http/transport.js";
import { settle } from "../../conformance/options.js";
import { htmlReport } from "../../conformance/reporters/html.js";
import { terminalReport } from "../../conformance/reporters/terminal.js";
import { always, check, fake, idsWith, keys, on, origin, resultOf, wrap } from "./target.js";

const store = "https://store.example";
const header = ["X-Gate: Bearer open/sesame+1", "Cookie: theme=dark; session=biscuit-crumbs"];
const file = `${origin}/api/v3/notification/1/content`;

/** The requests that one call makes, when the first answers are redirects to `locations`. */
async function hops(locations, options = {}, call = {}) {
  const sent = [];
  const fetch = (url, { headers, method }) => {
    const location = locations[sent.push({ url, method, gate: headers["x-gate"], cookie: headers.cookie }) - 1];
    return new Response(null, location ? { status: 302, headers: { location } } : {});
  };
  const settings = settle({ baseUrl: `${origin}/api/v3`, ...keys, header, allowOrigin: [store], fetch, ...options });
  const answer = await new Transport(settings).send({ operation: "getContent", url: file, as: "repository", ...call });
  return { sent, status: answer.status };
}

describe("a redirect", () => {
  test("on the target keeps the key and the headers", async () => {
    expect((await hops(["/files/1?api_key=somebody"])).sent[1]).toEqual({
      url: `${origin}/files/1?api_key=repository-key`,
      method: "GET",
      gate: "Bearer open/sesame+1",
      cookie: "theme=dark; session=biscuit-crumbs",
    });
  });

  test.each([
    "api_key=repository-key",
    "token=PUBLISHER%2Dkey",
    "next=%2Fa%3Fgate%3Dopen%252Fsesame%252B1",
    "sid=biscuit-crumbs",
  ])("to an allowed origin loses them, and %s, but keeps its signature", async (copied) => {
    const { sent } = await hops([`${store}/1.zip?sig=a%20b+c&${copied}&api_key=stores-own`], {}, { method: "HEAD" });
    expect(sent[1]).toEqual({ url: `${store}/1.zip?sig=a%20b+c&api_key=stores-own`, method: "HEAD" });
  });

  test("from there back to the target does not get them again", async () => {
    const { sent } = await hops([`${store}/1.zip`, `${origin}/api/v3/config`]);
    expect(sent[2]).toEqual({ url: `${origin}/api/v3/config`, method: "GET" });
  });

  test("with a secret in its path is not followed", async () => {
    await expect(hops([`${store}/repository-key/1.zip`])).rejects.toThrow(/path .* holds a key/);
  });

  test.each([
    "http://store.example/1",
    "https://store.example:8443/1",
    "https://store.example.elsewhere.example/1",
    "https://store.example@elsewhere.example/1",
    "//elsewhere.example/1",
    `blob:${store}/1`,
    "http://[",
  ])("to %s is the answer", async (location) => {
    expect(await hops([location])).toMatchObject({ status: 302, sent: [{}] });
  });
});

test("a link to an allowed origin gets no secret, and one elsewhere is a skip that names the flag", async () => {
  const { sent } = await hops([], {}, { url: `${store}/1.zip?api_key=repository-key` });
  expect(sent).toEqual([{ url: `${store}/1.zip`, method: "GET" }]);
  await expect(hops([], { allowOrigin: [] }, { url: `${store}/1.zip` })).rejects.toMatchObject({
    lifts: [`--allow-origin ${store}`],
  });
});

test("corrupt packages on a storage host are found once it is allowed, and until then the report says how", async () => {
  const handOver = on("content", always, async (hit) => {
    const response = await hit.forward();
    return response.ok ? Response.redirect(`${store}/1.zip${hit.url.search}`, 302) : response;
  });
  const router = wrap(fake({ count: 5 }), handOver);
  const corrupt = () => new Response("PK\x03\x04 and no more", { headers: { "content-type": "application/zip" } });
  const run = (options) =>
    check("v3", (url, init) => (url.startsWith(store) ? corrupt() : router(url, init)), {
      only: ["package.opens"],
      ...options,
    });
  const unseen = await run({});
  expect(resultOf(unseen, "package.opens").note).toContain(`--allow-origin ${store}`);
  expect(terminalReport(unseen)).toContain(`--allow-origin ${store} would add 1 rule.`);
  expect(idsWith(await run({ allowOrigin: [`${store}/`] }), "fail")).toEqual(["package.opens"]);
});

test("a header reaches a gateway with every caller, and no report, however the server quotes it", async () => {
  const router = fake({ count: 5 });
  const login = `Authorization: Basic ${btoa("ada:pass<phrase>")}`;
  const quoting = async (url, init) => {
    const { "x-gate": gate, cookie, authorization } = init.headers;
    expect([gate, authorization]).toEqual(["Bearer open/sesame+1", login.slice("Authorization: ".length)]);
    const response = await router.fetch(url, init);
    const quoted = [gate.slice(7), encodeURIComponent(gate), "open\\/sesame\\u002b1", cookie, "pass&lt;phrase&#x3E;"];
    const headers = { location: `/?${quoted[1]}`, "content-type": `application/zip; ${authorization}` };
    return response.status < 400
      ? response
      : new Response(quoted.join(" "), { status: 418, ...(url.length % 2 && { headers }) });
  };
  const report = await check("v3", quoting, { header: [...header, login], only: ["parameters", "validate"] });
  expect(JSON.stringify(report) + htmlReport(report)).not.toMatch(/sesame|biscuit|phrase&|YWRh/i);
  expect(resultOf(report, "parameters.page-is-a-number").exchanges[0].curl).toContain(
    `-H 'X-Gate: '"$FAKEROUTER_HEADER_X_GATE"`,
  );
});

test("a header's short value is hidden only where it is a word", async () => {
  const fetch = wrap(fake({ count: 0 }), ({ query }) =>
    query.page === "abc" ? new Response("tenant age is not a page", { status: 500 }) : undefined,
  );
  const report = await check("v3", fetch, { header: ["X-Tenant: age"], only: ["parameters.page-is-a-number"] });
  expect(report.results[0].actual).toContain("tenant $FAKEROUTER_HEADER_X_TENANT is not a page");
});

test("a secret that is also one of our words spoils neither a flag's name nor a pin", async () => {
  const router = fake({ count: 5, quirks: { "since-optional": true } });
  const options = { header: ["X-Page: status"], otherPublisherKey: undefined, write: false, baseline: "deepgreen" };
  const only = ["parameters.since-is-required", "content.is-closed-to-other-publishers"];
  const report = await check("v1", router.fetch, { ...options, only });
  expect(report.counts).toMatchObject({ known: 1, fail: 0, warn: 0 });
  expect(terminalReport(report)).toContain("--other-publisher-key would add");
});

describe("readOnly", () => {
  test.each(["v1", "v3", "v4"])("sends only GET and HEAD on %s", async (api) => {
    const methods = new Set();
    const router = fake({ count: 5 });
    const fetch = (url, init) => methods.add(init.method) && router.fetch(url, init);
    const report = await check(api, fetch, { write: false, download: true, readOnly: true });
    expect([...methods].filter((method) => method !== "HEAD")).toEqual(["GET"]);
    expect(idsWith(report, "fail", "warn")).toEqual([]);
    expect(resultOf(report, "validate.accepts-metadata").note).toContain("--read-only");
  });

  test("holds whatever a rule asks for", async () => {
    const call = { operation: "validate", payload: { type: "application/json", content: "{}" } };
    await expect(hops([], { readOnly: true, fetch: () => expect.unreachable() }, call)).rejects.toThrow("--read-only");
  });
});

test.each([
  [`${file}?a='$(exit)'`, "repositoryStub", `${file}?a='$(exit)'&api_key=repo`],
  [file, "repositoryRecased", `${file}?api_key=REPOSITORY-KEY`],
  [`${store}/$FAKEROUTER_REPOSITORY_KEY`, "repository", `${store}/$FAKEROUTER_REPOSITORY_KEY`],
])("in a plain shell, the repeat line for %s as %s asks for just what the suite did", (url, as, asked) => {
  const settings = settle({ baseUrl: `${origin}/api/v3`, ...keys });
  const line = curlFor({ operation: "getContent", url, as }, settings, redactor(settings));
  const env = { FAKEROUTER_REPOSITORY_KEY: keys.repositoryKey };
  expect(execFileSync("/bin/sh", ["-c", `curl() { printf %s "$2"; }; ${line}`], { env, encoding: "utf8" })).toBe(asked);
});
