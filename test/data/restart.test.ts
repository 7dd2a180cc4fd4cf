import { readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { defaultConfig } from "../../src/generated/default-config.js";
import { sampleNotification, samplePackage } from "../../src/index.js";
import { fakerouter } from "../support/command.js";
import { scratchFolder } from "../support/scratch.js";
import { bulkyPackage, digest, NOW, newFile, serveData } from "./server.js";

const configFile = (config) => join(scratchFolder({ "config.json": config }), "config.json");

test.each([
  [["--seed", "7", "--count", "30", "--routing", "instant"], "SIGINT"],
  [["--count", "30", "--routing", "instant", "--now", NOW, "--as-deployed", "--proxy-links"], "SIGTERM"],
])("a server started with %j and ended by %s is the same when it restarts without flags", async (flags, signal) => {
  const file = newFile();
  const first = await serveData(file, ...flags);
  const { body, zip } = bulkyPackage("v4", 700_000);
  const { id } = (await first.deposit("v4", body)).json;
  await first.deposit("v1", samplePackage("v1").body);
  await first.post("/api/v4/config?api_key=other-repository-key", { domains: ["moved.example"] });
  await first.download("v4", id, "repository-key");
  await first.post("/_fake/clock", { advance: "3d" });
  const state = async (server) => ({
    feeds: await server.feeds(),
    accounts: (await server.get("/_fake/accounts")).json,
    deliveries: (await server.get("/_fake/deliveries")).json,
    health: { ...(await server.get("/_fake/health")).json, now: undefined },
  });
  const before = await state(first);
  const { now } = (await first.get("/_fake/health")).json;
  expect(before.feeds[2].map((one) => one.id)).toContain(id);
  expect(JSON.stringify(before.accounts)).toContain("moved.example");
  expect(before.deliveries.total).toBe(1);
  expect(await first.stop(signal)).toBe(0);
  expect(readdirSync(dirname(file))).toEqual(["router.db"]);

  const second = await serveData(file);
  expect(await state(second)).toEqual(before);
  expect(Date.parse((await second.get("/_fake/health")).json.now)).toBeGreaterThanOrEqual(Date.parse(now));
  expect(digest((await second.download("v4", id)).bytes)).toBe(digest(zip));
});

test("an operator can change a key and a limit and add an account, and the feeds stay the same", async () => {
  const file = newFile();
  const first = await serveData(file, "--count", "30", "--routing", "instant");
  await first.deposit("v3", sampleNotification("v3"));
  const feeds = await first.feeds();
  await first.stop();

  const accounts = [
    { id: "westfen", role: "repository", match: { name_variants: ["Westfen College"] } },
    ...defaultConfig.accounts.map((one) => (one.id === "publisher" ? { ...one, key: "rotated" } : one)),
  ];
  await (await serveData(file, "--config", configFile({ accounts }))).stop();
  await (await serveData(file, "--config", configFile({ limits: { list_length: 1 } }))).stop();

  const server = await serveData(file);
  expect(await server.feeds()).toEqual(feeds);
  const notification = sampleNotification("v3", { affiliation: "Westfen College", doi: "10.5555/westfen" });
  expect((await server.deposit("v3", notification)).status).toBe(401);
  const { id } = (await server.deposit("v3", notification, "rotated")).json;
  expect((await server.summary(id)).repositories).toEqual(["westfen"]);
  const list = [1, 2].map((id) => ({ id, notification }));
  expect((await server.post("/api/v3/notification/list?api_key=rotated", list)).status).toBe(413);
});

test("a deposit that fell due before the accounts changed is routed by the old ones", async () => {
  const file = newFile();
  const first = await serveData(file, "--count", "0", "--routing", "1h", "--now", NOW);
  const { id } = (await first.deposit("v3", sampleNotification("v3"))).json;
  // Nothing looks at the queue after this, so the routing is still to be done when the server ends.
  await first.post("/_fake/clock", { advance: "2h" });
  await first.stop();

  const accounts = defaultConfig.accounts.filter((one) => one.id !== "repository");
  const second = await serveData(file, "--config", configFile({ accounts }), "--routing", "manual");
  expect(await second.summary(id)).toMatchObject({ repositories: ["repository"], analysed: "2026-03-05T13:00:00Z" });
});

test("--routing cannot change under deposits that are queued", async () => {
  const file = newFile();
  const first = await serveData(file, "--count", "0", "--routing", "manual");
  const { id } = (await first.deposit("v3", sampleNotification("v3"))).json;
  await first.stop();
  const before = digest(readFileSync(file));
  const { code, stderr } = await fakerouter("serve", "--port", "0", "--data", file, "--routing", "instant");
  expect([code, digest(readFileSync(file))]).toEqual([2, before]);
  expect(stderr).toContain("queued under --routing manual");
  expect((await (await serveData(file)).summary(id)).status).toBe("queued");
});

test("a reset empties the file, and lasts", async () => {
  const file = newFile();
  const first = await serveData(file, "--count", "5", "--routing", "instant", "--now", NOW);
  const seeded = await first.feeds();
  await first.deposit("v3", bulkyPackage("v3", 1e6).body);
  await first.post("/_fake/clock", { advance: "1d" });
  expect((await first.post("/_fake/reset")).status).toBeLessThan(300);
  expect(statSync(file).size).toBeLessThan(100_000);
  const { body, zip } = samplePackage("v1", { affiliation: "Nowhere" });
  const { id } = (await first.deposit("v1", body)).json;
  await first.stop("SIGKILL");

  const second = await serveData(file);
  expect(await second.feeds()).toEqual(seeded);
  expect((await second.get("/_fake/health")).json.now).toBe(NOW);
  expect(digest((await second.download("v1", id)).bytes)).toBe(digest(zip));
});

test("nothing is acknowledged once the file has been deleted", async () => {
  const file = newFile();
  const server = await serveData(file);
  rmSync(file);
  expect(await server.deposit("v3", sampleNotification("v3"))).toMatchObject({
    status: 507,
    json: { error: expect.stringContaining("moved or deleted") },
  });
});
