import { errorReply, type Reply } from "../apis/reply.js";
import type { Control } from "./control/control.js";
import { exchange } from "./exchange.js";
import { isApiPath, isPublisherPath } from "./guard.js";
import type { HttpRequest } from "./request.js";
import type { Runtime } from "./runtime.js";
import { toWire, type Wire } from "./wire.js";

/** Answers a request that the guard has let through. It gives a promise only if there is something to wait for. */
export type Responder = (request: HttpRequest, url: URL) => Wire | Promise<Wire>;

const toOpenWire = (reply: Reply): Wire =>
  toWire(reply, { "access-control-allow-origin": "*", "access-control-expose-headers": "*" });

/** Logs an exception that nothing expected, and owns up to it. */
function reportBug(error: unknown): Wire {
  console.error(error);
  const { message } = error as Error;
  return toOpenWire(errorReply(500, `This is a bug in fakerouter, not a quirk or a fault: ${message}`));
}

/** `servePage` has every path that is not the APIs', a publisher's or a control route. */
export function createResponder(
  runtime: Runtime,
  control: Control,
  servePage: (request: HttpRequest) => Promise<Reply>,
): Responder {
  // These are loaded when first asked for, so that a router that only serves the APIs starts sooner.
  async function serveOther(request: HttpRequest, path: string): Promise<Wire> {
    if (isPublisherPath(path) && ["GET", "HEAD"].includes(request.method)) {
      const { publisherPage } = await import("./publisher-site.js");
      return toOpenWire(publisherPage(runtime.state, path));
    }
    if (!path.startsWith("/_fake/")) return toWire(await servePage(request));
    const { serveControl } = await import("./control/routes.js");
    return toWire(await serveControl(control, request, runtime.state.limits), {
      "cache-control": "no-store",
    });
  }

  return (request, url) => {
    if (!isApiPath(url.pathname)) return serveOther(request, url.pathname).catch(reportBug);
    try {
      const reply = exchange(runtime, request, url);
      return reply instanceof Promise ? reply.then(toOpenWire).catch(reportBug) : toOpenWire(reply);
    } catch (error) {
      return reportBug(error);
    }
  };
}
