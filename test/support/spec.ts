import { readFileSync } from "node:fs";
import { Ajv2020 } from "ajv/dist/2020.js";
import addFormats from "ajv-formats";
import { expect } from "vitest";
import { quirksOn } from "../../src/differences.js";
import { formats } from "../../src/model/formats.js";
import { apiNames } from "../../src/model/services.js";

export const readSpec = (name) =>
  JSON.parse(readFileSync(new URL(`../../src/generated/${name}.json`, import.meta.url), "utf8"));

const ajv = new Ajv2020({ strict: false, allErrors: true, formats: { ...formats, binary: true, int64: true } });
addFormats(ajv, ["date-time"]);
export const specNames = [...apiNames.flatMap((name) => [name, `${name}.deployed`]), "control"];
const specs = Object.fromEntries(specNames.map((name) => [name, readSpec(name)]));
for (const [name, spec] of Object.entries(specs)) ajv.addSchema(spec, name);

const step = (key) => encodeURIComponent(key.replaceAll("/", "~1"));

/** A place in a spec, with any `$ref` at it followed. */
export function resolve(name, keys) {
  const node = keys.reduce((parent, key) => parent?.[key], specs[name]);
  return node?.$ref ? resolve(name, node.$ref.split("/").slice(1)) : { node, keys };
}

/** What is wrong with a value, by the schema at a place in a spec. */
export function faultsBySchema(name, keys, value) {
  const validate = ajv.getSchema(`${name}#/${keys.map(step).join("/")}`);
  return validate(value) ? [] : validate.errors.map(({ instancePath, message }) => `${instancePath} ${message}`);
}

/** The members of a value that its schema does not mention, which an open schema would let through. */
function undeclared(name, schema, value, path = "") {
  const parts = (one) =>
    one?.$ref ? parts(resolve(name, one.$ref.split("/").slice(1)).node) : [one, ...(one?.allOf ?? []).flatMap(parts)];
  const all = parts(schema).filter(Boolean);
  if (Array.isArray(value)) {
    const items = { allOf: all.flatMap((part) => part.items ?? []) };
    return value.flatMap((entry) => undeclared(name, items, entry, `${path}[]`));
  }
  if (typeof value !== "object" || value === null || !all.some((part) => part.properties)) return [];
  return Object.entries(value).flatMap(([key, member]) => {
    const allOf = all.flatMap((part) => part.properties?.[key] ?? []);
    return allOf.length > 0 ? undeclared(name, { allOf }, member, `${path}.${key}`) : `${path}.${key}`;
  });
}

/**
 * Holds a response against the spec `name`: its status, headers, media type and body. `path` is under the base path.
 * A path or method that the spec lacks must be 404 or 405. The response can still be read afterwards.
 */
export async function expectToFitSpec(name, method, path, response) {
  const verb = method === "HEAD" ? "get" : method.toLowerCase();
  const patternOf = (template) => new RegExp(`^${template.replace("{file}", ".+").replace(/\{\w+\}/g, "[^/]+")}$`);
  const { paths } = specs[name];
  const template = Object.keys(paths).find((one) => paths[one][verb] && patternOf(one).test(path.split("?")[0]));
  const label = `${method} ${path} -> ${response.status}`;
  if (!template) return expect(method === "OPTIONS" ? [200, 204, 404] : [404, 405], label).toContain(response.status);

  const { responses } = paths[template][verb];
  const status = [`${response.status}`, `${`${response.status}`[0]}XX`].find((key) => key in responses);
  expect(status, `${label} is not in the spec`).toBeDefined();
  const { node, keys } = resolve(name, ["paths", template, verb, "responses", status]);
  for (const [header, { required }] of Object.entries(node.headers ?? {})) {
    if (required) expect(response.headers.get(header), `${label}: ${header}`).toBeTruthy();
  }
  const text = await response.clone().text();
  const type = response.headers.get("content-type")?.split(";")[0];
  // That an answer may be a page or nothing, OpenAPI can say only in words.
  const mayBeEmpty = /no body/.test(node.description);
  if (!node.content || (mayBeEmpty && text === "" && type !== "application/json"))
    return expect(text, `${label} has a body`).toBe("");
  expect(Object.keys(node.content), label).toContain(type);
  if (type !== "application/json" || method === "HEAD") return;
  const json = JSON.parse(text);
  expect(faultsBySchema(name, [...keys, "content", type, "schema"], json), label).toEqual([]);
  if (name !== "control") expect(undeclared(name, node.content[type].schema, json), label).toEqual([]);
}

const QUIRKS = quirksOn({ asDeployed: true }).length;

/** Holds a router's answer against the spec for its mode. With only some quirks on, it has none. */
export async function expectToFitItsSpec(router, method, url, response) {
  const [, api, path] = /^\/api\/(v\d+)(\/.*)/.exec(url.pathname) ?? [];
  const mode = { 0: "", [QUIRKS]: ".deployed" }[router.health().quirks.length];
  if (apiNames.includes(api) && mode !== undefined) await expectToFitSpec(api + mode, method, path, response);
}
