import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { get } from "node:http";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

// Node reads these at every start, which would add the same time to both sides of a ratio and so flatter it.
delete process.env.NODE_EXTRA_CA_CERTS;

export const FEED = "/api/v3/routed?since=2000-01-01&api_key=repository-key";
export const WORK = join(tmpdir(), "fakerouter-bench");
const PEERS = ["@stoplight/prism-cli@5.14.2", "wiremock@3.13.2"];

export type Launcher = (port: string) => string[];

export const fake =
  (...flags: string[]): Launcher =>
  (port) => [process.execPath, "dist/cli.js", "serve", "--quiet", "--port", port, ...flags];

export const bare: Launcher = (port) => [process.execPath, "test/bench/bare-server.mjs", port, join(WORK, "page.json")];

export const prism: Launcher = (port) => [
  process.execPath,
  join(WORK, "node_modules/@stoplight/prism-cli/dist/index.js"),
  ...["mock", "--port", port, "--verboseLevel", "silent", join(WORK, "prism.json")],
];

export const wiremock: Launcher = (port) => {
  const folder = join(WORK, "node_modules/wiremock/build");
  const jar = readdirSync(folder).find((name) => name.endsWith(".jar"));
  const lean = ["--no-request-journal", "--disable-request-logging", "--disable-gzip", "--disable-response-templating"];
  return [
    "java",
    "-jar",
    join(folder, jar),
    "--bind-address",
    "127.0.0.1",
    "--port",
    port,
    "--root-dir",
    WORK,
    ...lean,
  ];
};

export function requireTools(...tools: string[]) {
  for (const tool of tools) {
    if (spawnSync(tool, ["--version"]).error) throw new Error(`The benchmark needs ${tool} on the PATH.`);
  }
}

/** Keeps the page that the other servers serve. */
export function savePage(page: string) {
  mkdirSync(WORK, { recursive: true });
  writeFileSync(join(WORK, "page.json"), page);
}

/** Installs Prism and WireMock outside the project, and gives each of them the page. */
export function preparePeers() {
  const page = readFileSync(join(WORK, "page.json"), "utf8");
  mkdirSync(join(WORK, "mappings"), { recursive: true });
  if (!existsSync(join(WORK, "node_modules/wiremock"))) {
    execFileSync("npm", ["install", "--prefix", WORK, "--ignore-scripts", "--loglevel=error", ...PEERS], {
      stdio: "inherit",
    });
  }
  const write = (name: string, json: object) => writeFileSync(join(WORK, name), JSON.stringify(json));
  const responses = { 200: { description: "A page", content: { "application/json": { example: JSON.parse(page) } } } };
  write("prism.json", {
    openapi: "3.1.0",
    info: { title: "Stub", version: "1" },
    paths: { "/api/v3/routed": { get: { responses } } },
  });
  write("mappings/feed.json", {
    request: { method: "GET", urlPath: "/api/v3/routed" },
    response: { status: 200, body: page, headers: { "Content-Type": "application/json" } },
  });
}

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as { port: number };
  await once(server.close(), "close");
  return `${port}`;
}

/** Reads a URL to its end with as little work as possible, and says whether that was a 200. */
export const succeeds = (url: string) =>
  new Promise<boolean>((resolve) => {
    get(url, (response) => response.resume().on("end", () => resolve(response.statusCode === 200))).on("error", () =>
      resolve(false),
    );
  });

const running = new Set<ReturnType<typeof spawn>>();
process.on("exit", () => {
  for (const child of running) child.kill();
});

/** Starts a server, and times it from the spawn to the end of its first feed page. */
export async function start(launcher: Launcher) {
  const port = await freePort();
  const [program, ...args] = launcher(port);
  const origin = `http://127.0.0.1:${port}`;
  const began = performance.now();
  const child = spawn(program, args, { stdio: ["ignore", "ignore", "inherit"] });
  running.add(child);
  while (!(await succeeds(origin + FEED))) {
    if (child.exitCode !== null || performance.now() - began > 60_000) throw new Error(`${args[0]} did not start.`);
    await sleep(2);
  }
  const megabytes = (field: string) =>
    Number(new RegExp(`${field}:\\s*(\\d+)`).exec(readFileSync(`/proc/${child.pid}/status`, "utf8"))?.[1]) / 1024;
  return {
    origin,
    startMs: performance.now() - began,
    resident: () => megabytes("VmRSS"),
    peak: () => megabytes("VmHWM"),
    async stop() {
      child.kill();
      await once(child, "exit");
      running.delete(child);
    },
  };
}

export async function withServer<T>(
  launcher: Launcher,
  use: (server: Awaited<ReturnType<typeof start>>) => T | Promise<T>,
) {
  const server = await start(launcher);
  try {
    return await use(server);
  } finally {
    await server.stop();
  }
}
