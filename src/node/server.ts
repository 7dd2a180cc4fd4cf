import { createServer } from "node:http";
import type { Socket } from "node:net";
import { setImmediate } from "node:timers";
import { isLoopback } from "../http/guard.js";
import { after } from "../http/real-time.js";
import { InputError } from "../model/errors.js";
import { bind } from "./bind.js";
import { createListener, type Served } from "./listener.js";
import type { ListenOptions, RunningServer } from "./running-server.js";

const GRACE_MS = 1000;
const SWEEP_MS = 10;
const QUIET_TURN_MS = 100;

/** Timers run before input is read, so after a busy spell a connection that seems idle may hold a request. */
function closeIfIdle(socket: Socket): void {
  const { bytesRead } = socket;
  const began = Date.now();
  setImmediate(() => {
    if (socket.bytesRead > bytesRead) return;
    if (Date.now() - began > QUIET_TURN_MS) closeIfIdle(socket);
    else socket.destroy();
  });
}

/** Puts a router's HTTP on a port. */
export async function serveHttp(
  router: Served,
  options: ListenOptions,
): Promise<Omit<RunningServer, keyof AsyncDisposable>> {
  const { port = 0, host = "127.0.0.1" } = options;
  const token = options.token ?? (isLoopback(host) ? undefined : crypto.randomUUID());
  if (token !== undefined && !/^[\w.~+/=-]+$/.test(token)) {
    throw new InputError("The token must be made of letters, digits and the characters . _ ~ + / = -");
  }
  const listener = createListener(router, token);
  const server = createServer(listener).on("checkContinue", listener).on("timeout", closeIfIdle);
  const address = await bind(server, { host, port });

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
  return { url: `http://${address.host}:${address.port}`, token, close };
}
