// The floor for `validate`: each file of a folder parsed, and nothing done with it.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { SaxesParser } from "saxes";

const [folder] = process.argv.slice(2);
for (const name of readdirSync(folder)) new SaxesParser().write(readFileSync(join(folder, name), "utf8")).close();
