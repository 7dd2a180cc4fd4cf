// Writes dist/. Bundling is for start-up time: Node takes longer to find many small modules than to run them.
import { chmodSync, cpSync, existsSync, readdirSync, rmSync } from "node:fs";
import { type BuildOptions, build, type Plugin } from "esbuild";
import { writeCommonJs } from "./commonjs.js";
import { oneCoreChunk } from "./one-core-chunk.js";

const ENTRY_POINTS = {
  index: "src/index.ts",
  node: "src/node.ts",
  msw: "src/msw.ts",
  client: "src/client.ts",
  vitest: "src/vitest.ts",
  conformance: "conformance/index.ts",
};
const CLI = "src/cli/main.ts";
const WITHOUT_ROUTER = /^(conformance|src[\\/](client|msw|samples|packages|text|model|generated))\b/;

/** Swagger UI is as large as all the rest, so the three bundles share one copy. Each reads it from a folder in dist/. */
const sharedDocs: Plugin = {
  name: "shared-docs",
  setup: ({ onResolve }) =>
    onResolve({ filter: /\/docs-assets\.js$/ }, () => ({ path: "../docs.cjs", external: true })),
};

// The declarations are tsc's, which takes longer than all of this, and so is not run for every test.
for (const name of existsSync("dist") ? readdirSync("dist") : []) {
  if (name !== "types") rmSync(`dist/${name}`, { recursive: true });
}

await build({
  entryPoints: ["src/generated/docs-assets.js"],
  outfile: "dist/docs.cjs",
  format: "cjs",
  platform: "node",
});

const options: BuildOptions = {
  outdir: "dist",
  chunkNames: "chunks/[name]-[hash]",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  packages: "external",
  logLevel: "warning",
};
const oneRouterChunk = oneCoreChunk("src/create-router.ts", WITHOUT_ROUTER);
await build({ ...options, entryPoints: ENTRY_POINTS, plugins: [oneRouterChunk, sharedDocs] });
// Apart, since sharing code with the library's entry points would cut the command into twenty pieces.
await build({
  ...options,
  entryPoints: { cli: CLI },
  plugins: [oneCoreChunk(CLI, /^src[\\/]generated\b/), sharedDocs],
});
chmodSync("dist/cli.js", 0o755);

const { vitest: _, ...required } = ENTRY_POINTS;
await writeCommonJs(required, sharedDocs);

cpSync("openapi", "dist/openapi", { recursive: true });
for (const name of readdirSync("src/generated")) {
  if (name.endsWith(".json")) cpSync(`src/generated/${name}`, `dist/openapi/${name}`);
  // tsc passes over declarations that it did not write.
  if (name.endsWith(".d.ts")) cpSync(`src/generated/${name}`, `dist/types/src/generated/${name}`);
}
