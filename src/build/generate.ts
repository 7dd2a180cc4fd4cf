// Writes src/generated/, so that reading specs and making data cost nothing at start-up.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import SwaggerParser from "@apidevtools/swagger-parser";
import openapiTS, { astToString, NUMBER, type OpenAPI3, type OpenAPITSOptions } from "openapi-typescript";
import { compileSchemas } from "./compile-schemas.js";
import { writeDashboardAssets } from "./dashboard-assets.js";
import { languageTable } from "./languages.js";
import { withOpenOutputs } from "./open-outputs.js";
import { operationsOf, type ResolvedSpec, responseSchemasOf } from "./operations.js";
import { applyOverlay, readOverlay } from "./overlay.js";
import { drawPools } from "./pools.js";
import { apiNames, readSpec, readYaml, type Spec } from "./read-spec.js";

const DIRECTORY = "src/generated";
const CONTRACT = 'import type { Operation, Validator } from "../model/contract.js";\n';

const write = (name: string, text: string): void => writeFileSync(`${DIRECTORY}/${name}`, text);

function writeValidators(name: string, schemas: Record<string, object>): void {
  const declarations = Object.keys(schemas).map((key) => `export const ${key}: Validator;\n`);
  write(`${name}.js`, compileSchemas(schemas, "some"));
  write(`${name}.d.ts`, CONTRACT + declarations.join(""));
}

const writeJson = (name: string, value: object): void => write(`${name}.json`, `${JSON.stringify(value, null, 2)}\n`);

const check = async (spec: Spec): Promise<ResolvedSpec> =>
  (await SwaggerParser.validate(structuredClone(spec) as never)) as unknown as ResolvedSpec;

/** Programs read this as a number, and would no longer compile if its type had the string that the spec allows too. */
const transform: OpenAPITSOptions["transform"] = (_, { path }) =>
  path === "#/components/schemas/IncomingEmbargo/duration" ? NUMBER : undefined;

/** Checks a spec, and writes its types and the bundles that users get. */
async function writeSpec(name: string): Promise<ResolvedSpec> {
  const spec = readSpec(name);
  const resolved = await check(spec);
  const documented = withOpenOutputs(spec);
  writeJson(name, documented);
  const service = resolved.info["x-service"];
  if (service) {
    const overlay = readOverlay(name, service);
    const deployed = applyOverlay(documented, overlay);
    await check(deployed);
    writeJson(`${name}.overlay`, overlay);
    writeJson(`${name}.deployed`, deployed);
  }
  write(
    `${name}.ts`,
    astToString(await openapiTS(spec as unknown as OpenAPI3, { defaultNonNullable: false, transform })),
  );
  return resolved;
}

/** For the suite, to which a field that a server adds is no fault. */
function writeResponseValidators(api: string, spec: ResolvedSpec): void {
  const names = new Map<string, string>();
  const table: Record<string, string[]> = {};
  for (const { id, status, schema } of responseSchemasOf(spec)) {
    const open = JSON.stringify(schema, (key, value) => (key === "additionalProperties" ? undefined : value));
    if (!names.has(open)) names.set(open, `${id}${status}`);
    table[id] = [...(table[id] ?? []), `${status}: ${names.get(open)}`];
  }
  const code = compileSchemas(
    Object.fromEntries([...names].map(([schema, name]) => [name, JSON.parse(schema)])),
    "all",
  );
  const rows = Object.entries(table).map(([id, statuses]) => `${id}: { ${statuses.join(", ")} }`);
  write(`responses-${api}.js`, `${code}export const responses = { ${rows.join(", ")} };\n`);
  write(`responses-${api}.d.ts`, `${CONTRACT}export const responses: Record<string, Record<number, Validator>>;\n`);
}

const idsOf = (...specs: ResolvedSpec[]): string =>
  [...new Set(specs.flatMap(operationsOf).map(({ id }) => `"${id}"`))].join(" | ");

/** Tables with a row for each API, so that no code has to list them. */
function writeTables(specs: Record<string, ResolvedSpec>): void {
  const lines = (line: (name: string) => string): string => apiNames.map((name) => `${line(name)}\n`).join("");
  const table = (cell: (spec: ResolvedSpec) => unknown): string =>
    JSON.stringify(Object.fromEntries(Object.entries(specs).map(([name, spec]) => [name, cell(spec)])));
  write(
    "apis.ts",
    `${lines((name) => `import type * as ${name} from "./${name}.js";`)}
export type ApiName = ${apiNames.map((name) => `"${name}"`).join(" | ")};
export interface Specs {
${lines((name) => `  ${name}: { paths: ${name}.paths; schemas: ${name}.components["schemas"] };`)}}
export const services = ${table(({ info }) => info["x-service"])} as const;\n`,
  );
  write(
    "operations.ts",
    `${CONTRACT}export type OperationId = ${idsOf(...Object.values(specs))};
export const operations: Record<import("./apis.js").ApiName, Operation<OperationId>[]> = ${table(operationsOf)};\n`,
  );
  write(
    "load-spec.ts",
    `export const loadSpec = {
${lines((name) => `  ${name}: () => [import("./${name}.json", { with: { type: "json" } }), import("./responses-${name}.js")] as const,`)}};\n`,
  );
  write(
    "requests.ts",
    `${lines((name) => `import * as ${name} from "./requests-${name}.js";`)}export const requestSchemas = { ${apiNames} };\n`,
  );
}

function schemasNamed(spec: ResolvedSpec, names: string[]): Record<string, object> {
  return Object.fromEntries(Object.entries(spec.components.schemas).filter(([name]) => names.includes(name)));
}

/** Those that a call to the library needs too, though no request is read. */
function defaultsIn(control: ResolvedSpec): object {
  const { count } = (control.components.schemas.Generation as { properties: Record<string, { default: number }> })
    .properties;
  const { query } = operationsOf(control).find(({ id }) => id === "notifications") ?? {};
  return { count: count?.default, pageSize: query?.find(({ name }) => name === "pageSize")?.default };
}

mkdirSync(DIRECTORY, { recursive: true });

const specs: Record<string, ResolvedSpec> = {};
for (const name of apiNames) {
  const spec = await writeSpec(name);
  specs[name] = spec;
  writeValidators(`requests-${name}`, schemasNamed(spec, ["IncomingNotification", "Config"]));
  writeResponseValidators(name, spec);
}
writeTables(specs);
const control = await writeSpec("control");
const listed = (control.components.schemas.Api as { enum: string[] }).enum;
if (`${listed}` !== `${apiNames}`)
  throw new Error(`In openapi/control.yaml, make the schema Api list ${apiNames.join(", ")}.`);
write(
  "control-operations.ts",
  `${CONTRACT}export const control: Operation<${idsOf(control)}>[] = ${JSON.stringify(operationsOf(control))};
export const defaults = ${JSON.stringify(defaultsIn(control))};\n`,
);
writeValidators("control-requests", schemasNamed(control, ["ClockChange", "Generation", "Fault"]));

writeValidators("config-schema", { ConfigFile: readYaml("openapi/config.schema.yaml") as object });

write(
  "default-config.ts",
  `import type { Config } from "../model/config.js";
export const defaultConfig: Config = ${JSON.stringify(readYaml("fixtures/config.yaml"))};\n`,
);
write("version.ts", `export const version = "${JSON.parse(readFileSync("package.json", "utf8")).version}";\n`);
write("languages.ts", `export const languageTable: string = ${JSON.stringify(languageTable())};\n`);
write(
  "pools.ts",
  `import type { Pools } from "../seed/pool-types.js";
export const pools: Pools = JSON.parse(${JSON.stringify(JSON.stringify(await drawPools()))});\n`,
);
writeDashboardAssets(DIRECTORY);
