import { createServer } from "node:http";
import { expect, onTestFinished, test, vi } from "vitest";
import { proxyFromEnvironment } from "../../conformance/http/proxy.js";
import { runConformance } from "../../conformance/index.js";
import { fake } from "./target.js";

const proxy = "http://proxy.example:3128";

test.each([
  ["https://router.example", { HTTPS_PROXY: proxy }, true],
  ["https://router.example", { https_proxy: "proxy.example:3128", HTTPS_PROXY: "http://other.example" }, true],
  ["https://router.example", { HTTP_PROXY: proxy }, false],
  ["http://router.example", { http_proxy: "", ALL_PROXY: proxy }, true],
  ...["localhost", "a.localhost", "127.0.0.1", "127.8.9.1", "[::1]", "[::ffff:127.0.0.1]"].map((host) => [
    `http://${host}:4010`,
    { HTTP_PROXY: proxy },
    false,
  ]),
  ["http://127.0.0.1.example", { HTTP_PROXY: proxy }, true],
  ...["*", "router.example", ".example", "*.example", "a.example, ROUTER.example:443"].map((NO_PROXY) => [
    "https://router.example",
    { HTTPS_PROXY: proxy, NO_PROXY },
    false,
  ]),
  ...["outer.example", "router.example:80", "10.0.0.0/8", "0.0.0.0/0", ","].map((no_proxy) => [
    "https://router.example",
    { HTTPS_PROXY: proxy, no_proxy },
    true,
  ]),
  ["http://192.0.2.130", { HTTP_PROXY: proxy, NO_PROXY: "192.0.2.128/25" }, false],
  ["http://192.0.2.127", { HTTP_PROXY: proxy, NO_PROXY: "192.0.2.128/25" }, true],
  ["http://[2001:db8::1]", { HTTP_PROXY: proxy, NO_PROXY: "2001:db8::1" }, false],
])("%s with %j goes through the proxy: %s", (url, env, expected) => {
  expect(proxyFromEnvironment(new URL(url), env)?.origin).toBe(expected ? proxy : undefined);
});

/** A proxy that answers from a fake of its own, and so passes nothing on. It refuses every tunnel. */
async function startProxy() {
  const router = fake({ count: 3 });
  const seen = [];
  const server = createServer(async ({ url, headers }, response) => {
    seen.push({ url, login: headers["proxy-authorization"] });
    const answer = url.includes("abc")
      ? new Response(`Hello, ${atob(headers["proxy-authorization"]?.slice(6) ?? "")}`)
      : await router.fetch(url);
    response.writeHead(answer.status, Object.fromEntries(answer.headers)).end(await answer.text());
  }).on("connect", ({ url }, socket) => {
    seen.push({ url });
    socket.end("HTTP/1.1 407 Proxy Authentication Required\r\n\r\n");
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => {
    vi.unstubAllEnvs();
    server.close().closeAllConnections();
  });
  return { host: `127.0.0.1:${server.address().port}`, seen };
}

const only = ["parameters.page-is-a-number"];

test("the option sends every request through the proxy, whose password stays secret", async () => {
  const { host, seen } = await startProxy();
  vi.stubEnv("no_proxy", "*");
  const report = await runConformance({
    baseUrl: `http://${host}/api/v3`,
    proxy: `http://ada:pass%40phrase@${host}`,
    only,
  });
  expect(seen[0]).toEqual({
    url: expect.stringMatching(/^http:.*\/routed/),
    login: `Basic ${btoa("ada:pass@phrase")}`,
  });
  expect(report.results[0].actual).toContain("Hello, $FAKEROUTER_PROXY");
  expect(report.results[0].exchanges[0].curl).toContain('--proxy "$FAKEROUTER_PROXY"');
  expect(JSON.stringify(report)).not.toContain("phrase");
});

test("without it the variables apply, and a refusal names the proxy", async () => {
  const { host, seen } = await startProxy();
  for (const name of ["http_proxy", "https_proxy"]) vi.stubEnv(name, host);
  vi.stubEnv("no_proxy", "other.example");
  expect((await runConformance({ baseUrl: "http://router.example/api/v3", only: ["feed.is-public"] })).ok).toBe(true);
  await expect(runConformance({ baseUrl: "https://router.example/api/v3" })).rejects.toThrow(
    new RegExp(`^Cannot reach .*407.*through the proxy http://${host}`),
  );
  expect(seen.at(-1)).toEqual({ url: "router.example:443" });
});
