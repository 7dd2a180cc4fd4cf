import { versions } from "../apis/versions.js";
import { type ApiName, apiNames, serviceOf } from "../model/services.js";

export const operationIds: string[] = [
  ...new Set(Object.values(versions).flatMap(({ operations }) => operations.map(({ id }) => id))),
];

/** The API that pages open on, and that examples use. */
export const usualApi = apiNames.find((api) => serviceOf[api] === "pubrouter") as ApiName;
