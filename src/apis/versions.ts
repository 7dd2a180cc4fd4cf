import { type OperationId, operations } from "../generated/operations.js";
import { type ApiName, apiNames, serviceOf } from "../model/services.js";
import { v1 } from "./deepgreen/v1.js";
import { v3 } from "./pubrouter/v3.js";
import { v4 } from "./pubrouter/v4.js";
import type { Description, Version } from "./version.js";

const descriptions: Record<ApiName, Description> = { v1, v3, v4 };

function withSpec(name: ApiName): Version {
  const operation = (id: OperationId) => operations[name].find((one) => one.id === id);
  const feedParameter = (key: string) => operation("listRoutedForRepository")?.query.find((one) => one.name === key);
  return {
    ...descriptions[name],
    name,
    service: serviceOf[name],
    operations: operations[name],
    validStatus: operation("validate")?.success as number,
    depositStatus: operation("createNotification")?.success as number,
    takesLists: operation("createNotificationList") !== undefined,
    hasWholeFeed: operation("listRouted") !== undefined,
    takesSinceId: feedParameter("since_id") !== undefined,
    largestPageSize: feedParameter("pageSize")?.maximum as number,
  };
}

/** Each API as its documents have it. */
export const versions = Object.fromEntries(apiNames.map((name) => [name, withSpec(name)])) as Record<ApiName, Version>;
