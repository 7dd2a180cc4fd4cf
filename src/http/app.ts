import type { Control } from "./control/control.js";
import { inProcess } from "./in-process.js";
import { createResponder } from "./responder.js";
import type { Runtime } from "./runtime.js";

/** @deprecated Use `routerOf`. */
export function createApp(runtime: Runtime, control: Control): { fetch(request: Request): Promise<Response> } {
  const respond = createResponder(runtime, control, async (request) => {
    const { serveDashboard } = await import("../dashboard/serve.js");
    return serveDashboard(runtime, control, request as Request);
  });
  return { fetch: inProcess(respond, runtime.publicUrl) };
}
