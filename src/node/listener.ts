import type { RequestListener } from "node:http";
import { errorReply } from "../apis/reply.js";
import { guard } from "../http/guard.js";
import { insideOf } from "../http/inside.js";
import { toWire, type Wire } from "../http/wire.js";
import { defaultLimits } from "../model/limits.js";
import { send } from "./send.js";
import { SocketRequest, urlOf } from "./socket-request.js";

export interface Served {
  fetch(request: Request): Response | Promise<Response>;
  readonly publicUrl?: string;
}

const NO_URL = errorReply(400, "The request's Host and target do not make a URL.");

/** Takes every request from the socket through the guard to the router. */
export function createListener(router: Served, token?: string): RequestListener {
  const { publicUrl } = router;
  const access = { publicUrl, token, isOnSocket: true };
  const inside = insideOf(router);
  const limits = inside?.runtime.state.limits ?? defaultLimits;

  async function serveDocs(request: SocketRequest): Promise<Wire> {
    const { docsFile } = await import("../dashboard/docs-files.js");
    return toWire(docsFile(request, publicUrl));
  }

  /** Nothing, if the answer has to come from a `fetch` that is not the router's own. */
  function answer(request: SocketRequest, url: URL | undefined): Wire | Promise<Wire> | undefined {
    if (!url) return toWire(NO_URL);
    const refusal = guard(request, url, access);
    if (refusal) return toWire(refusal);
    if (url.pathname.startsWith("/docs/")) return serveDocs(request);
    return inside?.fetch === router.fetch ? inside.respond(request, url) : undefined;
  }

  return async (incoming, outgoing) => {
    const url = urlOf(incoming);
    const request = new SocketRequest(incoming, outgoing, url?.href ?? "");
    try {
      const wire = answer(request, url);
      if (wire) send(request, wire instanceof Promise ? await wire : wire, limits);
      else await (await import("./through-fetch.js")).throughFetch(request, router, limits);
    } catch (error) {
      console.error(error);
      outgoing.destroy();
    }
  };
}
