import type { Operation, QueryParameter } from "../model/contract.js";

interface SpecParameter {
  name: string;
  in: string;
  required?: boolean;
  schema: Omit<QueryParameter, "name" | "required">;
  "x-multi-segment"?: boolean;
}

interface SpecOperation {
  operationId: string;
  security?: object[];
  parameters?: SpecParameter[];
  responses: Record<string, { content?: Record<string, { schema: object }> }>;
}

/** A spec with no `$ref` left in it. */
export interface ResolvedSpec {
  info: { "x-service"?: string };
  security?: object[];
  paths: Record<string, Record<string, SpecOperation>>;
  components: { schemas: Record<string, object> };
}

function queryParameter({ name, required = false, schema }: SpecParameter): QueryParameter {
  const { type, minimum, maximum, pattern, format } = schema;
  return { name, required, type, default: schema.default, minimum, maximum, pattern, format, enum: schema.enum };
}

export function operationsOf(spec: ResolvedSpec): Operation[] {
  return Object.entries(spec.paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(
      ([method, { operationId, parameters = [], security = spec.security ?? [], responses }]) => ({
        id: operationId,
        method: method.toUpperCase(),
        path: parameters
          .filter((parameter) => parameter["x-multi-segment"])
          .reduce((template, { name }) => template.replace(`{${name}}`, `{${name}+}`), path),
        // An empty requirement among the alternatives is OpenAPI's way to say that none is needed.
        keyRequired: security.length > 0 && security.every((requirement) => Object.keys(requirement).length > 0),
        success: Number(Object.keys(responses)[0]),
        query: parameters.filter((parameter) => parameter.in === "query").map(queryParameter),
      }),
    ),
  );
}

/** The schema of each JSON response, by operation and status. */
export function responseSchemasOf(spec: ResolvedSpec): { id: string; status: string; schema: object }[] {
  return Object.values(spec.paths)
    .flatMap((methods) => Object.values(methods))
    .flatMap(({ operationId, responses }) =>
      Object.entries(responses).flatMap(([status, { content }]) => {
        const schema = content?.["application/json"]?.schema;
        return schema ? [{ id: operationId, status, schema }] : [];
      }),
    );
}
