import { type ApiName, services } from "../generated/apis.js";

export type { ApiName };

/** A service's versions are views of the same notifications. Each spec names its service in `info.x-service`. */
export type ServiceName = "pubrouter" | "deepgreen";

export const serviceOf: Record<ApiName, ServiceName> = services;

export const serviceNames: ServiceName[] = ["pubrouter", "deepgreen"];

export const apiNames = Object.keys(serviceOf) as ApiName[];

/** The packaging format in which each service takes deposits. */
export const filesAndJats: Record<ServiceName, string> = {
  pubrouter: "https://pubrouter.jisc.ac.uk/FilesAndJATS",
  deepgreen: "https://datahub.deepgreen.org/FilesAndJATS",
};

export const simpleZip = "http://purl.org/net/sword/package/SimpleZip";

export const serviceTitles: Record<ServiceName, string> = { pubrouter: "Publications Router", deepgreen: "DeepGreen" };
