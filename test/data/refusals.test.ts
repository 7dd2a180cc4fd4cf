import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import Database from "libsql";
import { expect, test } from "vitest";
import { sampleNotification } from "../../src/index.js";
import { fakerouter, ROOT, run, serve } from "../support/command.js";
import { scratchFolder } from "../support/scratch.js";
import { digest, NOW, newFile, serveData } from "./server.js";

const contentsBeside = (file) =>
  readdirSync(dirname(file)).map((name) => [name, digest(readFileSync(join(dirname(file), name)))]);

async function expectRefusal(file, flags, cause) {
  const before = contentsBeside(file);
  const { code, stdout, stderr } = await fakerouter("serve", "--port", "0", "--data", file, ...flags);
  expect({ code, stdout }).toEqual({ code: 2, stdout: "" });
  expect(stderr).toMatch(/^fakerouter: .*\n$/);
  expect(stderr).toMatch(cause);
  expect(contentsBeside(file)).toEqual(before);
}

async function madeWith(...flags) {
  const file = newFile();
  await (await serveData(file, ...flags)).stop();
  return file;
}

function execute(file, sql) {
  const database = new Database(file);
  database.exec(sql);
  database.close();
}

test("flags that contradict the file are refused by name, and those that repeat it are taken", async () => {
  const flags = ["--seed", "7", "--count", "3", "--now", NOW, "--quirk", "json-404"];
  const file = await madeWith(...flags);
  for (const [contradiction, cause] of [
    [["--seed", "1"], "made with --seed 7.* Leave out --seed 1,"],
    [["--count", "250"], "made with --count 3.* Leave out --count 250,"],
    [["--now", "2027-01-01"], `made with --now ${NOW}`],
    [["--as-deployed"], "made without --as-deployed"],
    [["--proxy-links"], "made without --proxy-links"],
    [["--without-quirk", "json-404"], "made with json-404 on"],
    [["--quirk", "unmatched-deleted"], "made with unmatched-deleted off"],
    [["--quirk", "json-405"], "no quirk"],
  ]) {
    await expectRefusal(file, contradiction, new RegExp(cause));
  }
  expect((await (await serveData(file, ...flags)).feeds())[1]).toHaveLength(3);
});

test("a newer format is refused", async () => {
  const file = await madeWith();
  execute(file, "PRAGMA user_version = 3");
  await expectRefusal(file, [], /format version 3.*Upgrade/);
});

test.each(["x", "Notes that someone would be sorry to lose.\n".repeat(50)])(
  "a file of text is refused (%#)",
  (text) => {
    const file = newFile();
    writeFileSync(file, text);
    return expectRefusal(file, [], /is not a fakerouter data file/);
  },
);

test.each(["DELETE", "WAL"])("another application's database in %s mode is refused", async (mode) => {
  const file = newFile();
  execute(file, `PRAGMA journal_mode = ${mode}; PRAGMA user_version = 1; CREATE TABLE settings (json)`);
  await expectRefusal(file, [], /another application's/);
});

test("a file that has been cut short is refused", async () => {
  const file = await madeWith();
  truncateSync(file, 9000);
  await expectRefusal(file, [], /is damaged/);
});

test("a file in use is refused, and its server goes on", async () => {
  const file = await madeWith();
  const server = await serveData(file);
  await expectRefusal(file, [], /in use by another process/);
  expect((await server.deposit("v3", sampleNotification("v3"))).status).toBe(201);
  await expectRefusal(file, [], /in use by another process/);
});

test("a missing folder, or a folder for a file, is refused", async () => {
  const folder = scratchFolder();
  expect(await fakerouter("serve", "--port", "0", "--data", join(folder, "missing", "router.db"))).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(`there is no folder ${join(folder, "missing")}`),
  });
  expect((await fakerouter("serve", "--port", "0", "--data", folder)).stderr).toContain("is not a file");
  expect(readdirSync(folder)).toEqual([]);
});

test("a start that fails makes no file and changes none", async () => {
  const { port } = new URL((await serve()).origin);
  await expectRefusal(newFile(), ["--port", port], /port is in use/);
  await expectRefusal(newFile(), ["--routing", "soon"], /soon/);
  await expectRefusal(await madeWith(), ["--port", port, "--routing", "manual"], /port is in use/);
});

test("an empty file counts as new, whatever its name", async () => {
  const file = join(scratchFolder({ "it's 100% ?new#.db": "" }), "it's 100% ?new#.db");
  await (await serveData(file, "--seed", "9")).stop();
  await expectRefusal(file, ["--seed", "1"], /made with --seed 9/);
});

test("without libsql, --data says how to get it", async () => {
  const folder = scratchFolder({ "package.json": { type: "module" } });
  cpSync(`${ROOT}dist`, join(folder, "dist"), { recursive: true, filter: (path) => !path.endsWith("types") });
  for (const name of Object.keys(JSON.parse(readFileSync(`${ROOT}package.json`, "utf8")).dependencies)) {
    mkdirSync(dirname(join(folder, "node_modules", name)), { recursive: true });
    symlinkSync(`${ROOT}node_modules/${name}`, join(folder, "node_modules", name));
  }
  const args = ["dist/cli.js", "serve", "--port", "0", "--data", "router.db"];
  const { code, stderr } = await run(process.execPath, args, { cwd: folder });
  expect([code, existsSync(join(folder, "router.db"))]).toEqual([2, false]);
  expect(stderr).toContain("npm install libsql");
});
