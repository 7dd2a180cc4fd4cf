import { Hono } from "hono/tiny";
import { errorReply, type Reply } from "../apis/reply.js";
import { PUBLISHER_SITE } from "../seed/plan.js";
import { DroppedConnection } from "./broken-connection.js";
import type { Control } from "./control/control.js";
import { exchange } from "./exchange.js";
import type { Runtime } from "./runtime.js";
import { isCrossOrigin } from "./same-origin.js";
import { toResponse } from "./to-response.js";
import { CORS, reportBug } from "./wire.js";

const toOpenResponse = (reply: Reply): Response => toResponse(reply, CORS);

/** Whether a path is for anyone who can reach the router. All others steer it, or show its keys. */
export const isOpenPath = (path: string): boolean => path.startsWith("/api/") || path.startsWith(`${PUBLISHER_SITE}/`);

export function createApp(runtime: Runtime, control: Control): Hono {
  const { state } = runtime;

  async function servePrivate(request: Request, path: string): Promise<Response> {
    if (isCrossOrigin(request, runtime.publicUrl))
      return toResponse(errorReply(403, "Other origins may use only the APIs."));
    if (!path.startsWith("/_fake/")) {
      const { serveDashboard } = await import("../dashboard/serve.js");
      return toResponse(await serveDashboard(runtime, control, request));
    }
    const { serveControl } = await import("./control/routes.js");
    return toResponse(await serveControl(control, request, state.limits), { "cache-control": "no-store" });
  }

  return new Hono()
    .all("/api/*", async ({ req }) => toOpenResponse(await exchange(runtime, req.raw)))
    .get(`${PUBLISHER_SITE}/*`, async ({ req }) => {
      const { publisherPage } = await import("./publisher-site.js");
      return toOpenResponse(publisherPage(state, req.path));
    })
    .notFound(({ req }) => servePrivate(req.raw, new URL(req.url).pathname))
    .onError((error) => {
      if (error instanceof DroppedConnection) throw error;
      return toOpenResponse(reportBug(error));
    });
}
