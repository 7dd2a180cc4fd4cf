// Mutates the fake's documented behaviour, with `check --write` as the only test, and prints the mutants that survive.
//   tsx test/mutation/run.ts [--fake DIR] [--suite FILE] [--sample N] [--seed N] [--only 3,14] [--earlier FILE]
// DIR is a built checkout, and FILE a built suite. Holding DIR and the seed still gives two suites the same mutants.
// --earlier is the output of such a run: the rule that killed a mutant then is tried alone first, which is far quicker.
import { readFileSync, rmSync } from "node:fs";
import { relative, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { build } from "esbuild";
import fc from "fast-check";
import { instrument } from "./instrument.js";

const { values: options } = parseArgs({
  options: {
    fake: { type: "string", default: "." },
    suite: { type: "string", default: "dist/conformance.js" },
    sample: { type: "string" },
    seed: { type: "string", default: "1" },
    only: { type: "string" },
    earlier: { type: "string" },
  },
});
const root = resolve(options.fake);
const isTarget = (file) => /^src\/(apis|router)\//.test(file) && !/quirk/.test(file);
const mostSteps = 5_000_000;

/** The fake with every mutant in it, and the mutants in an order that does not depend on the bundler's. */
async function bundle() {
  const settings = { entryPoints: [`${root}/src/index.ts`], bundle: true, format: "esm", platform: "node" };
  const common = { ...settings, packages: "external", absWorkingDir: root };
  const { metafile } = await build({ ...common, write: false, metafile: true });
  const mutants = [];
  const files = Object.keys(metafile.inputs).filter(isTarget).sort();
  const texts = new Map(
    files.map((file) => [file, instrument(file, readFileSync(`${root}/${file}`, "utf8"), mutants)]),
  );
  const load = ({ path }) => {
    const contents = texts.get(relative(root, path));
    return contents && { contents, loader: "ts" };
  };
  const outfile = resolve(`dist/mutants-${process.pid}.js`);
  await build({
    ...common,
    outfile,
    plugins: [{ name: "mutate", setup: (on) => on.onLoad({ filter: /\.ts$/ }, load) }],
  });
  return { mutants: mutants.map((mutant, id) => ({ ...mutant, id })), outfile };
}

let [active, steps, reached] = [-1, 0, new Set()];
globalThis.mutant = (id) => {
  if (++steps > mostSteps) throw new Error("The mutant does not stop.");
  if (active < 0) reached.add(id);
  return id === active;
};

const { mutants, outfile } = await bundle();
const { createRouter } = await import(pathToFileURL(outfile).href);
rmSync(outfile);
const { runConformance } = await import(pathToFileURL(resolve(options.suite)).href);
// A mutant that crashes makes the fake log the error, and may leave a promise rejected.
console.error = () => {};
process.on("unhandledRejection", () => {});

/** The first rule that objects. Deposits stay queued until a feed is read, which moves the clock on. */
async function objection(api, only?) {
  steps = 0;
  try {
    const router = createRouter({ count: 40, routing: "1s", now: "2026-03-17T14:25:36Z" });
    const tick = { method: "POST", headers: { "content-type": "application/json" }, body: '{"advance":"1s"}' };
    const { results } = await runConformance({
      baseUrl: `http://router.example/api/${api}`,
      async fetch(url, init) {
        if (url.includes("/routed")) await router.fetch("/_fake/clock", tick);
        return router.fetch(url, init);
      },
      publisherKey: "publisher-key",
      otherPublisherKey: "other-publisher-key",
      repositoryKey: "repository-key",
      repositoryId: "repository",
      write: true,
      only,
      waitMs: 1,
      timeoutMs: 20_000,
    });
    return results.find(({ status }) => status === "fail" || status === "warn")?.id;
  } catch (error) {
    return `no verdict: ${error.message}`;
  }
}

const coverage = new Map();
for (const api of ["v4", "v3", "v1"]) {
  reached = new Set();
  const objected = await objection(api);
  if (objected) throw new Error(`The fake fails on ${api} without a mutant: ${objected}`);
  coverage.set(api, reached);
}

const size = Math.min(Number(options.sample ?? mutants.length), mutants.length);
const shuffle = fc.shuffledSubarray(mutants, { minLength: mutants.length });
const chosen = options.only
  ? options.only.split(",").map((id) => mutants[id])
  : fc.sample(shuffle, { seed: Number(options.seed), numRuns: 1 })[0].slice(0, size);

const earlier = options.earlier ? readFileSync(options.earlier, "utf8") : "";
const earlierKillers = new Map(
  [...earlier.matchAll(/^killed (\d+) .* \[([\w.-]+)\]$/gm)].map(([, id, rule]) => [Number(id), rule]),
);

const counts = { killed: 0, survived: 0, unreached: 0 };
const brief = (code) => code.replace(/\s+/g, " ").slice(0, 100);
for (const { id, file, line, from, to } of chosen) {
  active = id;
  const apis = [...coverage.keys()].filter((api) => coverage.get(api).has(id));
  let killer: string | undefined;
  const likeliest = earlierKillers.get(id);
  for (const api of likeliest ? apis : [])
    killer ??= (await objection(api, [likeliest])) === likeliest ? likeliest : undefined;
  for (const api of apis) killer ??= await objection(api);
  const outcome = killer ? "killed" : apis.length > 0 ? "survived" : "unreached";
  counts[outcome]++;
  console.log(`${outcome} ${id} ${file}:${line} ${brief(from)} => ${brief(to)}${killer ? ` [${brief(killer)}]` : ""}`);
}
console.log(`${chosen.length} of ${mutants.length} mutants: ${JSON.stringify(counts)}`);
