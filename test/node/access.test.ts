import { expect, test } from "vitest";
import { listening, sendAsWritten, serving } from "../http/servers.js";

const FEED = "/api/v3/routed?since=2020-01-01";
const ELSEWHERE = "https://elsewhere.example";
const TOKEN = "a-token-for-this-test";
const starts = Object.entries({ listen: listening, serve: serving });

/** Ways to write /_fake/accounts, many of which begin like a path that is open to all. */
const SPELLINGS = [
  "/_fake/accounts",
  "/./_fake/accounts",
  "//_fake/accounts",
  "/%5Ffake/accounts",
  "/_FAKE/accounts",
  "/%61pi/../_fake/accounts",
  ...["/api", "/api/v3/..", "/_publisher"].flatMap((open) =>
    ["/../", "/%2e%2e/", "/.%2E/", "/..\\", "\\..\\", "/..%2f", "//../../", "/..;/"].map(
      (up) => `${open}${up}_fake/accounts`,
    ),
  ),
  "/_fake/accounts?/api/",
  "/_fake/accounts#/api/",
];

async function expectClosed(origin, headers, status) {
  for (const path of ["/", "/docs", "/_fake/health", "/_fake/accounts"]) {
    expect((await sendAsWritten(origin, path, { headers })).status, path).toBe(status);
  }
  for (const path of SPELLINGS) {
    const read = await sendAsWritten(origin, path, { headers });
    const written = await sendAsWritten(origin, path.replace("accounts", "reset"), { headers, method: "POST" });
    expect([400, 404, status], path).toEqual(expect.arrayContaining([read.status, written.status]));
    expect(read.text, path).not.toContain("publisher-key");
  }
  expect((await sendAsWritten(origin, FEED, { headers })).status).toBe(200);
}

test.each(starts)("%s keeps control routes and pages from other origins and hosts", async (_, start) => {
  const { origin } = await start();
  const { port } = new URL(origin);
  await expectClosed(origin, { origin: ELSEWHERE }, 403);
  await expectClosed(origin, { host: `elsewhere.example:${port}` }, 403);
  const statusWith = async (headers, path = "/_fake/accounts") =>
    (await sendAsWritten(origin, path, { headers })).status;
  for (const headers of [
    { origin: "null" },
    { origin: "http://127.0.0.1:1" },
    { "sec-fetch-site": "cross-site", "sec-fetch-dest": "script" },
    { "sec-fetch-site": "same-site", "sec-fetch-dest": "iframe" },
    { host: "127.0.0.1.elsewhere.example" },
    { host: "elsewhere.example", origin: "http://elsewhere.example" },
  ]) {
    expect(await statusWith(headers), JSON.stringify(headers)).toBe(403);
  }
  expect([400, 403]).toContain(await statusWith({ host: "elsewhere.example/api/.." }));
  for (const headers of [{}, { origin }, { host: `localhost:${port}` }, { host: `[::1]:${port}` }, { host: "[::1]" }]) {
    expect(await statusWith(headers), JSON.stringify(headers)).toBe(200);
  }
  expect(await statusWith({ "sec-fetch-site": "cross-site", "sec-fetch-dest": "document" }, "/")).toBe(200);
});

test.each([
  ["listen", (publicUrl) => listening({ publicUrl })],
  ["serve", (publicUrl) => serving("--public-url", publicUrl)],
])("%s expects the host of the public URL", async (_, start) => {
  const { origin } = await start("https://router.example/fake");
  const headers = { host: "router.example", origin: "https://router.example" };
  expect((await sendAsWritten(origin, "/_fake/health", { headers })).status).toBe(200);
});

test.each([
  ["listen", () => listening({}, { host: "0.0.0.0" })],
  ["serve", async () => ({ ...(await serving("--host", "0.0.0.0", "--token", TOKEN)), token: TOKEN })],
])("beyond loopback, %s wants the token for control routes and pages", async (_, start) => {
  const { origin, token } = await start();
  await expectClosed(origin, {}, 401);
  const health = async (headers, query = "") =>
    (await sendAsWritten(origin, `/_fake/health${query}`, { headers })).status;
  expect(await health({ authorization: `Bearer ${token}x` })).toBe(401);
  expect(await health({}, "?token=")).toBe(401);
  expect(await health({ authorization: `Bearer ${token}`, host: "router.example" })).toBe(200);
  expect(await health({}, `?token=${token}`)).toBe(200);

  const entry = await sendAsWritten(origin, `/?token=${token}`);
  expect([entry.status, entry.headers["set-cookie"][0]]).toEqual([303, expect.stringContaining("HttpOnly")]);
  const [cookie] = entry.headers["set-cookie"][0].split(";");
  expect(await health({ cookie: `other=1; ${cookie}` })).toBe(200);
  expect(await health({ cookie, origin: ELSEWHERE })).toBe(403);
});

test("any origin may use the APIs, and read their refusals and faults", async () => {
  const { origin, router } = await listening();
  const headers = { origin: ELSEWHERE };
  const asking = {
    ...headers,
    "access-control-request-method": "POST",
    "access-control-request-headers": "content-type",
  };
  for (const api of ["v1", "v3", "v4"]) {
    expect(
      await sendAsWritten(origin, `/api/${api}/notification`, { method: "OPTIONS", headers: asking }),
    ).toMatchObject({
      status: 204,
      headers: {
        "access-control-allow-origin": "*",
        "access-control-allow-methods": expect.stringContaining("POST"),
        "access-control-allow-headers": "content-type",
      },
    });
  }
  router.addFault({ status: 503, times: 1 });
  for (const [path, status] of [
    [FEED, 503],
    [FEED, 200],
    ["/api/v3/config", 401],
    ["/api/v9/none", 404],
  ]) {
    expect(await sendAsWritten(origin, path, { headers })).toMatchObject({
      status,
      headers: { "access-control-allow-origin": "*", "access-control-expose-headers": "*" },
    });
  }
  const preflight = await sendAsWritten(origin, "/_fake/reset", { method: "OPTIONS", headers: asking });
  expect([preflight.status, preflight.headers["access-control-allow-origin"]]).toEqual([403, undefined]);
});
