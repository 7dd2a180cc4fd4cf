import { isObject, objectsAt } from "../apis/structure.js";
import { versions } from "../apis/versions.js";
import { requestSchemas } from "../generated/requests.js";
import { prune } from "../model/prune.js";
import { type ApiName, apiNames, filesAndJats, serviceOf } from "../model/services.js";
import { peekAtJson } from "./recognise.js";
import type { FileSet } from "./submissions.js";

/** The number of ways in which a notification is not of this API. */
function misfits(notification: unknown, api: ApiName): number {
  const schema = requestSchemas[api].IncomingNotification;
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
  const [best] = apiNames
    .filter((other) => kind !== "list" || versions[other].takesLists)
    .map((other) => ({ other, count: misfits(notification, other) }))
    .sort((a, b) => a.count - b.count);
  return best && best.count * 2 < here ? best.other : undefined;
}
