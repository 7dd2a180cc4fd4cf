// Writes src/generated/, so that reading specs and making data cost nothing at start-up.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import SwaggerParser from "@apidevtools/swagger-parser";
import openapiTS, { astToString, type OpenAPI3 } from "openapi-typescript";
import { apiNames } from "../model/services.js";
import { compileSchemas } from "./compile-schemas.js";
import { writeDashboardAssets } from "./dashboard-assets.js";
import { languageTable } from "./languages.js";
import { operationsOf, type ResolvedSpec, responseSchemasOf } from "./operations.js";
import { writePools } from "./pools.js";
import { readSpec, readYaml } from "./read-spec.js";

const DIRECTORY = "src/generated";
const CONTRACT = 'import type { Operation, Validator } from "../model/contract.js";\n';

const write = (name: string, text: string): void => writeFileSync(`${DIRECTORY}/${name}`, text);

function writeValidators(name: string, schemas: Record<string, object>): void {
  const declarations = Object.keys(schemas).map((key) => `export const ${key}: Validator;\n`);
  write(`${name}.js`, compileSchemas(schemas, "some"));
  write(`${name}.d.ts`, CONTRACT + declarations.join(""));
}

/** Checks a spec, and writes its bundle and its types. */
async function writeSpec(name: string): Promise<ResolvedSpec> {
  const spec = readSpec(name);
  const resolved = await SwaggerParser.validate(structuredClone(spec) as never);
  write(`${name}.json`, `${JSON.stringify(spec, null, 2)}\n`);
  write(`${name}.ts`, astToString(await openapiTS(spec as unknown as OpenAPI3, { defaultNonNullable: false })));
  return resolved as unknown as ResolvedSpec;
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

function operationTable(name: string, spec: ResolvedSpec): string {
  const list = operationsOf(spec);
  const ids = list.map(({ id }) => JSON.stringify(id)).join(" | ");
  return `export const ${name}: Operation<${ids}>[] = ${JSON.stringify(list)};\n`;
}

function schemasNamed(spec: ResolvedSpec, names: string[]): Record<string, object> {
  return Object.fromEntries(Object.entries(spec.components.schemas).filter(([name]) => names.includes(name)));
}

mkdirSync(DIRECTORY, { recursive: true });

let operations = CONTRACT;
for (const name of apiNames) {
  const spec = await writeSpec(name);
  operations += operationTable(name, spec);
  writeValidators(`requests-${name}`, schemasNamed(spec, ["IncomingNotification", "Config"]));
  writeResponseValidators(name, spec);
}
const control = await writeSpec("control");
write("operations.ts", operations);
write("control-operations.ts", CONTRACT + operationTable("control", control));
writeValidators("control-requests", schemasNamed(control, ["ClockChange", "Generation", "Fault"]));

writeValidators("config-schema", { ConfigFile: readYaml("openapi/config.schema.yaml") as object });

write(
  "default-config.ts",
  `import type { Config } from "../model/config.js";
export const defaultConfig: Config = ${JSON.stringify(readYaml("fixtures/config.yaml"))};\n`,
);
write("version.ts", `export const version = "${JSON.parse(readFileSync("package.json", "utf8")).version}";\n`);
write("languages.ts", `export const languageTable: string = ${JSON.stringify(languageTable())};\n`);

await writePools(DIRECTORY);
writeDashboardAssets(DIRECTORY);
