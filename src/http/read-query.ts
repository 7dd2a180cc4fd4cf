import type { QueryParameter } from "../model/contract.js";
import { InputError } from "../model/errors.js";
import { formats } from "../model/formats.js";
import { quote } from "../model/violations.js";

const patterns = new Map<string, RegExp>();

function compiled(pattern: string): RegExp {
  if (!patterns.has(pattern)) patterns.set(pattern, new RegExp(pattern));
  return patterns.get(pattern) as RegExp;
}

function read(parameter: QueryParameter, text: string | null): string | number | undefined {
  const { name, required, type, minimum, maximum, pattern, format = "", enum: choices } = parameter;
  const refuse = (wanted: string): never => {
    throw new InputError({
      kind: `bad-${name}`,
      message: `The parameter ${name} is ${quote(text)}. It must be ${wanted}.`,
    });
  };
  if (text === null || (text === "" && parameter.default === undefined)) {
    if (!required) return parameter.default;
    throw new InputError(`The parameter ${name} is required${formats[format] ? `: ${formats[format].wanted}` : ""}.`);
  }
  if (type === "string") {
    const fits = (!pattern || compiled(pattern).test(text)) && formats[format]?.validate(text) !== false;
    if (choices && !choices.includes(text)) refuse(`one of ${choices.join(", ")}`);
    return fits ? text : refuse(formats[format]?.wanted ?? `like ${pattern}`);
  }
  const value = /^[+-]?\d+$/.test(text.trim()) ? Number(text) : Number.NaN;
  if (Number.isSafeInteger(value) && value >= (minimum ?? value) && value <= (maximum ?? value)) return value;
  const bounds = [minimum !== undefined && `at least ${minimum}`, maximum !== undefined && `at most ${maximum}`];
  return refuse(["a whole number", ...bounds].filter(Boolean).join(", "));
}

/** A query as the spec describes it. Unknown parameters are ignored, and of a repeated one the first counts. */
export function readQuery(
  parameters: QueryParameter[],
  search: URLSearchParams,
): Record<string, string | number | undefined> {
  const query: Record<string, string | number | undefined> = {};
  for (const parameter of parameters) query[parameter.name] = read(parameter, search.get(parameter.name));
  return query;
}
