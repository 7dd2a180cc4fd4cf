import type { Spec } from "./read-spec.js";

const SCHEMAS = "#/components/schemas/";

type Node = Record<string, unknown>;

function* nodesIn(value: unknown): Generator<Node> {
  if (typeof value !== "object" || value === null) return;
  yield value as Node;
  for (const child of Object.values(value)) yield* nodesIn(child);
}

/**
 * The spec with every schema of an answer open to members that it does not know, since a server may gain some. Where a
 * request shares such a schema it gets a closed copy, `Incoming...`, since the servers refuse unknown members.
 */
export function withOpenOutputs(source: Spec): Spec {
  const spec = structuredClone(source);
  const schemas = spec.components.schemas as Record<string, Node>;

  /** Every node under these, following references. */
  function reach(roots: unknown, found = new Set<Node>()): Set<Node> {
    for (const node of nodesIn(roots)) {
      if (found.has(node)) continue;
      found.add(node);
      const [, , kind = "", name = ""] = typeof node.$ref === "string" ? node.$ref.split("/") : [];
      reach(spec.components[kind]?.[name], found);
    }
    return found;
  }
  const under = (key: string): unknown[] => [...nodesIn(spec.paths)].map((node) => node[key]);
  const outputs = reach(under("responses"));
  const needsCopy = (schema?: Node): schema is Node =>
    outputs.has(schema as Node) && [...reach(schema)].some((node) => node.additionalProperties === false);

  const copies: Record<string, Node> = {};
  function redirect(node: Node): void {
    const name = typeof node.$ref === "string" ? node.$ref.replace(SCHEMAS, "") : "";
    const [schema, copy] = [schemas[name], `Incoming${name}`];
    if (!needsCopy(schema)) return;
    if (copy in schemas) throw new Error(`A request uses both ${name} and ${copy}. Rename one.`);
    node.$ref = SCHEMAS + copy;
    if (copy in copies) return;
    copies[copy] = structuredClone(schema);
    for (const inner of nodesIn(copies[copy])) redirect(inner);
  }
  for (const node of reach(under("requestBody"))) if (!outputs.has(node)) redirect(node);
  for (const node of outputs) if (node.additionalProperties === false) delete node.additionalProperties;
  Object.assign(schemas, copies);
  return spec;
}
