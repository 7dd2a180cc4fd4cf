import { readdirSync, readFileSync } from "node:fs";
import { parse } from "yaml";

export interface Spec {
  components: Record<string, Record<string, unknown>>;
  [key: string]: unknown;
}

/** Each spec named like a version is an API. */
export const apiNames = readdirSync("openapi")
  .flatMap((file) => /^v\d+(?=\.yaml$)/.exec(file) ?? [])
  .sort();

const SHARED = "components.yaml";

export function readYaml(path: string): unknown {
  // Going through JSON gives every alias a copy of its own.
  return JSON.parse(JSON.stringify(parse(readFileSync(path, "utf8"), { merge: true })));
}

/** A spec that stands alone: the shared components that it uses are copied in, under their own names. */
export function readSpec(name: string): Spec {
  const spec = readYaml(`openapi/${name}.yaml`) as Spec;
  const shared = readYaml(`openapi/${SHARED}`) as Spec;

  function adopt(node: unknown, inShared: boolean): void {
    if (typeof node !== "object" || node === null) return;
    for (const child of Object.values(node)) adopt(child, inShared);
    if (!("$ref" in node) || typeof node.$ref !== "string" || !(inShared || node.$ref.startsWith(SHARED))) return;
    const pointer = node.$ref.replace(SHARED, "");
    node.$ref = pointer;
    const [, , kind = "", key = ""] = pointer.split("/");
    const component = shared.components[kind]?.[key];
    spec.components[kind] ??= {};
    const group = spec.components[kind];
    if (!component) throw new Error(`${name}.yaml: ${SHARED} has no ${pointer}`);
    if (group[key] === component) return;
    if (group[key]) throw new Error(`${name}.yaml: ${pointer} is defined both there and in ${SHARED}`);
    group[key] = component;
    adopt(component, true);
  }

  for (const part of [spec.paths, ...Object.values(spec.components).flatMap(Object.values)]) adopt(part, false);
  return spec;
}
