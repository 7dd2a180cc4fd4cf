import type { IncomingMessage, RequestListener, ServerResponse } from "node:http";
import type { Reply } from "../apis/reply.js";
import { exchange } from "../http/exchange.js";
import type { Runtime } from "../http/runtime.js";
import { CORS, reportBug, toWire } from "../http/wire.js";
import type { Access } from "./server.js";

/** The usual spellings. Whether any other Host is valid is for the adapter to say. */
const PLAIN_HOST = /^(127\.0\.0\.1|[a-z]+)(:([1-5]?\d{1,4}|6[0-4]\d{3}))?$/i;

async function appListener(runtime: Runtime, access: Access): Promise<RequestListener> {
  const [{ createApp }, { createControl }, { fetchListener }] = await Promise.all([
    import("../http/app.js"),
    import("../http/control/control.js"),
    import("./fetch-listener.js"),
  ]);
  return fetchListener(createApp(runtime, createControl(runtime)).fetch, access);
}

function send(reply: Reply, outgoing: ServerResponse): void {
  const { headers, bytes } = toWire(reply, CORS);
  outgoing.writeHead(reply.status, headers).end(bytes);
}

async function read(runtime: Runtime, url: string, incoming: IncomingMessage, outgoing: ServerResponse): Promise<void> {
  const headers = { get: (name: string): string | null => incoming.headers[name]?.toString() ?? null };
  try {
    const reply = exchange(runtime, { method: "GET", url, headers, body: null });
    send(reply instanceof Promise ? await reply : reply, outgoing);
  } catch (error) {
    send(reportBug(error as Error), outgoing);
  }
}

/**
 * The listener of `serve`. A plain GET of an API goes straight to `exchange`, and all else through the app, which is
 * loaded when first needed. Node's Request and Response, and the adapter for them, are a third of the time to start.
 */
export function fastListener(runtime: Runtime, access: Access): RequestListener {
  let app: Promise<RequestListener> | undefined;
  return async (incoming, outgoing) => {
    const { method, url: path = "", headers } = incoming;
    const url = `http://${headers.host}${path}`;
    const isPlainRead = method === "GET" && path.startsWith("/api/") && PLAIN_HOST.test(headers.host ?? "");
    if (isPlainRead && runtime.faults.isEmpty) return read(runtime, url, incoming, outgoing);
    app ??= appListener(runtime, access);
    (await app)(incoming, outgoing);
  };
}
