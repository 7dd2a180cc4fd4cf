import { spawnSync } from "node:child_process";
import { statSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { scratchFolder } from "../support/scratch.js";
import { bulkyPackage, newFile, serveData } from "./server.js";

const succeeds = (program, ...args) => spawnSync(program, args).status === 0;

async function fill(server) {
  for (const size of [200_000, 10_000, 0]) {
    let status = 201;
    for (let sent = 0; status === 201 && sent < 200; sent++) {
      ({ status } = await server.deposit("v4", bulkyPackage("v4", size).body));
    }
    expect(status).toBe(507);
  }
}

async function expectResetToMakeRoom(server, file) {
  const full = statSync(file).size;
  expect((await server.post("/_fake/reset")).status).toBe(200);
  expect(statSync(file).size).toBeLessThan(full / 4);
  expect((await server.deposit("v4", bulkyPackage("v4", 200_000).body)).status).toBe(201);
  await server.stop("SIGKILL");
  const again = await serveData(file);
  expect((await again.get("/_fake/health")).json.notifications).toBe(1);
  await again.stop();
}

test("a reset makes room on a disk without one free block", async ({ skip }) => {
  const folder = scratchFolder();
  skip(!succeeds("mount", "-t", "tmpfs", "-o", "size=1m", "tmpfs", folder), "a tmpfs cannot be mounted here");
  onTestFinished(() => succeeds("umount", "--lazy", folder));
  const file = join(folder, "router.db");
  const first = await serveData(file, "--count", "0", "--routing", "manual");
  await fill(first);
  // Stopping removes the journal, whose room another file then takes.
  await first.stop();
  succeeds("sh", "-c", 'cat /dev/zero > "$0"', join(folder, "other"));
  await expectResetToMakeRoom(await serveData(file), file);
});

test("a reset makes room under a limit on the size of files", async ({ skip }) => {
  const file = newFile();
  const server = await serveData(file, "--count", "0", "--routing", "manual");
  skip(!succeeds("prlimit", `--pid=${server.child.pid}`, "--fsize=1000000"), "prlimit is not installed");
  await fill(server);
  await expectResetToMakeRoom(server, file);
});
