import type { AddressInfo, Server } from "node:net";
import { InputError } from "../model/errors.js";

const LISTEN_ADVICE: Record<string, string> = {
  EADDRINUSE: "the port is in use. Stop what has it, or choose another port",
  EACCES: "permission was denied. Choose a port above 1023",
  EADDRNOTAVAIL: "this machine does not have that address",
  ENOTFOUND: "there is no such host",
};

/** Starts listening, and gives the host and port as a client would write them. */
export async function bind(
  server: Server,
  { host, port }: { host: string; port: number },
): Promise<{ host: string; port: number }> {
  const name = host.includes(":") ? `[${host}]` : host;
  await new Promise<void>((resolve, reject) => {
    server.once("error", ({ code = "", message }: NodeJS.ErrnoException) => {
      reject(new InputError(`Cannot listen on ${name}:${port}: ${LISTEN_ADVICE[code] ?? message}.`));
    });
    server.listen(port, host, resolve);
  });
  return {
    host: host === "0.0.0.0" || host === "::" ? "127.0.0.1" : name,
    port: (server.address() as AddressInfo).port,
  };
}
