import { copyFileSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { routerOf } from "../../src/create-router.js";
import { createRuntime } from "../../src/create-runtime.js";
import { sampleOutgoing } from "../../src/index.js";
import { openDataFile } from "../../src/node/data/data-file.js";
import { load } from "../../src/node/data/load.js";
import { scratchFolder } from "../support/scratch.js";
import { newFile } from "./server.js";

function folderOf(files) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), typeof content === "string" ? content : JSON.stringify(content));
  }
  return folder;
}

const EVERYWHERE = { repositories: [] };
const content = async (runtime, api, id, key = "repository-key") =>
  (await routerOf(runtime).fetch(`/api/${api}/notification/${id}/content?api_key=${key}`)).text();

test("a folder's files go to the APIs that they came from, each with its zip, and outlast a reset", async () => {
  const folder = folderOf({
    "page.json": { notifications: [sampleOutgoing("v1", { id: "aa" }), sampleOutgoing("v1", { id: "bb" })] },
    "bb.zip": "by id",
    "one.json": { id: 31, created: "2024-01-01T00:00:00Z", metadata: { article: {} } },
    "one.zip": "by name",
    "32/notification.json": { id: "32", metadata: { article: {} } },
    "32/content.zip": "by folder",
    "._page.json": "litter",
  });
  const runtime = createRuntime({ count: 0 });
  load(runtime.state, [folder], EVERYWHERE);
  routerOf(runtime).reset();
  expect(await content(runtime, "v1", "aa")).toMatch(/^PK/);
  expect(await content(runtime, "v1", "bb")).toBe("by id");
  expect(await content(runtime, "v4", 31)).toBe("by name");
  expect(await content(runtime, "v3", 32)).toBe("by folder");
});

test.each([
  [{ "a.json": { id: 1 }, "b.json": { id: 2 }, "c.zip": "" }, "c.zip belongs to no notification"],
  [{ "a.json": { id: "x" }, "b.json": { id: "x", event: "again" } }, "b.json: The router already has"],
  [{ "a.json": "{" }, "a.json is not valid JSON"],
  [{ "a.txt": "" }, "holds no *.json file"],
])("refuses the folder %j", (files, words) => {
  expect(() => load(createRuntime({ count: 0 }).state, [folderOf(files)], EVERYWHERE)).toThrow(words);
});

test("a version 1 file takes given notifications, keeps them, and is not loaded twice", async () => {
  const file = newFile();
  copyFileSync(new URL("version-1.db", import.meta.url), file);
  const folder = folderOf({ "one.json": sampleOutgoing("v1", { id: "aa" }), "one.zip": "kept" });
  const counts = [];
  for (const paths of [[], [folder], [folder], []]) {
    const { runtime, keep, close } = await openDataFile(file, {});
    load(runtime.state, paths, EVERYWHERE);
    keep();
    counts.push(routerOf(runtime).health().notifications);
    if (counts.length > 1) expect(await content(runtime, "v1", "aa", "library-key")).toBe("kept");
    close();
  }
  writeFileSync(join(folder, "one.zip"), "edited");
  const { runtime, close } = await openDataFile(file, {});
  expect(() => load(runtime.state, [folder], EVERYWHERE)).toThrow("one.json has changed since it was loaded");
  close();
  expect(counts.map((count) => count - counts[0])).toEqual([0, 1, 1, 1]);
});

test("a data file keeps the spelling of a loaded notification's numbers", async () => {
  const file = newFile();
  const id = "9007199254740993";
  const item = `{"id":${id},"analysis_date":"2021-02-03T04:05:06Z","created":1.0,"metadata":{"article":{}}}`;
  const folder = folderOf({ "page.json": `[${item}]`, [`${id}.zip`]: "by id" });
  for (const paths of [[folder], []]) {
    const { runtime, keep, close } = await openDataFile(file, { count: 0 });
    load(runtime.state, paths, EVERYWHERE);
    keep();
    expect(await (await routerOf(runtime).fetch(`/api/v4/notification/${id}?api_key=repository-key`)).text()).toBe(
      item,
    );
    expect(await content(runtime, "v4", id)).toBe("by id");
    close();
  }
});
