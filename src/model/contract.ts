// The shapes in which the build hands over what `openapi/` says.

export interface SchemaError {
  keyword: string;
  instancePath: string;
  params: Record<string, unknown>;
}

/** A schema, compiled by Ajv. */
export interface Validator {
  (value: unknown): boolean;
  errors?: SchemaError[] | null;
}

export interface QueryParameter {
  name: string;
  required: boolean;
  type: "string" | "integer" | "array";
  default?: string | number;
  minimum?: number;
  maximum?: number;
  pattern?: string;
  format?: string;
  enum?: string[];
}

export interface Operation<Id extends string = string> {
  id: Id;
  method: string;
  /** Under the base path, with parameters as `{name}`, or `{name+}` if they may hold slashes. */
  path: string;
  keyRequired: boolean;
  /** The lowest status that its spec lists. */
  success?: number;
  query: QueryParameter[];
}
