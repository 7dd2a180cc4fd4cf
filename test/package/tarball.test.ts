import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire, isBuiltin } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build } from "esbuild";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import { samplePackage } from "../../src/index.js";
import { linksIn } from "../docs/links.js";
import { ROOT, run, serve } from "../support/command.js";
import { createProject, resolutions, succeed, typeErrors } from "./project.js";

const scratch = mkdtempSync(join(tmpdir(), "fakerouter-package-"));
const tarball = join(scratch, `${manifest.name}-${manifest.version}.tgz`);
const pinned = (name) => `${name}@${manifest.devDependencies[name]}`;

beforeAll(() => succeed(ROOT, "npm", "pack", "--pack-destination", scratch));
afterAll(() => rmSync(scratch, { recursive: true }));

/** Declares a project, and that its program compiles. */
function project(name, program, installArguments) {
  const folder = join(scratch, name);
  beforeAll(() => createProject(folder, program, [tarball, ...installArguments]));
  test.each(Object.keys(resolutions))("the types hold under %s resolution", async (resolution) => {
    expect(await typeErrors(folder, program, resolution)).toEqual([]);
  });
  return { folder, present: (...names) => names.filter((one) => existsSync(join(folder, "node_modules", one))) };
}

async function outputOf(folder, program) {
  await build({ entryPoints: [join(folder, program)], outfile: join(folder, "program.js") });
  return JSON.parse(await succeed(folder, process.execPath, "program.js"));
}

describe("installed alone", () => {
  const { folder, present } = project("alone", "core.ts", ["--omit=optional"]);
  const installed = join(folder, "node_modules/fakerouter");
  const command = join(folder, "node_modules/.bin/fakerouter");
  const fixture = (name) => join(installed, "fixtures/v3", name);

  test("it brings no optional package", () => {
    expect(present("msw", "@msw/data", "vitest", "libsql", "ssh2", "@types/node")).toEqual([]);
  });

  test("the command serves, takes a deposit, delivers it, and passes its own check", async () => {
    const server = spawn(command, ["serve", "--port", "0", "--quiet", "--routing", "instant"], { cwd: folder });
    onTestFinished(() => void server.kill());
    const origin = `${(await once(server.stdout, "data"))[0]}`.trim();
    const base = `${origin}/api/v3`;

    const body = new FormData();
    const zip = readFileSync(fixture("article.zip"));
    body.set("metadata", new Blob([readFileSync(fixture("metadata.json"))], { type: "application/json" }));
    body.set("content", new Blob([zip], { type: "application/zip" }));
    const { id } = await (await fetch(`${base}/notification?api_key=publisher-key`, { method: "POST", body })).json();
    const since = new Date(Date.now() - 600_000).toISOString().slice(0, 10);
    const { notifications } = await (await fetch(`${base}/routed/repository?since=${since}&pageSize=100`)).json();
    const { links } = notifications.find((notification) => notification.id === id);
    const download = await fetch(`${links[0].url}?api_key=repository-key`);
    expect(Buffer.from(await download.arrayBuffer())).toEqual(zip);

    const keys = ["--publisher-key", "publisher-key", "--repository-key", "repository-key"];
    await succeed(folder, command, "check", base, "--write", ...keys, "--repository-id", "repository");
    expect((await fetch(origin)).status).toBe(200);
  });

  test("the command validates a package", async () => {
    expect(await succeed(folder, command, "validate", fixture("article.zip"))).toContain("Northwold");
  });

  test("--data says what to install", async () => {
    const { code, stderr } = await run(command, ["serve", "--port", "0", "--data", "router.db"], { cwd: folder });
    expect([code, stderr]).toEqual([2, expect.stringContaining("npm install libsql")]);
  });

  test("--sftp-port says what to install", async () => {
    const { code, stderr } = await run(command, ["serve", "--port", "0", "--sftp-port", "0"], { cwd: folder });
    expect([code, stderr]).toEqual([2, expect.stringContaining("npm install ssh2")]);
  });

  test("the library, the server, the client and the suite work together", async () => {
    expect(await outputOf(folder, "core.ts")).toEqual({ titles: ["Packed"], ok: true });
  });

  test("the OpenAPI files can be found by name", () => {
    const { resolve } = createRequire(join(folder, "program.js"));
    for (const name of readdirSync(join(ROOT, "openapi")).filter((one) => one.endsWith(".yaml"))) {
      expect(readFileSync(resolve(`fakerouter/openapi/${name}`))).toEqual(readFileSync(join(ROOT, "openapi", name)));
    }
    for (const name of ["v3.json", "v4.deployed.json"]) {
      expect(JSON.parse(readFileSync(resolve(`fakerouter/openapi/${name}`), "utf8")).paths).toHaveProperty("/routed");
    }
  });

  test("no link in its manual leads out of it", () => {
    const { count, broken } = linksIn(installed);
    expect(count).toBeGreaterThan(0);
    expect(broken).toEqual([]);
  });

  test("it depends on exactly the packages that its code imports", async () => {
    const scripts = readdirSync(join(installed, "dist")).filter((name) => name.endsWith(".js"));
    const { metafile } = await build({
      entryPoints: scripts.map((name) => join(installed, "dist", name)),
      bundle: true,
      packages: "external",
      platform: "node",
      format: "esm",
      outdir: scratch,
      write: false,
      metafile: true,
      logLevel: "error",
    });
    const imported = Object.values(metafile.inputs)
      .flatMap(({ imports }) => imports)
      .filter(({ external, path }) => external && !isBuiltin(path) && path !== "<runtime>")
      .map(({ path }) => /^(@[^/]+\/)?[^/]+/.exec(path)[0]);
    const { dependencies, optionalDependencies, peerDependencies } = manifest;
    const declared = Object.keys({ ...dependencies, ...optionalDependencies, ...peerDependencies });
    expect([...new Set(imported)].sort()).toEqual(declared.sort());
  });
});

describe("installed with MSW", () => {
  const { folder, present } = project("with-msw", "handlers.ts", [pinned("msw"), "--omit=optional"]);

  test("the handlers work without @msw/data, and the collections ask for it", async () => {
    expect(present("@msw/data", "vitest")).toEqual([]);
    expect(await outputOf(folder, "handlers.ts")).toEqual({
      total: 7,
      refusal: expect.stringContaining("npm install --save-dev @msw/data"),
    });
  });

  test("they can be bundled for a browser without it", async () => {
    const entryPoints = [join(folder, "handlers.ts")];
    const { warnings } = await build({ entryPoints, bundle: true, format: "esm", platform: "browser", write: false });
    expect(warnings).toEqual([]);
  });
});

describe("installed with Vitest", () => {
  // Vitest's own bundler is an optional dependency.
  const { folder, present } = project("with-vitest", "fixture.spec.ts", [pinned("vitest"), pinned("@types/node")]);

  test("the fixture and the suite run as a user's tests", async () => {
    expect(present("msw")).toEqual([]);
    const report = await succeed(folder, "node_modules/.bin/vitest", "run", "fixture.spec.ts", "--reporter=json");
    expect(JSON.parse(report).numPassedTests).toBeGreaterThan(1);
  });
});

describe("installed with Jest and a generator", () => {
  const folder = join(scratch, "with-jest");
  const tools = [
    "jest@30.5.2",
    "jest-environment-jsdom@30.5.2",
    "msw@2.7.0",
    "@hey-api/openapi-ts@0.95.0",
    pinned("typescript"),
  ];
  beforeAll(() => createProject(folder, "required.test.cjs", [tarball, ...tools]));

  test("Jest requires it with no settings", async () => {
    expect(JSON.parse(await succeed(folder, "node_modules/.bin/jest", "--json")).numPassedTests).toBe(4);
  });

  test("and under its jsdom, which lacks Request and TextEncoder", async () => {
    const report = await succeed(folder, "node_modules/.bin/jest", "--json", "--env", "jsdom", "-t", "goes in");
    expect(JSON.parse(report).numPassedTests).toBe(2);
  });

  test.each(["v1", "v3.deployed", "v4"])(
    "a client generated from %s.json deposits a package as the manual says",
    async (spec) => {
      const [, recipe] = /```typescript\n(.*?)```/s.exec(readFileSync(join(ROOT, "docs/other-languages.md"), "utf8"));
      const input = `./node_modules/fakerouter/dist/openapi/${spec}.json`;
      await succeed(folder, "node_modules/.bin/openapi-ts", "-i", input, "-o", "router");
      writeFileSync(join(folder, "deposit.ts"), recipe);
      expect(await typeErrors(folder, "deposit.ts", "bundler")).toEqual([]);
      const outfile = join(folder, `${spec}.mjs`);
      await build({ entryPoints: [join(folder, "deposit.ts")], bundle: true, format: "esm", outfile });
      const { deposit } = await import(outfile);
      const api = spec.split(".")[0];
      for (const flags of [[], ["--as-deployed"]]) {
        const { origin } = await serve("--count", "0", "--routing", "instant", ...flags);
        const { metadata, zip } = samplePackage(api);
        const { data } = await deposit(`${origin}/api/${api}`, "publisher-key", metadata, zip);
        const download = await fetch(`${data.location}/content?api_key=repository-key`);
        expect(new Uint8Array(await download.arrayBuffer())).toEqual(zip);
      }
    },
  );
});
