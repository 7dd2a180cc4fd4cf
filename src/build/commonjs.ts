// For Jest, which cannot load ES modules without settings. Node's own `require` gets the ES modules.
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { build, type Plugin } from "esbuild";

/** The first has no CommonJS build, and the second's default export is another there. They go into ours, licences too. */
const BUNDLED = ["entities", "openapi-fetch"];

/** Recent releases of MSW need settings in Jest. That should fail where MSW is used, not where we are required. */
const mswWhenUsed: Plugin = {
  name: "msw-when-used",
  setup(bundler) {
    bundler.onResolve({ filter: /^msw$/, namespace: "file" }, () => ({ path: "msw", namespace: "lazy" }));
    bundler.onLoad({ filter: /^/, namespace: "lazy" }, () => ({
      contents: 'module.exports = { get http() { return require("msw").http; } };',
    }));
  },
};

/** Jest's jsdom hides some of these. All then come from Node, so that they fit together, and the test's own stay as they are. */
const WEB = "Blob FormData Headers ReadableStream Request Response TextDecoder TextEncoder structuredClone".split(" ");
const FIND_WEB = `const webGlobals = ${JSON.stringify(WEB)}.every((name) => name in globalThis)
  ? globalThis : require("node:vm").runInThisContext("globalThis");`;

/** One bundle behind all entry points, so that they share their classes. A module in it runs when it is first required. */
export async function writeCommonJs(entryPoints: Record<string, string>, plugin: Plugin): Promise<void> {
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
    banner: { js: `"use strict";\n${FIND_WEB}` },
    define: Object.fromEntries(
      WEB.flatMap((name) => [name, `globalThis.${name}`].map((spelling) => [spelling, `webGlobals.${name}`])),
    ),
    supported: { "dynamic-import": false },
    external: packages.filter((name) => !BUNDLED.includes(name)),
    plugins: [mswWhenUsed, plugin],
    logLevel: "warning",
  });
  for (const name of BUNDLED) cpSync(`node_modules/${name}/LICENSE`, `dist/cjs/${name}.LICENSE`);
  for (const [name] of entries)
    writeFileSync(`dist/cjs/${name}.cjs`, `module.exports = require("./all.cjs").${name}();\n`);
}
