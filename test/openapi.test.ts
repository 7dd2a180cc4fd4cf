import { describe, expect, test } from "vitest";
import { operationsOf } from "../src/build/operations.js";
import { readQuery } from "../src/http/read-query.js";
import { faultsBySchema, readSpec, resolve, specNames } from "./support/spec.js";

/** Every place in a spec that has a schema beside an example. */
function* examplesIn(name, node, keys = []) {
  if (typeof node !== "object" || node === null) return;
  if (node.schema) {
    if ("example" in node) yield [keys, node.example];
    for (const key of Object.keys(node.examples ?? {}))
      yield [keys, resolve(name, [...keys, "examples", key]).node.value];
  }
  for (const [key, child] of Object.entries(node)) yield* examplesIn(name, child, [...keys, key]);
}

describe.each(specNames)("the spec of %s", (name) => {
  const spec = readSpec(name);

  test("has examples, and each fits its schema", () => {
    const examples = [...examplesIn(name, spec)];
    expect(examples.length).toBeGreaterThan(5);
    for (const [keys, value] of examples)
      expect(faultsBySchema(name, [...keys, "schema"], value), keys.join(" ")).toEqual([]);
  });

  test("declares the parameters in its paths", () => {
    for (const [path, methods] of Object.entries(spec.paths)) {
      for (const [method, { parameters = [] }] of Object.entries(methods)) {
        const declared = parameters.map((_, at) => resolve(name, ["paths", path, method, "parameters", at]).node);
        expect(declared.filter((one) => one.in === "path").map((one) => `{${one.name}}`)).toEqual(
          path.match(/\{\w+\}/g) ?? [],
        );
      }
    }
  });
});

test("bounds, defaults, statuses and the need for a key are taken from the spec", () => {
  const parameters = [{ name: "pageSize", in: "query", schema: { type: "integer", maximum: 7, default: 3 } }];
  const paths = {
    "/open": { get: { operationId: "a", security: [{}], parameters, responses: { 400: {}, 204: {} } } },
    "/shut": { get: { operationId: "b", responses: { 202: {}, 201: {} } } },
  };
  const [open, shut] = operationsOf({ security: [{ apiKey: [] }], paths });
  expect([open.keyRequired, shut.keyRequired]).toEqual([false, true]);
  expect([open.success, shut.success]).toEqual([204, 201]);
  expect(readQuery(open.query, new URLSearchParams())).toEqual({ pageSize: 3 });
  expect(() => readQuery(open.query, new URLSearchParams("pageSize=8"))).toThrow("at most 7");
});

test.each(specNames.filter((name) => name !== "control"))(
  "%s lets an answer have new members, but not a deposit",
  (name) => {
    const faults = (schema, value) => faultsBySchema(name, ["components", "schemas", schema], value);
    const example = (key) => readSpec(name).components.examples[key].value;
    const extended = (value) =>
      JSON.parse(JSON.stringify(value), (_, node) => (node?.constructor === Object ? { ...node, novel: 1 } : node));
    expect(faults("OutgoingNotification", extended(example("Outgoing")))).toEqual([]);
    const objects = JSON.stringify(example("Incoming")).match(/\{/g).length;
    expect(faults("IncomingNotification", extended(example("Incoming")))).toHaveLength(objects);
  },
);
