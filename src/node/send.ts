import { setImmediate } from "node:timers";
import type { Wire } from "../http/wire.js";
import type { Limits } from "../model/limits.js";
import type { SocketRequest } from "./socket-request.js";

/** Ends an answer that has been written, once the request has ended too. Node would close the socket on an upload. */
export async function finish(request: SocketRequest, limits: Limits, isCut = false): Promise<void> {
  const { outgoing } = request;
  outgoing.flushHeaders();
  const isRead = !request.hasUnreadBody || (await request.discardRest(limits));
  if (isRead && !isCut) outgoing.end();
  // A write calls back after those before it, and on a pipelined connection after the earlier answers.
  else outgoing.write("", () => outgoing.socket?.destroySoon());
}

export function send(request: SocketRequest, { status, headers, bytes, isCut }: Wire, limits: Limits): void {
  const { outgoing } = request;
  if (status === 0) {
    outgoing.destroy();
  } else if (isCut || request.hasUnreadBody) {
    outgoing.writeHead(status, headers).write(bytes ?? "");
    void finish(request, limits, isCut);
  } else {
    outgoing.writeHead(status, headers);
    // The requests of one turn are all worked out before any is written. A large write empties the processor's caches,
    // so working and writing in alternation is slower.
    setImmediate(() => outgoing.end(bytes));
  }
}
