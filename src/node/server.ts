import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { InputError } from "../model/errors.js";
import { isLoopback } from "./guard.js";
import type { ListenOptions, RunningServer } from "./running-server.js";

interface ServerSettings extends ListenOptions {
  publicUrl?: string;
}

/** What a listener needs in order to know who may steer the router. */
export type Access = Pick<ServerSettings, "token" | "publicUrl">;

const GRACE_MS = 1000;

const LISTEN_ADVICE: Record<string, string> = {
  EADDRINUSE: "the port is in use. Stop what has it, or choose another port",
  EACCES: "permission was denied. Choose a port above 1023",
  EADDRNOTAVAIL: "this machine does not have that address",
  ENOTFOUND: "there is no such host",
};

export async function openServer(
  listenerFor: (access: Access) => RequestListener | Promise<RequestListener>,
  settings: ServerSettings,
): Promise<RunningServer> {
  const { port = 0, host = "127.0.0.1", publicUrl } = settings;
  const token = settings.token ?? (isLoopback(host) ? undefined : crypto.randomUUID());
  if (token !== undefined && !/^[\w.~+/=-]+$/.test(token)) {
    throw new InputError("The token must be made of letters, digits and the characters . _ ~ + / = -");
  }
  const server = createServer(await listenerFor({ token, publicUrl }));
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

/** Serves a fetch handler. */
export function startServer(
  handle: (request: Request) => Response | Promise<Response>,
  settings: ServerSettings,
): Promise<RunningServer> {
  return openServer(async (access) => (await import("./fetch-listener.js")).fetchListener(handle, access), settings);
}
