import { request } from "node:http";
import { connect } from "node:net";
import { expect, onTestFinished, vi } from "vitest";
import { createRouter } from "../../src/index.js";
import { listen } from "../../src/node.js";
import { serve } from "../support/command.js";
import { NOW } from "../support/router.js";
import { expectToFitSpec } from "../support/spec.js";

/** Calls the control API, and holds the response against its spec. */
export function controlAt(origin, send = fetch) {
  return async (method, path, body?) => {
    const response = await send(`${origin}/_fake${path}`, { method, body: body && JSON.stringify(body) });
    await expectToFitSpec("control", method, path, response);
    return { status: response.status, json: response.status === 204 ? undefined : await response.json() };
  };
}

/** A router on a port in this process, which must log nothing, until the test ends. */
export async function listening(options = {}, listenOptions = {}) {
  const logs = ["error", "warn", "info", "log"].map((level) => vi.spyOn(console, level));
  const router = createRouter({ count: 3, now: NOW, routing: "instant", ...options });
  const server = await listen(router, listenOptions);
  onTestFinished(async () => {
    await server.close();
    const logged = logs.flatMap((log) => log.mock.calls);
    vi.restoreAllMocks();
    expect(logged).toEqual([]);
  });
  return { router, origin: server.url, token: server.token, control: controlAt(server.url) };
}

/** The same from the command, which must write nothing to standard error. */
export async function serving(...flags) {
  const { origin, output, child, closed } = await serve("--count", "3", "--now", NOW, "--routing", "instant", ...flags);
  onTestFinished(async () => {
    child.kill();
    await closed;
    expect(output.stderr).toBe("");
  });
  return { origin, child, closed, control: controlAt(origin) };
}

/** Sends the path and the Host as they are written, which `fetch` does not. */
export function sendAsWritten(origin, path, { method = "GET", headers = {} } = {}) {
  return new Promise((resolve, reject) => {
    request(origin, { path, method, headers, agent: false }, async (response) => {
      const text = Buffer.concat(await response.toArray()).toString();
      resolve({ status: response.statusCode, headers: response.headers, text });
    })
      .on("error", reject)
      .end();
  });
}

/** Starts a deposit of `length` bytes, and sends only `sent` of them. `answer` is all that has come back. */
export function beginUpload(origin, length, sent) {
  const { hostname, port } = new URL(origin);
  const socket = connect(Number(port), hostname).on("error", () => {});
  const upload = { socket, answer: "" };
  socket.on("data", (data) => (upload.answer += data));
  socket.write(
    "POST /api/v3/notification?api_key=publisher-key HTTP/1.1\r\nHost: localhost\r\n" +
      `Content-Type: application/json\r\nContent-Length: ${length}\r\n\r\n${"{}".padEnd(sent)}`,
  );
  onTestFinished(() => void socket.destroy());
  return upload;
}

/** Writes text to a new connection, and gives all that comes back before the server closes it. */
export async function rawExchange(origin, text) {
  const { hostname, port } = new URL(origin);
  const socket = connect(Number(port), hostname);
  socket.write(text);
  return Buffer.concat(await socket.toArray()).toString();
}
