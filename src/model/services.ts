export type ApiName = "v1" | "v3" | "v4";

/** v3 and v4 are two views of one service's notifications. */
export type ServiceName = "pubrouter" | "deepgreen";

export const serviceOf: Record<ApiName, ServiceName> = { v3: "pubrouter", v4: "pubrouter", v1: "deepgreen" };

export const serviceNames: ServiceName[] = ["pubrouter", "deepgreen"];

export const apiNames = Object.keys(serviceOf) as ApiName[];

/** The packaging format in which each service takes deposits. */
export const filesAndJats: Record<ServiceName, string> = {
  pubrouter: "https://pubrouter.jisc.ac.uk/FilesAndJATS",
  deepgreen: "https://datahub.deepgreen.org/FilesAndJATS",
};

export const simpleZip = "http://purl.org/net/sword/package/SimpleZip";
