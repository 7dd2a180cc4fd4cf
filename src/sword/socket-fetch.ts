import type { IncomingMessage } from "node:http";
import type { Fetch } from "./send.js";

const WITHOUT_BODY = [204, 205, 304];

function toResponse(message: IncomingMessage): Response {
  const { Readable, pipeline } = process.getBuiltinModule("node:stream");
  const { statusCode: status = 0 } = message;
  const headers = Object.entries(message.headers).map(([name, value]): [string, string] => [name, `${value}`]);
  if (WITHOUT_BODY.includes(status)) {
    message.destroy();
    return new Response(null, { status, headers });
  }
  const body = /^(gzip|deflate)$/i.test(message.headers["content-encoding"] ?? "")
    ? pipeline(message, process.getBuiltinModule("node:zlib").createUnzip(), () => {})
    : message;
  return new Response(Readable.toWeb(body) as ReadableStream, { status, headers });
}

/**
 * Sends exactly the headers that it is given, which the built-in `fetch` does not: that adds its own, and refuses the
 * real sender's empty retries. Node's modules are not imported, so that bundles for browsers need no stand-ins.
 */
export const socketFetch: Fetch = (url, init) => {
  if (!globalThis.process?.getBuiltinModule) return fetch(url, init);
  const { request } = process.getBuiltinModule(new URL(url).protocol === "https:" ? "node:https" : "node:http");
  const headers = init.headers as Record<string, string>;
  return new Promise<IncomingMessage>((resolve, reject) => {
    const outgoing = request(url, { method: init.method, headers, signal: init.signal ?? undefined, agent: false });
    outgoing.on("error", reject).on("response", (message) => resolve(message.on("close", () => outgoing.destroy())));
    // Ending the request would send a last chunk, which the real sender does not.
    if (headers["Transfer-Encoding"]) outgoing.flushHeaders();
    else outgoing.end(init.body);
  }).then(toResponse);
};
