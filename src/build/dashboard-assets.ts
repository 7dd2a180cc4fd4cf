import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename } from "node:path";
import { buildSync } from "esbuild";
import { apiNames } from "./read-spec.js";

type Files = Record<string, string>;

const SWAGGER_FILES = [
  "swagger-ui-bundle.js",
  "swagger-ui.css",
  "swagger-ui-bundle.js.LICENSE.txt",
  "LICENSE",
  "NOTICE",
];

function bundle(entry: string): string {
  const { outputFiles } = buildSync({
    entryPoints: [`src/dashboard/${entry}`],
    bundle: true,
    minify: true,
    write: false,
    format: "esm",
    target: ["chrome123", "firefox120", "safari17.5"],
  });
  return outputFiles.map(({ text }) => text).join("");
}

/** Writes the dashboard's static files as modules, so that nothing has to find them on disk at run time. */
export function writeDashboardAssets(directory: string): void {
  const { resolve } = createRequire(import.meta.url);
  const own: Files = {
    "dashboard.js": bundle("client/main.ts"),
    "dashboard.css": bundle("styles/main.css"),
    "icon.svg": readFileSync("src/dashboard/icon.svg", "utf8"),
  };
  const specs = [...apiNames.flatMap((name) => [name, `${name}.deployed`]), "control"];
  const paths = [
    ...SWAGGER_FILES.map((name) => resolve(`swagger-ui-dist/${name}`)),
    ...specs.map((name) => `${directory}/${name}.json`),
  ];
  const docs: Files = Object.fromEntries(paths.map((path) => [basename(path), readFileSync(path, "utf8")]));
  const hash = createHash("sha256")
    .update(JSON.stringify([own, docs]))
    .digest("hex");
  for (const [name, files] of Object.entries({ "dashboard-assets": own, "docs-assets": docs })) {
    writeFileSync(
      `${directory}/${name}.js`,
      `export const files = new Map(${JSON.stringify(Object.entries(files))});\n`,
    );
    writeFileSync(`${directory}/${name}.d.ts`, "export const files: ReadonlyMap<string, string>;\n");
  }
  writeFileSync(`${directory}/assets-version.ts`, `export const assetsVersion = "${hash.slice(0, 12)}";\n`);
}
