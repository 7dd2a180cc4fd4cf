import { loadSpec as specs } from "../src/generated/load-spec.js";
import type { ApiName } from "./dialect.js";
import { throwAll } from "./every-one.js";
import { type Answer, Mismatch } from "./http/answer.js";
import { at, countAt, fieldAt, isObject, listAt, show, textAt, typeOf } from "./json.js";

interface SchemaError {
  keyword: string;
  instancePath: string;
  params: Record<string, unknown>;
}

export interface Spec {
  defaultPageSize: number;
  maxPageSize: number;
  /** Page sizes that are too large, by a little and by a lot. */
  oversizes: number[];
  /** The name of every field in the API's models. A server may add others, and they get no verdict. */
  fields: ReadonlySet<string>;
  /** The body has the shape that the OpenAPI file gives for this operation and status. */
  expectFit(answer: Answer): void;
}

export const envelopeCounts = ["page", "pageSize", "total"];

export async function loadSpec(api: ApiName): Promise<Spec> {
  const [{ default: document }, { responses }] = await Promise.all(specs[api]());
  const pageSize = feedParameter(document, "pageSize");
  const maxPageSize = countAt(pageSize, "schema.maximum");
  return {
    defaultPageSize: countAt(pageSize, "schema.default"),
    maxPageSize,
    oversizes: [maxPageSize + 1, maxPageSize * 10],
    fields: new Set(fieldNames(at(document, "components.schemas"))),
    expectFit(answer) {
      const validate = responses[answer.call.operation]?.[answer.status];
      if (!validate) throw new Error(`The ${api} spec has no body for ${answer.call.operation} ${answer.status}.`);
      const body = answer.call.operation.startsWith("listRouted") ? withNumbers(answer.json) : answer.json;
      if (body === undefined) answer.failAs(`${answer.bodyKind} for JSON`, "a JSON body", answer.gist);
      if (!validate(body)) throwAll((validate.errors ?? []).map((error) => misfit(answer, body, error)));
    },
  };
}

function misfit(answer: Answer, body: unknown, { keyword, instancePath, params }: SchemaError): Mismatch {
  const steps = instancePath.split("/").slice(1);
  const value = steps.reduce<unknown>((parent, step) => (parent as Record<string, unknown>)[step], body);
  const place = steps.length > 0 ? `\`${steps.join(".")}\`` : "the body";
  if (keyword === "required") return new Mismatch(`${place} to have \`${params.missingProperty}\``, "none", [answer]);
  const expected = `${place} to meet the spec's ${keyword}: ${Object.values(params).join(" ")}`;
  const fault = `${fieldAt(steps.join("."))} is ${typeOf(value)}, against the spec's ${keyword}`;
  return new Mismatch(expected, show(value), [answer], fault);
}

function feedParameter(document: unknown, name: string): unknown {
  const resolve = (parameter: unknown): unknown => {
    const reference = textAt(parameter, "$ref");
    return reference ? at(document, reference.slice("#/".length).replaceAll("/", ".")) : parameter;
  };
  const parameters = listAt(document, "paths./routed/{repo_id}.get.parameters").map(resolve);
  return parameters.find((parameter) => at(parameter, "name") === name);
}

/** The documents show the counts in quotes, so digit strings fit. One rule warns of them. */
function withNumbers(envelope: unknown): unknown {
  if (!isObject(envelope)) return envelope;
  const counts = envelopeCounts.map((name) => [name, countAt(envelope, name)] as const);
  return { ...envelope, ...Object.fromEntries(counts.filter(([, count]) => !Number.isNaN(count))) };
}

function fieldNames(schema: unknown): string[] {
  if (typeof schema !== "object" || schema === null) return [];
  const own = isObject(schema) && isObject(schema.properties) ? Object.keys(schema.properties) : [];
  return [...own, ...Object.values(schema).flatMap(fieldNames)];
}
