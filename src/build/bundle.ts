// Writes dist/. Bundling is for start-up time: Node takes longer to find many small modules than to run them.
import { chmodSync, cpSync, existsSync, readdirSync, rmSync } from "node:fs";
import { build } from "esbuild";
import { writeCommonJs } from "./commonjs.js";
import { oneCoreChunk } from "./one-core-chunk.js";

const ENTRY_POINTS = {
  index: "src/index.ts",
  node: "src/node.ts",
  msw: "src/msw.ts",
  client: "src/client.ts",
  vitest: "src/vitest.ts",
  conformance: "conformance/index.ts",
  cli: "src/cli/main.ts",
};

// The declarations are tsc's, which takes longer than all of this, and so is not run for every test.
for (const name of existsSync("dist") ? readdirSync("dist") : []) {
  if (name !== "types") rmSync(`dist/${name}`, { recursive: true });
}

await build({
  entryPoints: ENTRY_POINTS,
  outdir: "dist",
  chunkNames: "chunks/[name]-[hash]",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  packages: "external",
  plugins: [oneCoreChunk],
  logLevel: "warning",
});
chmodSync("dist/cli.js", 0o755);

const { cli: _, vitest: __, ...required } = ENTRY_POINTS;
await writeCommonJs(required);

cpSync("openapi", "dist/openapi", { recursive: true });
for (const name of readdirSync("src/generated")) {
  if (name.endsWith(".json")) cpSync(`src/generated/${name}`, `dist/openapi/${name}`);
  // tsc passes over declarations that it did not write.
  if (name.endsWith(".d.ts")) cpSync(`src/generated/${name}`, `dist/types/src/generated/${name}`);
}
