import { once } from "node:events";
import { Server } from "node:http";
import { connect } from "node:net";
import { expect, onTestFinished, test, vi } from "vitest";
import { listening } from "../http/servers.js";

const head = (key, more) =>
  `POST /api/v3/notification?api_key=${key} HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\n${more}\r\n\r\n`;
const WHOLE_ANSWER = /content-length: 0\r\n.*\r\n\r\n$|\}$/s;
const READY = "GET /_fake/ready HTTP/1.1\r\nHost: localhost\r\n\r\n";

/** A client that reads nothing until it is asked to. */
function client(origin) {
  const socket = connect(Number(new URL(origin).port), "127.0.0.1").on("error", () => {});
  onTestFinished(() => void socket.destroy());
  const chunks = socket[Symbol.asyncIterator]();
  return {
    write: (data) =>
      new Promise((resolve, reject) => socket.write(data, (error) => (error ? reject(error) : resolve()))),
    async readUntil(pattern) {
      let text = "";
      for (let next = { value: "" }; !next.done; next = await chunks.next()) {
        text += next.value;
        if (pattern?.test(text)) break;
      }
      return text;
    },
  };
}

const REFUSALS = [
  [401, "wrong", {}],
  [413, "publisher-key", { limits: { json_bytes: 1000 } }],
  [413, "publisher-key", { limits: { memory_bytes: 1000 } }],
  [503, "publisher-key", {}],
];

async function refusing(status, config) {
  const { origin, router } = await listening({ count: 0, config });
  if (status === 503) router.addFault({ status, times: 1 });
  return { origin, router };
}

// More than the buffers of both sockets hold, and than the journal reads.
const UPLOAD = Buffer.alloc(24 * 2 ** 20, " ");

test.each(REFUSALS)("a %i reaches a client that sends everything before it reads", async (status, key, config) => {
  for (const connection of ["close", "keep-alive"]) {
    const { origin, router } = await refusing(status, config);
    if (connection === "close") vi.spyOn(router, "fetch");
    const { write, readUntil } = client(origin);
    await write(head(key, `Connection: ${connection}\r\nContent-Length: ${UPLOAD.length}`));
    await write(UPLOAD);
    expect(await readUntil(WHOLE_ANSWER)).toMatch(`HTTP/1.1 ${status}`);
    if (connection === "keep-alive") await write(READY);
    expect(await readUntil(/\r\n\r\n/)).toMatch(connection === "close" ? /^$/ : "HTTP/1.1 200");
  }
});

test.each(REFUSALS)("a client that asks first gets the %i instead of 100 Continue", async (status, key, config) => {
  const { write, readUntil } = client((await refusing(status, config)).origin);
  await write(head(key, "Expect: 100-continue\r\nContent-Length: 5000"));
  expect(await readUntil(WHOLE_ANSWER)).toMatch(new RegExp(`^HTTP/1.1 ${status}.*connection: close`, "is"));
});

test("a client that asks first is told to continue if its body is wanted", async () => {
  const { write, readUntil } = client((await listening({ count: 0 })).origin);
  await write(head("publisher-key", "Expect: 100-continue\r\nContent-Length: 2"));
  expect(await readUntil(/\r\n\r\n/)).toBe("HTTP/1.1 100 Continue\r\n\r\n");
  await write("{}");
  expect(await readUntil(WHOLE_ANSWER)).toMatch("HTTP/1.1 201");
});

test("an upload without end is cut off once 1,024 MB have been discarded", async () => {
  const { write } = client((await listening({ count: 0 })).origin);
  await write(head("wrong", `Content-Length: ${2 ** 40}`));
  let megabytes = 0;
  const flood = async () => {
    for (; megabytes < 2000; megabytes += 24) await write(UPLOAD);
  };
  await expect(flood()).rejects.toThrow(/EPIPE|ECONNRESET/);
  expect(megabytes).toBeGreaterThanOrEqual(1000);
});

test("the keep-alive timer spares a request that came while the server was busy, and closes an idle connection", async () => {
  const listen = vi.spyOn(Server.prototype, "listen");
  const { origin } = await listening({ count: 0 });
  const [server] = listen.mock.contexts;
  const accepted = once(server, "connection");
  const { write, readUntil } = client(origin);
  await write(READY);
  await readUntil(/\r\n\r\n/);
  const [socket] = await accepted;
  await new Promise((resolve) =>
    setImmediate(() => {
      socket.setTimeout(1);
      resolve(write(READY));
      // Holds the thread until the timer is due.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
    }),
  );
  expect(await readUntil(/\r\n\r\n/)).toMatch("HTTP/1.1 200");
  socket.setTimeout(1);
  expect(await readUntil()).toBe("");
});
