import { expect, onTestFinished, test, vi } from "vitest";
import { routerOf } from "../../src/create-router.js";
import { createRuntime } from "../../src/create-runtime.js";
import { sampleNotification, samplePackage } from "../../src/index.js";
import { Connection } from "../../src/node/data/connection.js";
import { openDataFile } from "../../src/node/data/data-file.js";
import { routerFor } from "../support/router.js";
import { bulkyPackage, digest, NOW, newFile } from "./server.js";

const clientOf = (runtime) => routerFor("v4", {}, routerOf(runtime));

async function open(file, options) {
  const load = vi.spyOn(Connection, "load");
  const { runtime, keep, close } = await openDataFile(file, options);
  const connection = await load.mock.results.at(-1).value;
  keep();
  onTestFinished(close);
  // SQLite raises a limit that is below the file's size to that size.
  const leaveRoom = (pages) => connection.value(`PRAGMA kept.max_page_count = ${pages}`);
  return { ...clientOf(runtime), close, leaveRoom, store: runtime.state.settings.store };
}

const SAME_DOI = { doi: "10.5555/again" };
const listOf = (length) =>
  Array.from({ length }, (_, id) => ({ id: id + 1, notification: sampleNotification("v4", SAME_DOI) }));
const large = () => bulkyPackage("v4", 1e6, SAME_DOI);

test("a deposit that does not fit is a 507, and leaves no trace", async () => {
  const file = newFile();
  const api = await open(file, { count: 0, routing: "instant" });
  const first = await api.deposit(samplePackage("v4").body);
  api.leaveRoom(40);
  const refused = await api.post("/notification", "publisher", large().body);
  expect([refused.status, refused.json.error]).toEqual([507, expect.stringContaining("disk is full")]);
  expect((await api.post("/notification/list", "publisher", listOf(200))).status).toBe(507);
  expect(api.router.health().notifications).toBe(1);

  api.leaveRoom(10_000);
  expect(await api.deposit(large().body)).toBe(first + 1);
  api.close();
  const again = await open(file, {});
  expect(again.router.health().notifications).toBe(2);
  expect(digest((await again.get(`/notification/${first + 1}/content`, "publisher")).bytes)).toBe(digest(large().zip));
});

test("while routing cannot be stored, deposits stay queued, and nothing that would change it is taken", async () => {
  const api = await open(newFile(), { count: 0, routing: "1h" });
  await api.post("/notification/list", "publisher", listOf(50));
  api.router.clock({ advance: "2h" });
  api.leaveRoom(1);
  expect((await api.get("/routed/repository?since=2020-01-01", "repository")).json.total).toBe(0);
  expect((await api.post("/config", "repository", { name_variants: ["Elsewhere"] })).status).toBe(507);
  api.leaveRoom(10_000);
  expect((await api.get("/routed/repository?since=2020-01-01", "repository")).json.total).toBe(50);
});

test("a reset makes room", async () => {
  const api = await open(newFile(), { count: 0 });
  await api.deposit(large().body);
  api.leaveRoom(1);
  expect((await api.post("/notification", "publisher", large().body)).status).toBe(507);
  api.router.reset();
  expect((await api.post("/notification", "publisher", large().body)).status).toBe(201);
});

test("packages do not count against the memory limit", async () => {
  const api = await open(newFile(), { count: 0, config: { limits: { memory_bytes: 3e6 } } });
  for (let count = 0; count < 4; count++) await api.deposit(large().body);
  expect(api.router.health().notifications).toBe(4);
});

test("a long queue is stored in a few writes, and routed as it would be one at a time", async () => {
  const options = { count: 0, now: NOW, routing: "manual", asDeployed: true };
  const list = listOf(600);
  const together = await open(newFile(), options);
  await together.post("/notification/list", "publisher", list);
  const append = vi.spyOn(together.store, "append");
  expect(together.router.route()).toEqual({ routed: 600 });
  expect(append.mock.calls.length).toBeLessThan(5);

  const singly = clientOf(createRuntime(options));
  for (const { notification } of list) await singly.routed(notification);
  const outcomes = ({ router }) => router.notifications({ pageSize: 600 }).items;
  expect(outcomes(together)).toEqual(outcomes(singly));
  // They share a DOI, so the real server delivers only the first.
  expect(outcomes(together).filter(({ status }) => status === "routed")).toHaveLength(1);
});
