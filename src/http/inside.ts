import type { Responder } from "./responder.js";
import type { Runtime } from "./runtime.js";

/** What an adapter may know of one of our routers, and its users need not. */
export interface Inside {
  runtime: Runtime;
  respond: Responder;
  /** The function in front of `respond`. If the router has another, someone has wrapped it. */
  fetch: unknown;
}

export const INSIDE = Symbol.for("fakerouter.inside");

export const insideOf = (router: object): Inside | undefined => Reflect.get(router, INSIDE);
