import { createServer, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { getRequestListener } from "@hono/node-server";
import { isOpenPath } from "../http/app.js";
import { DroppedConnection, TruncatedResponse } from "../http/broken-connection.js";
import { toResponse } from "../http/to-response.js";
import { InputError } from "../model/errors.js";
import { guard, isLoopback } from "./guard.js";

export interface ListenOptions {
  /** A free one, unless given. */
  port?: number;
  /** Default 127.0.0.1. */
  host?: string;
  /** What the control routes and pages then need. One is made if `host` is not loopback. */
  token?: string;
}

export interface RunningServer extends AsyncDisposable {
  /** The origin, such as `http://127.0.0.1:4010`. */
  url: string;
  token?: string;
  /** Lets answers that are under way finish for a moment, then closes every connection. */
  close(): Promise<void>;
}

interface ServerSettings extends ListenOptions {
  publicUrl?: string;
  /** Lets the adapter replace the global Request and Response with faster ones. Not for a process that we share. */
  ownsProcess?: boolean;
}

type Handle = (request: Request) => Response | Promise<Response>;

const GRACE_MS = 1000;

const LISTEN_ADVICE: Record<string, string> = {
  EADDRINUSE: "the port is in use. Stop what has it, or choose another port",
  EACCES: "permission was denied. Choose a port above 1023",
  EADDRNOTAVAIL: "this machine does not have that address",
  ENOTFOUND: "there is no such host",
};

/** Tells the adapter that the socket has been dealt with. */
const handled = (): Response => new Response(null, { headers: { "x-hono-already-sent": "true" } }).clone();

function sendTruncated(response: Response, outgoing: ServerResponse): Response {
  if (!(response instanceof TruncatedResponse)) return response;
  outgoing.writeHead(response.status, Object.fromEntries(response.headers));
  outgoing.write(response.sent, () => outgoing.socket?.end());
  return handled();
}

export async function startServer(handle: Handle, settings: ServerSettings): Promise<RunningServer> {
  const { port = 0, host = "127.0.0.1", publicUrl, ownsProcess = false } = settings;
  const token = settings.token ?? (isLoopback(host) ? undefined : crypto.randomUUID());
  if (token !== undefined && !/^[\w.~+/=-]+$/.test(token)) {
    throw new InputError("The token must be made of letters, digits and the characters . _ ~ + / = -");
  }
  const hosts = publicUrl ? [new URL(publicUrl).hostname] : [];
  const listener = getRequestListener(
    (request, bindings) => {
      const outgoing = bindings.outgoing as ServerResponse;
      // The adapter has already resolved any dot segments in this URL.
      const { url } = request;
      const path = url.slice(url.indexOf("/", "https://".length));
      const refusal = isOpenPath(path) ? undefined : guard(request, { hosts, token });
      if (refusal) return toResponse(refusal);
      if (path.startsWith("/docs/"))
        return import("../dashboard/docs-files.js").then(({ docsFile }) => toResponse(docsFile(request, publicUrl)));
      const response = handle(request);
      if (!(response instanceof Promise)) return response;
      return response.then(
        (ready) => sendTruncated(ready, outgoing),
        (error) => {
          if (!(error instanceof DroppedConnection)) throw error;
          outgoing.destroy();
          return handled();
        },
      );
    },
    { hostname: "localhost", overrideGlobalObjects: ownsProcess },
  );

  const server = createServer(listener);
  const name = host.includes(":") ? `[${host}]` : host;
  await new Promise<void>((resolve, reject) => {
    server.once("error", ({ code = "", message }: NodeJS.ErrnoException) => {
      reject(new InputError(`Cannot listen on ${name}:${port}: ${LISTEN_ADVICE[code] ?? message}.`));
    });
    server.listen(port, host, resolve);
  });

  let closing: Promise<void> | undefined;
  const close = (): Promise<void> =>
    (closing ??= new Promise((resolve) => {
      const sweep = setInterval(() => server.closeIdleConnections(), 10);
      const deadline = setTimeout(() => server.closeAllConnections(), GRACE_MS);
      server.close(() => {
        clearInterval(sweep);
        clearTimeout(deadline);
        resolve();
      });
    }));
  const reachable = host === "0.0.0.0" || host === "::" ? "127.0.0.1" : name;
  return {
    url: `http://${reachable}:${(server.address() as AddressInfo).port}`,
    token,
    close,
    [Symbol.asyncDispose]: close,
  };
}
