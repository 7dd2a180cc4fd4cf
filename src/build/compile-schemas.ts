import { _, Ajv2020 } from "ajv/dist/2020.js";
import standalone from "ajv/dist/standalone/index.js";
import { formats } from "../model/formats.js";

/** The source of a module that exports a validator for each schema, and needs no Ajv to run. */
export function compileSchemas(schemas: Record<string, object>): string {
  const ajv = new Ajv2020({
    allErrors: true,
    allowUnionTypes: true,
    messages: false,
    code: { source: true, esm: true, formats: _`formats` },
    formats: { ...formats, binary: true, int64: true },
  });
  for (const [name, schema] of Object.entries(schemas)) ajv.addSchema(schema, name);
  const code = standalone.default(ajv, Object.fromEntries(Object.keys(schemas).map((name) => [name, name])));
  if (code.includes("require(")) throw new Error("A schema uses a keyword that needs Ajv at run time.");
  return `import { formats } from "../model/formats.js";\n${code}\n`;
}
