import type { RequestListener, ServerResponse } from "node:http";
import { getRequestListener } from "@hono/node-server";
import { isOpenPath } from "../http/app.js";
import { DroppedConnection, TruncatedResponse } from "../http/broken-connection.js";
import { toResponse } from "../http/to-response.js";
import { guard } from "./guard.js";
import type { Access } from "./server.js";

type Handle = (request: Request) => Response | Promise<Response>;

/** Tells the adapter that the socket has been dealt with. */
const handled = (): Response => new Response(null, { headers: { "x-hono-already-sent": "true" } }).clone();

function sendTruncated(response: Response, outgoing: ServerResponse): Response {
  if (!(response instanceof TruncatedResponse)) return response;
  outgoing.writeHead(response.status, Object.fromEntries(response.headers));
  outgoing.write(response.sent, () => outgoing.socket?.end());
  return handled();
}

/** Puts a fetch handler on a socket, with the guard in front of whatever is not for everyone. */
export function fetchListener(handle: Handle, { token, publicUrl }: Access): RequestListener {
  const hosts = publicUrl ? [new URL(publicUrl).hostname] : [];
  async function serve(request: Request, outgoing: ServerResponse): Promise<Response> {
    const { pathname } = new URL(request.url);
    const refusal = isOpenPath(pathname) ? undefined : guard(request, { hosts, token });
    if (refusal) return toResponse(refusal);
    if (pathname.startsWith("/docs/")) {
      const { docsFile } = await import("../dashboard/docs-files.js");
      return toResponse(docsFile(request, publicUrl));
    }
    try {
      return sendTruncated(await handle(request), outgoing);
    } catch (error) {
      if (!(error instanceof DroppedConnection)) throw error;
      outgoing.destroy();
      return handled();
    }
  }
  // The adapter would otherwise replace the global Request and Response, in what may be a user's test process.
  const options = { hostname: "localhost", overrideGlobalObjects: false };
  return getRequestListener((request, { outgoing }) => serve(request, outgoing as ServerResponse), options);
}
