// Every `ts` block in the README and docs/ is a whole program, and is checked against dist/ as a user's would be.
import { execFile } from "node:child_process";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";

const FENCED = /^( *)(`{3,}) *(\w*).*\n([\s\S]*?)^ *\2 *$/gm;

function examplesIn(page) {
  const text = readFileSync(page, "utf8").replaceAll("\r\n", "\n");
  const blocks = [...text.matchAll(FENCED)].filter(([, , , language]) => language === "ts");
  return blocks.map(({ 1: indent, 4: code, index }) => {
    const line = text.slice(0, index).split("\n").length;
    const isTest = /from "(fakerouter\/)?vitest"/.test(code);
    return {
      place: `${page}:${line}`,
      isTest,
      name: `${page.replace(/\W/g, "-")}-${line}${isTest ? ".test" : ""}`,
      // The padding gives errors the page's own line numbers.
      source: "\n".repeat(line) + code.replace(new RegExp(`^${indent}`, "gm"), ""),
    };
  });
}

const pages = ["README.md", ...readdirSync("docs").map((name) => `docs/${name}`)];
const examples = pages.filter((page) => page.endsWith(".md") && existsSync(page)).flatMap(examplesIn);
const project = mkdtempSync(join(tmpdir(), "fakerouter-examples-"));
const { NODE_OPTIONS = "" } = process.env;

function node(...args) {
  const env = {
    ...process.env,
    NODE_OPTIONS: `${NODE_OPTIONS} --import=${new URL("loopback-only.js", import.meta.url)}`,
  };
  return new Promise((done) => {
    execFile(process.execPath, args, { cwd: project, env, timeout: 240_000 }, (error, stdout, stderr) =>
      done({ ok: !error, output: `${stdout}${stderr}${error?.killed ? "It did not end." : ""}` }),
    );
  });
}

function layOutProject() {
  const link = (target, path) => symlinkSync(resolve(target), join(project, path), "junction");
  mkdirSync(join(project, "node_modules"));
  for (const name of ["@msw", "@types", "msw", "typescript", "vitest"])
    link(`node_modules/${name}`, `node_modules/${name}`);
  link(".", "node_modules/fakerouter");
  link("fixtures", "fixtures");
  const compilerOptions = {
    strict: true,
    target: "ES2022",
    lib: ["ESNext", "DOM"],
    module: "NodeNext",
    skipLibCheck: true,
  };
  writeFileSync(join(project, "tsconfig.json"), JSON.stringify({ compilerOptions, include: ["*.ts"] }));
  writeFileSync(join(project, "package.json"), JSON.stringify({ type: "module" }));
  for (const { name, source } of examples) writeFileSync(join(project, `${name}.ts`), source);
}

let compilation: { ok: boolean; output: string };

beforeAll(async () => {
  layOutProject();
  compilation = await node("node_modules/typescript/bin/tsc");
}, 0);

afterAll(() => rmSync(project, { recursive: true }));

test("the examples compile under strict TypeScript", () => {
  expect(examples.length).toBeGreaterThan(0);
  expect(compilation).toEqual({ ok: true, output: "" });
});

test.for(examples)("$place runs", { timeout: 0 }, async ({ name, isTest }) => {
  const runner = isTest ? ["node_modules/vitest/vitest.mjs", "run", "--testTimeout=60000"] : [];
  const { ok, output } = await node(...runner, `${name}.js`);
  expect(ok, output).toBe(true);
});
