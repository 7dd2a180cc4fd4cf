import { v1, v3, v4 } from "../generated/operations.js";

export const operationIds: string[] = [...new Set([...v4, ...v3, ...v1].map(({ id }) => id))];
