import { isObject, objectsAt } from "../apis/structure.js";
import * as v1 from "../generated/requests-v1.js";
import * as v3 from "../generated/requests-v3.js";
import * as v4 from "../generated/requests-v4.js";
import type { Validator } from "../model/contract.js";
import { prune } from "../model/prune.js";
import { type ApiName, filesAndJats, serviceOf } from "../model/services.js";
import { peekAtJson } from "./recognise.js";
import type { FileSet } from "./submissions.js";

const schemas: Record<ApiName, Validator> = {
  v3: v3.IncomingNotification,
  v4: v4.IncomingNotification,
  v1: v1.IncomingNotification,
};

/** The number of ways in which a notification is not of this API. */
function misfits(notification: unknown, api: ApiName): number {
  const schema = schemas[api];
  const format = objectsAt(notification, "content")[0]?.packaging_format;
  const isForeign = Object.entries(filesAndJats).some(([service, uri]) => uri === format && service !== serviceOf[api]);
  return (schema(notification) ? 0 : (schema.errors?.length ?? 1)) + Number(isForeign);
}

/** The API for which a refused JSON file was plainly written, if that is not `api`. */
export function otherApiFor({ kind, json }: FileSet, api: ApiName): ApiName | undefined {
  const value = json && peekAtJson(json.bytes);
  const sent = kind === "list" ? objectsAt(objectsAt({ value }, "value")[0], "notification")[0] : value;
  if (!isObject(sent)) return undefined;
  const notification = prune(sent) ?? {};
  const here = misfits(notification, api);
  const [best] = (Object.keys(schemas) as ApiName[])
    .filter((other) => kind !== "list" || other !== "v1")
    .map((other) => ({ other, count: misfits(notification, other) }))
    .sort((a, b) => a.count - b.count);
  return best && best.count * 2 < here ? best.other : undefined;
}
