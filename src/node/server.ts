import { createServer } from "node:http";
import type { AddressInfo, Socket } from "node:net";
import { isLoopback } from "../http/guard.js";
import { after } from "../http/real-time.js";
import { InputError } from "../model/errors.js";
import { createListener, type Served } from "./listener.js";
import type { ListenOptions, RunningServer } from "./running-server.js";

const GRACE_MS = 1000;
const SWEEP_MS = 10;
const QUIET_TURN_MS = 100;

const LISTEN_ADVICE: Record<string, string> = {
  EADDRINUSE: "the port is in use. Stop what has it, or choose another port",
  EACCES: "permission was denied. Choose a port above 1023",
  EADDRNOTAVAIL: "this machine does not have that address",
  ENOTFOUND: "there is no such host",
};

/** Timers run before input is read, so after a busy spell a connection that seems idle may hold a request. */
function closeIfIdle(socket: Socket): void {
  const { bytesRead } = socket;
  const began = Date.now();
  after(SWEEP_MS, () => {
    if (socket.bytesRead > bytesRead) return;
    if (Date.now() - began > QUIET_TURN_MS) closeIfIdle(socket);
    else socket.destroy();
  });
}

/** Puts a router's HTTP on a port. */
export async function serveHttp(router: Served, options: ListenOptions): Promise<RunningServer> {
  const { port = 0, host = "127.0.0.1" } = options;
  const token = options.token ?? (isLoopback(host) ? undefined : crypto.randomUUID());
  if (token !== undefined && !/^[\w.~+/=-]+$/.test(token)) {
    throw new InputError("The token must be made of letters, digits and the characters . _ ~ + / = -");
  }
  const listener = createListener(router, token);
  const server = createServer(listener).on("checkContinue", listener).on("timeout", closeIfIdle);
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
      let cancel: () => void;
      const sweep = (waited: number): void => {
        if (waited < GRACE_MS) server.closeIdleConnections();
        else server.closeAllConnections();
        cancel = after(SWEEP_MS, () => sweep(waited + SWEEP_MS));
      };
      sweep(0);
      server.close(() => {
        cancel();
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

/** @deprecated Use `listen`. */
export const openServer = (
  make: (access: unknown) => Served,
  options: ListenOptions & Pick<Served, "publicUrl">,
): Promise<RunningServer> => serveHttp(make(undefined), options);

/** @deprecated Use `listen`. */
export function startServer(
  fetch: Served["fetch"],
  { publicUrl, ...options }: ListenOptions & Pick<Served, "publicUrl">,
): Promise<RunningServer> {
  return serveHttp({ fetch, publicUrl }, options);
}
