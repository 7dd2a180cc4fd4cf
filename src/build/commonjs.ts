// For Jest, which cannot load ES modules without settings. Node's own `require` gets the ES modules.
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

/** It has no CommonJS build, so it goes into ours, with its licence. */
const ESM_ONLY = "entities";

/** One bundle behind all entry points, so that they share their classes. A module in it runs when it is first required. */
export async function writeCommonJs(entryPoints: Record<string, string>): Promise<void> {
  const entries = Object.entries(entryPoints);
  const { dependencies, optionalDependencies, peerDependencies } = JSON.parse(readFileSync("package.json", "utf8"));
  const packages = Object.keys({ ...dependencies, ...optionalDependencies, ...peerDependencies });
  await build({
    stdin: {
      contents: entries.map(([name, path]) => `exports.${name} = () => require("./${path}");`).join("\n"),
      resolveDir: ".",
    },
    outfile: "dist/cjs/all.cjs",
    bundle: true,
    format: "cjs",
    platform: "node",
    target: "node20",
    supported: { "dynamic-import": false },
    external: packages.filter((name) => name !== ESM_ONLY),
    logLevel: "warning",
  });
  cpSync(`node_modules/${ESM_ONLY}/LICENSE`, `dist/cjs/${ESM_ONLY}.LICENSE`);
  for (const [name] of entries)
    writeFileSync(`dist/cjs/${name}.cjs`, `module.exports = require("./all.cjs").${name}();\n`);
}
