import { execFile } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll, onTestFinished } from "vitest";
import { createRouter } from "../../src/index.js";
import { listen } from "../../src/node.js";

export const folder = mkdtempSync(join(tmpdir(), "fakerouter-check-"));
afterAll(() => rmSync(folder, { recursive: true }));

export const secrets = {
  FAKEROUTER_PUBLISHER_KEY: "publisher-key",
  FAKEROUTER_OTHER_PUBLISHER_KEY: "other-publisher-key",
  FAKEROUTER_REPOSITORY_KEY: "repository-key",
  FAKEROUTER_REPOSITORY_ID: "repository",
};

export function run(program, args, env = {}) {
  return new Promise((done) => {
    execFile(program, args, { cwd: folder, env: { PATH: process.env.PATH, ...env } }, (error, stdout, stderr) =>
      done({ code: error?.code ?? 0, stdout, stderr }),
    );
  });
}

export const check = (args, env?) => run(process.execPath, [resolve("dist/cli.js"), "check", ...args], env);
export const read = (name) => readFileSync(join(folder, name), "utf8");

export async function serve(options = {}) {
  const server = await listen(createRouter({ routing: "instant", count: 40, ...options }), { port: 0 });
  onTestFinished(() => server.close());
  return `${server.url}/api`;
}
