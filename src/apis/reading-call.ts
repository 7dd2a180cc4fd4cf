import type { Operation } from "../model/contract.js";
import { type ApiName, type ServiceName, serviceOf } from "../model/services.js";
import type { RouterState } from "../router/state.js";
import type { Behaviour, Call } from "./behaviour.js";
import type { Version } from "./version.js";

interface Services {
  state: RouterState;
  behaviours: Record<ServiceName, Behaviour>;
}

export const versionOf = ({ behaviours }: Pick<Services, "behaviours">, api: ApiName): Version =>
  behaviours[serviceOf[api]].versions.find(({ name }) => name === api) as Version;

/** A request for a notification that nobody has really made, for showing what an API would give. */
export function readingCall(services: Services, api: ApiName, origin: string): Call {
  const version = versionOf(services, api);
  return {
    api,
    version,
    operation: version.operations.find(({ id }) => id === "getNotification") as Operation,
    method: "GET",
    origin,
    base: `${origin}/api/${api}`,
    params: {},
    search: new URLSearchParams(),
    query: () => ({}),
    body: () => Promise.reject(new Error("A GET has no body.")),
    mediaType: "",
    state: services.state,
    behaviour: services.behaviours[version.service],
  };
}
