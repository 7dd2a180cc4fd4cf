import { errorReply } from "../apis/reply.js";
import { DroppedConnection } from "../http/broken-connection.js";
import { toWire } from "../http/wire.js";
import type { Limits } from "../model/limits.js";
import { finish, send } from "./send.js";
import type { SocketRequest } from "./socket-request.js";

function toRequest(request: SocketRequest): Request {
  const { url, method, body, outgoing } = request;
  const headers = new Headers();
  request.headers.forEach((value, name) => {
    headers.append(name, value);
  });
  const gone = new AbortController();
  outgoing.once("close", () => outgoing.writableEnded || gone.abort());
  return new Request(url, { method, headers, body, signal: gone.signal, duplex: "half" } as RequestInit);
}

async function pipe(request: SocketRequest, response: Response, limits: Limits): Promise<void> {
  const { outgoing } = request;
  const { status, statusText, headers, body } = response;
  const fields = [...headers].flat();
  // Without a length, the client could not tell that an early answer is whole until its upload had ended.
  const needsLength = body && request.hasUnreadBody && !headers.has("content-length");
  const whole = needsLength ? new Uint8Array(await response.arrayBuffer()) : undefined;
  if (whole && !headers.has("transfer-encoding")) fields.push("content-length", `${whole.length}`);
  outgoing.writeHead(status, statusText || undefined, fields);
  let isCut = false;
  try {
    for await (const chunk of whole ? [whole] : ((body ?? []) as Iterable<Uint8Array>)) {
      if (outgoing.destroyed) return;
      await new Promise((written) => outgoing.write(chunk, written));
    }
  } catch {
    isCut = true;
  }
  await finish(request, limits, isCut);
}

/** Serves a request from a `fetch` function that is not a router's own, such as one that wraps it. */
export async function throughFetch(
  request: SocketRequest,
  router: { fetch(request: Request): Response | Promise<Response> },
  limits: Limits,
): Promise<void> {
  try {
    await pipe(request, await router.fetch(toRequest(request)), limits);
  } catch (error) {
    if (error instanceof DroppedConnection || request.outgoing.headersSent) request.outgoing.destroy();
    else send(request, toWire(errorReply(500, `The fetch function that was given to listen failed: ${error}`)), limits);
  }
}
