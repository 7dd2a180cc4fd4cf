import type { SchemaError, Validator } from "./contract.js";
import type { Finding } from "./errors.js";
import { formats } from "./formats.js";

/** A validator gives up after this many faults, so that a huge bad input costs no more than a small one. */
export const MOST_VIOLATIONS = 50;

const TYPE_NAMES: Record<string, string> = {
  string: "a string",
  integer: "a whole number",
  number: "a number",
  boolean: "true or false",
  array: "a list",
  object: "an object",
};

/** A user's value as a message shows it. */
export function quote(value: unknown): string {
  const text = JSON.stringify(value) ?? "nothing";
  if (text.length <= 80) return text;
  return typeof value === "string" ? `${text.slice(0, 76)}..."` : `${text.slice(0, 77)}...`;
}

function wanted({ keyword, params }: SchemaError): string {
  switch (keyword) {
    case "type":
      return [params.type]
        .flat()
        .map((type) => TYPE_NAMES[String(type)])
        .join(" or ");
    case "format":
      return formats[String(params.format)]?.wanted ?? `a ${params.format}`;
    case "enum":
      return `one of ${(params.allowedValues as unknown[]).join(", ")}`;
    case "minimum":
      return `at least ${params.limit}`;
    case "maximum":
      return `at most ${params.limit}`;
    default:
      return "as the specification describes";
  }
}

function describe(error: SchemaError, root: unknown, whole: string): Finding {
  let value = root;
  let path = "";
  for (const key of error.instancePath.split("/").slice(1)) {
    path += Array.isArray(value) ? `[${key}]` : `${path && "."}${key}`;
    value = (value as Record<string, unknown>)[key];
  }
  const member = error.params.additionalProperty ?? error.params.missingProperty;
  if (member === undefined) {
    const wantsContainer = ["object", "array"].includes(String([error.params.type].flat()[0]));
    const kind = wantsContainer ? "wrong-structure" : "wrong-value";
    return {
      kind,
      field: path,
      message: `${path ? `«${path}»` : whole} must be ${wanted(error)}, but is ${quote(value)}.`,
    };
  }
  const field = `${path}${path && "."}${String(member).slice(0, 100)}`;
  return error.keyword === "required"
    ? { kind: "missing-field", field, message: `«${field}» is required.` }
    : { kind: "unknown-field", field, message: `«${field}» is not a known field. Check its spelling and its place.` };
}

/** Where a value departs from a schema, in plain words. `whole` names the value, as in "The notification". */
export function violations(validator: Validator, value: unknown, whole: string): Finding[] {
  return validator(value) ? [] : (validator.errors ?? []).map((error) => describe(error, value, whole));
}
