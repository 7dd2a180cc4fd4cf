import { readdirSync, readFileSync } from "node:fs";
import type { ApiName, FakeRouter } from "../../src/index.js";
import { ask, at, DOI, editedJson, editedText, multipart, ORIGIN, Payload, zipOf } from "./requests.js";

/** A file of inputs/ with members set and removed by dotted path, or a value that stands for itself. */
type Json = { from?: string; set?: object; unset?: string[]; value?: unknown };

/** A payload, described in one of these ways. */
interface Source {
  json?: Json;
  list?: ({ id: unknown } & Json)[];
  zip?: Record<string, Source>;
  text?: string;
  from?: string;
  replace?: [string, string][];
}

/** One routing pass, or one request. */
interface Step {
  route?: true;
  /** An account, `anonymous`, or `wrong` for an unknown key. */
  as: string;
  method?: string;
  /** Under the API's base path. `{id}` is the last deposit's. */
  path: string;
  type?: string;
  body?: Source;
  parts?: ({ name: string; filename?: string; type: string } & Source)[];
  expect?: {
    status: number;
    body: "json" | "html" | "zip" | "pdf" | "empty";
    /** Every top-level key, with its type. */
    keys?: Record<string, string>;
    /** By dotted path; null if absent. */
    values?: Record<string, unknown>;
    /** Which of `errors` and `issues` hold a word. */
    mentions?: Record<string, string[]>;
  };
}

export interface Case {
  id: string;
  api: ApiName;
  steps: Step[];
}

const FILES = readdirSync(new URL(".", import.meta.url)).filter((name) => name.endsWith(".jsonl"));

export const cases: Case[] = FILES.flatMap((name) =>
  readFileSync(new URL(name, import.meta.url), "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line)),
);

const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));

function jsonOf({ from, set, unset = [], value }: Json) {
  return from ? editedJson(from, { ...set, ...Object.fromEntries(unset.map((path) => [path, undefined])) }) : value;
}

function contentOf({ json, list, zip, text, from, replace }: Source) {
  if (json) return JSON.stringify(jsonOf(json));
  if (list) return JSON.stringify(list.map((item) => ({ id: item.id, notification: jsonOf(item) })));
  if (zip) return zipOf(mapValues(zip, contentOf));
  return (text ?? editedText(from, replace)).replaceAll("{doi}", DOI);
}

function payloadOf({ parts, body, type }: Step) {
  if (!parts) return body && new Payload(contentOf(body), type ?? "application/json");
  const filled = parts.map((part) => ({ ...part, content: contentOf(part) }));
  return multipart(filled, type);
}

const typeOf = (value) => (Array.isArray(value) ? "array" : value === null ? "null" : typeof value);

/** Runs a case, and gives each recorded answer beside the same facts about ours. */
export async function replay(router: FakeRouter, { api, steps }: Case) {
  const base = `${ORIGIN}/api/${api}`;
  const results = [];
  let id = "{id}";
  for (const step of steps) {
    if (step.route) {
      router.route();
      continue;
    }
    const { as, method = "GET", path, expect } = step;
    const { status, kind, json } = await ask(router, as, method, base + path.replace("{id}", id), payloadOf(step));
    if (path === "/notification" && json?.id) id = json.id;
    if (!expect) continue;
    const fill = (text) => text.replaceAll("{doi}", DOI).replaceAll("{base}", base).replaceAll("{id}", id);
    const listsHolding = (word) => ["errors", "issues"].filter((list) => json?.[list]?.join("\n").includes(word));
    const ours = {
      status,
      body: kind,
      keys: expect.keys && mapValues(json ?? {}, typeOf),
      values: expect.values && mapValues(expect.values, (_, field) => at(json, field)),
      mentions: expect.mentions && mapValues(expect.mentions, (_, word) => listsHolding(word)),
    };
    results.push({ ours, recorded: JSON.parse(fill(JSON.stringify(expect))) });
  }
  return results;
}
