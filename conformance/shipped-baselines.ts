import deepgreen from "./baselines/deepgreen.json" with { type: "json" };
import pubrouter from "./baselines/pubrouter.json" with { type: "json" };
import { type ApiName, dialects } from "./dialect.js";
import { CannotCheckError } from "./errors.js";

const shipped = { deepgreen, pubrouter };

export type ShippedName = keyof typeof shipped;

export const isShipped = (name: string): name is ShippedName => Object.hasOwn(shipped, name);

/** A shipped baseline describes one service, and would excuse nothing on the other. */
export function shippedBaseline(name: string, api: ApiName): unknown {
  if (!isShipped(name)) {
    throw new CannotCheckError(`The baseline must be ${Object.keys(shipped).join(" or ")}, or a baseline's contents.`);
  }
  const fitting = dialects[api].baseline;
  if (name !== fitting) throw new CannotCheckError(`The baseline ${name} is not for ${api}. Use ${fitting}.`);
  return shipped[name];
}
