import { relative, resolve } from "node:path";
import type { Plugin } from "esbuild";

const CORE = resolve("src/create-router.ts");
/** Code that also runs where there is no router, and so must not bring one. */
const INDEPENDENT = /^(conformance|src[\\/](client|msw|samples|packages|text|model|generated))\b/;

/**
 * esbuild makes a chunk for each set of importers, so every late import cuts the router into smaller pieces, and Node
 * takes about a millisecond to load each. Late code is made to import the whole router, which has been loaded by then.
 */
export const oneCoreChunk: Plugin = {
  name: "one-core-chunk",
  setup(build) {
    build.onResolve({ filter: /^\./ }, ({ kind, importer, path, resolveDir }) =>
      kind === "dynamic-import" && !INDEPENDENT.test(relative(".", importer))
        ? { namespace: "late", path: relative(".", resolve(resolveDir, path)) }
        : undefined,
    );
    build.onLoad({ filter: /./, namespace: "late" }, ({ path }) => ({
      contents: `import ${JSON.stringify(CORE)}; export * from ${JSON.stringify(resolve(path))};`,
      resolveDir: ".",
    }));
  },
};
