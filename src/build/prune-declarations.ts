// tsc declares every source file. This keeps the declarations that the package's entry points reach.
import { readdirSync, readFileSync, rmdirSync, rmSync, statSync } from "node:fs";
import { dirname, join } from "node:path";

const ROOT = "dist/types";
const RELATIVE_IMPORT = /(?:from |import |import\()"(\.[^"]+)\.js"/g;

const exports: Record<string, { types?: string }> = JSON.parse(readFileSync("package.json", "utf8")).exports;
const reached = new Set(Object.values(exports).flatMap(({ types }) => (types ? join(types) : [])));

// A set's iterator also visits what is added on the way.
for (const file of reached) {
  for (const [, path] of readFileSync(file, "utf8").matchAll(RELATIVE_IMPORT)) {
    reached.add(join(dirname(file), `${path}.d.ts`));
  }
}

// In this order a folder comes after its contents.
for (const name of readdirSync(ROOT, { recursive: true, encoding: "utf8" }).sort().reverse()) {
  const path = join(ROOT, name);
  if (!statSync(path).isDirectory()) {
    if (!reached.has(path)) rmSync(path);
  } else if (readdirSync(path).length === 0) rmdirSync(path);
}
