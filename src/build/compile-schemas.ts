import { _, Ajv2020 } from "ajv/dist/2020.js";
import standalone from "ajv/dist/standalone/index.js";
import { formats } from "../model/formats.js";
import { MOST_VIOLATIONS } from "../model/violations.js";

/** Ajv reports one error or all of them. This makes each of its functions return once it has enough. */
function stopEarly(code: string): string {
  let current = "";
  return code.replace(/function (validate\d+)\(|errors\+\+;/g, (text, name?: string) => {
    current = name ?? current;
    return name ? text : `if(++errors>=${MOST_VIOLATIONS}){${current}.errors=vErrors;return false;}`;
  });
}

/** The source of a module that exports a validator for each schema, and needs no Ajv to run. */
export function compileSchemas(schemas: Record<string, object>, errors: "some" | "all"): string {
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
  return `import { formats } from "../model/formats.js";\n${errors === "all" ? code : stopEarly(code)}\n`;
}
