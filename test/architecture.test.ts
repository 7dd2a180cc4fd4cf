import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";

const sources = ["src", "conformance"]
  .flatMap((root) => readdirSync(root, { recursive: true }).map((name) => join(root, name)))
  .filter((path) => /\.tsx?$/.test(path) && !path.includes("generated"));

/** Every import, with those inside the project as paths from its root. */
const imports = sources.flatMap((file) =>
  [...readFileSync(file, "utf8").matchAll(/^(?!\s*\*).*?(?:\bfrom |(?<!typeof )\bimport\()"([^"]+)"/gm)].map(
    ([, name]) => ({
      file,
      target: name.startsWith(".") ? join(dirname(file), name) : name,
    }),
  ),
);

const BASE = ["src/model/", "src/generated/", "src/text/"];
const DOMAIN = [...BASE, "src/packages/", "src/matching/", "src/validation/"];
const MAY_IMPORT = {
  "src/model/": ["src/generated/"],
  "src/text/": BASE,
  "src/packages/": BASE,
  "src/matching/": BASE,
  "src/validation/": [...BASE, "src/matching/"],
  "src/seed/": [...BASE, "src/packages/"],
  "src/samples/": [...BASE, "src/packages/"],
  "src/router/": [...DOMAIN, "src/seed/"],
  "src/apis/": [...DOMAIN, "src/seed/", "src/router/"],
  "src/http/": [...DOMAIN, "src/seed/", "src/router/", "src/apis/"],
  // A suite that shared the fake's logic would share its mistakes.
  "conformance/": ["src/generated/", "src/samples/"],
};

test.each(Object.entries(MAY_IMPORT))("%s imports only from the layers below it", (layer, below) => {
  const own = imports.filter(({ file, target }) => file.startsWith(layer) && /^(src|conformance)\//.test(target));
  expect(own.length).toBeGreaterThan(0);
  expect(own.filter(({ target }) => ![layer, ...below].some((allowed) => target.startsWith(allowed)))).toEqual([]);
});

test("the core imports nothing of Node's, so that it runs in a browser", () => {
  const core = Object.keys(MAY_IMPORT).filter((layer) => layer.startsWith("src/"));
  expect(
    imports.filter(({ file, target }) => target.startsWith("node:") && core.some((layer) => file.startsWith(layer))),
  ).toEqual([]);
});

test("nothing below the options asks whether the router is as deployed", () => {
  const askers = sources.filter(
    (file) =>
      /^src\/(apis|router|http|seed|validation|matching)\//.test(file) &&
      readFileSync(file, "utf8").includes("asDeployed"),
  );
  expect(askers).toEqual([]);
});

test("no file imports itself by way of others, even for types", () => {
  const bare = (path) => path.replace(/\.(js|tsx?)$/, "");
  const graph = new Map(sources.map((file) => [bare(file), []]));
  for (const { file, target } of imports) graph.get(bare(file)).push(bare(target));
  const circles = [];
  const cleared = new Set();
  function visit(file, trail) {
    if (trail.includes(file)) circles.push([...trail.slice(trail.indexOf(file)), file].join(" -> "));
    if (trail.includes(file) || cleared.has(file)) return;
    for (const next of graph.get(file) ?? []) visit(next, [...trail, file]);
    cleared.add(file);
  }
  for (const file of graph.keys()) visit(file, []);
  expect(circles).toEqual([]);
});

test("no code compares with a version's name", () => {
  const comparison = /[=!]== "v\d+"|"v\d+" [=!]==|case "v\d+"|includes\("v\d+"\)/;
  expect(sources.filter((file) => comparison.test(readFileSync(file, "utf8")))).toEqual([]);
});
