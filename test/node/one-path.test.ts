import { expect, onTestFinished, test, vi } from "vitest";
import { createRouter, samplePackage } from "../../src/index.js";
import { listen } from "../../src/node.js";
import { listening, rawExchange, sendAsWritten, serving } from "../http/servers.js";
import { NOW } from "../support/router.js";

const FEED = "/api/v3/routed?since=2020-01-01";
const newRouter = () => createRouter({ count: 3, now: NOW, routing: "instant" });

async function listeningTo(router) {
  const server = await listen(router);
  onTestFinished(() => server.close());
  return server.url;
}

const ODD_TARGETS = [
  FEED,
  "/api",
  "/api/",
  "/api/v3/../v4/routed?since=2020-01-01",
  "/api/v3/%2e%2e/v1/routed?since=2020-01-01",
  "/api/../_fake/health",
  "/_fake/../api/v3/routed?since=2020-01-01",
  "/api\\v3\\routed?since=2020-01-01",
  "/%61pi/v3/routed?since=2020-01-01",
  "//api/v3/routed?since=2020-01-01",
  "/api/v3//routed?since=2020-01-01",
  "/api/v3/routed/?since=2020-01-01",
  "/api/v3/routed/%?since=2020-01-01",
  "/api/v3/routed?since=2020-01-01#&pageSize=1",
  "/api/v3/routed?since=%ff",
  "/api/v3/routed?since=%C3%A9",
  "/_publisher/none",
];

test("serve, listen, a wrapped fetch and fetch itself give one answer to each odd URL and Host", async () => {
  const router = newRouter();
  const origins = [
    (await serving()).origin,
    (await listening()).origin,
    await listeningTo({ fetch: (request) => router.fetch(request) }),
  ];
  const cases = [
    ...ODD_TARGETS.map((target) => ["localhost", target]),
    ...["LOCALHOST:80", "fake_router:4010", "[::1]:65535", "127.1", "router.example."].map((host) => [host, FEED]),
  ];
  for (const [host, target] of cases) {
    for (const method of ["GET", "HEAD", "POST"]) {
      const response = await router.fetch(`http://${host}${target}`, { method });
      const expected = [response.status, response.headers.get("content-length"), await response.text()];
      for (const origin of origins) {
        const { status, headers, text } = await sendAsWritten(origin, target, { method, headers: { host } });
        expect([status, headers["content-length"], text], `${method} ${host} ${target}`).toEqual(expected);
      }
    }
  }
});

test("a Host or target that makes no URL gets 400, whatever the method and the faults", async () => {
  const { origin, router } = await listening();
  router.addFault({ status: 503 });
  const heads = [
    ...["a b", "a/b", "user@localhost", "localhost:65536", "localhost?", "[::g]", "1.2.3.4.5", ""].map(
      (host) => `${FEED} HTTP/1.1\r\nHost: ${host}`,
    ),
    ...["*", `ftp://localhost${FEED}`, `http://user@localhost${FEED}`].map((one) => `${one} HTTP/1.1\r\nHost: a`),
  ];
  for (const head of heads) {
    for (const method of ["GET", "OPTIONS"]) {
      expect(await rawExchange(origin, `${method} ${head}\r\nConnection: close\r\n\r\n`), head).toMatch(/^\S+ 400/);
    }
  }
  expect(router.requests()).toEqual([]);
});

test("a whole URL as the target names the origin, and HTTP/1.0 needs no Host", async () => {
  const { origin } = await listening();
  expect((await sendAsWritten(origin, `http://router.example${FEED}`)).text).toContain("http://router.example/api/v3/");
  expect((await sendAsWritten(origin, "http://router.example/_fake/health")).status).toBe(403);
  expect(await rawExchange(origin, `GET ${FEED} HTTP/1.0\r\n\r\n`)).toContain(origin.replace("127.0.0.1", "localhost"));
});

test("listen calls a fetch that has been put in place of the router's, even later", async () => {
  const { origin, router } = await listening();
  const spy = vi.spyOn(router, "fetch");
  const { body } = samplePackage("v3");
  const deposit = await fetch(`${origin}/api/v3/notification?api_key=publisher-key`, { method: "POST", body });
  expect([deposit.status, spy.mock.calls.length]).toEqual([201, 1]);

  router.addFault({ drop: true, times: 1 });
  await expect(fetch(origin + FEED)).rejects.toThrow("fetch failed");
  router.addFault({ truncate: true, times: 1 });
  await expect((await fetch(origin + FEED)).text()).rejects.toThrow("terminated");
});

test("any object with fetch is guarded, may stream, and learns that its client has gone", async () => {
  let signal: AbortSignal;
  const origin = await listeningTo({
    publicUrl: "https://router.example",
    async fetch(request) {
      if (request.url.endsWith("/throws")) throw new Error("no luck");
      signal = request.signal;
      const body = new ReadableStream({ start: (controller) => controller.enqueue(Buffer.from("first")) });
      const headers = ["a=1", "b=2"].map((cookie) => ["set-cookie", cookie]);
      return new Response(request.url.endsWith("/stream") ? body : "whole", { headers });
    },
  });
  const statusFor = async (host) => (await sendAsWritten(origin, "/", { headers: { host } })).status;
  expect([await statusFor("router.example"), await statusFor("elsewhere.example")]).toEqual([200, 403]);
  expect(await sendAsWritten(origin, "/throws")).toMatchObject({ status: 500, text: expect.stringMatching("no luck") });

  const response = await fetch(`${origin}/stream`);
  expect(response.headers.getSetCookie()).toEqual(["a=1", "b=2"]);
  const reader = response.body.getReader();
  expect([`${Buffer.from((await reader.read()).value)}`, signal.aborted]).toEqual(["first", false]);
  await reader.cancel();
  await vi.waitFor(() => expect(signal.aborted).toBe(true), { timeout: 20_000 });
});

test("the probe needs no token and no known Host, shows nothing, and meets no fault", async () => {
  for (const token of [undefined, "a-token"]) {
    const { origin, router } = await listening({}, { token });
    router.addFault({ status: 503 });
    for (const method of ["GET", "HEAD"]) {
      const answer = await sendAsWritten(origin, "/_fake/ready", { method, headers: { host: "pod.example" } });
      expect([answer.status, answer.text]).toEqual([200, ""]);
    }
    expect(router.requests()).toEqual([]);
  }
});
