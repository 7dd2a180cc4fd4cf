import { operations } from "../generated/operations.js";

export const operationIds: string[] = [
  ...new Set(Object.values(operations).flatMap((list) => list.map(({ id }) => id))),
];
