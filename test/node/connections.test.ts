import { expect, test, vi } from "vitest";
import { createRouter } from "../../src/index.js";
import { listen } from "../../src/node.js";
import { beginUpload, listening, serving } from "../http/servers.js";
import { fakerouter } from "../support/command.js";

const eventually = (check) => vi.waitFor(check, { timeout: 20_000, interval: 20 });
const post = (origin, path, body, init = {}) =>
  fetch(`${origin}/api/v3/${path}?api_key=publisher-key`, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body,
    ...init,
  });
const validateOfSize = async (origin, size) => (await (await post(origin, "validate", "{}".padEnd(size))).json()).error;

test.each(Object.entries({ listen: listening, serve: serving }))(
  "a client that hangs up on %s mid-upload leaves no deposit, though what it sent was whole JSON",
  async (_, start) => {
    const { origin, control } = await start();
    const before = (await control("GET", "/health")).json;
    const { socket } = beginUpload(origin, 200_000, 100_000);
    socket.end();
    await eventually(async () => expect((await control("GET", "/requests")).json.total).toBe(1));
    expect((await control("GET", "/requests")).json.items[0].error).toContain("closed before the whole body");
    expect((await control("GET", "/health")).json).toEqual(before);
    expect((await post(origin, "notification", "{}")).status).toBe(201);
  },
);

test("an upload counts against memory_bytes until its client goes", async () => {
  const { origin } = await listening({ config: { limits: { memory_bytes: 100_000 } } });
  const { socket } = beginUpload(origin, 90_000, 60_000);
  await eventually(async () => expect(await validateOfSize(origin, 40_001)).toContain("memory_bytes"));
  socket.resetAndDestroy();
  await eventually(async () => expect(await validateOfSize(origin, 100_000)).toBeUndefined());
});

test("a stalled upload is refused, its memory is given back and its connection is closed", async () => {
  const { origin } = await listening({ config: { limits: { upload_idle_seconds: 1, memory_bytes: 100_000 } } });
  const upload = beginUpload(origin, 90_000, 60_000);
  await eventually(() => expect(upload.answer).toMatch(/^HTTP\/1.1 413.*the limit upload_idle_seconds is 1\./s));
  expect(await validateOfSize(origin, 100_000)).toBeUndefined();
  await eventually(() => expect(upload.socket.closed).toBe(true));
});

test("a body that is declared too large is refused before it is sent", async () => {
  const upload = beginUpload((await listening()).origin, 2 ** 40, 2);
  await eventually(() => expect(upload.answer).toMatch(/^HTTP\/1.1 413.*json_bytes/s));
});

test("a chunked upload is held to the same limit, and the server goes on", async () => {
  const { origin } = await listening({ config: { limits: { json_bytes: 300_000 } } });
  const chunked = (size) => post(origin, "notification", new Blob(["{}".padEnd(size)]).stream(), { duplex: "half" });
  for (const size of [300_001, 3_000_000]) {
    const refused = await chunked(size);
    expect([refused.status, await refused.text()]).toEqual([413, expect.stringContaining("json_bytes is 300000")]);
    expect((await chunked(300_000)).status).toBe(201);
  }
});

test.each(["SIGINT", "SIGTERM"])(
  "%s ends serve cleanly, with an upload and a delayed answer under way",
  async (signal) => {
    const { origin, control, child, closed } = await serving();
    await control("POST", "/faults", { operation: "validate", delay: "10m" });
    beginUpload(origin, 1000, 10);
    const delayed = post(origin, "validate", "{}").catch(({ message }) => message);
    await eventually(async () => expect((await control("GET", "/faults")).json.items[0].hits).toBe(1));
    child.kill(signal);
    expect(await closed).toEqual([0, null]);
    expect(await delayed).toBe("fetch failed");
  },
);

test("a taken port is one clear line", async () => {
  const port = Number(new URL((await listening()).origin).port);
  const line = `Cannot listen on 127.0.0.1:${port}: the port is in use. Stop what has it, or choose another port.`;
  expect(await fakerouter("serve", "--port", `${port}`)).toEqual({
    code: 2,
    stdout: "",
    stderr: `fakerouter: ${line}\n`,
  });
  await expect(listen(createRouter(), { port })).rejects.toThrow(line);
});
