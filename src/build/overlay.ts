import { existsSync } from "node:fs";
import { exec, type JsonValue } from "jsonpath-rfc9535";
import { readYaml, type Spec } from "./read-spec.js";

/** An OpenAPI Overlay, version 1.0. */
export interface Overlay {
  overlay: string;
  info: object;
  extends?: string;
  actions: {
    target: string;
    update?: unknown;
    remove?: boolean;
    /** Ours: it changes something that a version may lack. */
    "x-if-present"?: boolean;
  }[];
}

type Node = Record<string | number, unknown>;

const isObject = (value: unknown): value is Node =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** How an API differs as deployed: what all of its service's versions share, and then what is its own. */
export function readOverlay(api: string, service: string): Overlay {
  const files = [service, api].map((name) => `openapi/deployed/${name}.yaml`).filter(existsSync);
  const actions = files.flatMap((file) => (readYaml(file) as Overlay).actions);
  return { overlay: "1.0.0", info: { title: `${api} as deployed`, version: "1" }, extends: `${api}.json`, actions };
}

function merge(target: Node, update: Node): void {
  for (const [key, value] of Object.entries(update)) {
    const old = target[key];
    if (isObject(old) && isObject(value)) merge(old, value);
    else target[key] = structuredClone(Array.isArray(old) && Array.isArray(value) ? [...old, ...value] : value);
  }
}

/** Unlike the standard, this refuses an action that finds nothing, which would be a difference silently lost. */
export function applyOverlay(source: Spec, { actions }: Overlay): Spec {
  const spec = structuredClone(source);
  for (const { target, update, remove, "x-if-present": mayBeAbsent } of actions) {
    const found: [unknown, (string | number)[]][] = [];
    exec(spec as JsonValue, target, (value, path) => void found.push([value, [...path]]));
    if (found.length === 0 && !mayBeAbsent) throw new Error(`The overlay's target ${target} selects nothing.`);
    for (const [value, path] of found.reverse()) {
      const key = path.pop() as string | number;
      const parent = path.reduce((node, step) => node[step] as Node, spec as Node);
      if (remove && Array.isArray(parent)) parent.splice(key as number, 1);
      else if (remove) delete parent[key];
      else if (Array.isArray(value)) value.push(structuredClone(update));
      else merge(value as Node, update as Node);
    }
  }
  return spec;
}
