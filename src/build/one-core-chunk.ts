import { relative, resolve } from "node:path";
import type { Plugin } from "esbuild";

/**
 * esbuild makes a chunk for each set of importers, so every late import cuts `core` into smaller pieces, and Node takes
 * about a millisecond to load each. Late code is made to import all of `core`, which has been loaded by then. The paths
 * that `independent` matches are left as they are: they also run without `core`, or want a default export.
 */
export const oneCoreChunk = (core: string, independent: RegExp): Plugin => ({
  name: "one-core-chunk",
  setup(build) {
    build.onResolve({ filter: /^\./ }, ({ kind, importer, path, resolveDir }) =>
      kind === "dynamic-import" && !independent.test(relative(".", importer))
        ? { namespace: "late", path: relative(".", resolve(resolveDir, path)) }
        : undefined,
    );
    build.onLoad({ filter: /./, namespace: "late" }, ({ path }) => ({
      contents: `import ${JSON.stringify(resolve(core))}; export * from ${JSON.stringify(resolve(path))};`,
      resolveDir: ".",
    }));
  },
});
