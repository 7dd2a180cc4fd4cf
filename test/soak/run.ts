// `npm run soak -- [SECONDS]`. The method is in docs/limits.md.
import assert from "node:assert/strict";
import { fork } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { runTraffic } from "./traffic.js";

const CLIENTS = 64;
const SECONDS = Number(process.argv[2] ?? 60);
const SAMPLES = 6;
const MB = 2 ** 20;
/** Compiled code and the like still grow a little after the warm-up. */
const ALLOWED_GROWTH = 4 * MB;

const server = fork("dist/cli.js", ["serve", "--port", "0", "--count", "0", "--quiet"], {
  execArgv: ["--expose-gc", "--import", new URL("memory-probe.mjs", import.meta.url).href],
  silent: true,
});
let complaints = "";
server.stderr.on("data", (text) => (complaints += text));
const origin = `${(await once(server.stdout, "data"))[0]}`.trim();

async function sample(label) {
  const { notifications } = await (await fetch(`${origin}/_fake/health`)).json();
  server.send("measure");
  const [{ held, rss }] = await once(server, "message");
  const [heldMb, residentMb] = [held, rss].map((bytes) => (bytes / MB).toFixed(1));
  console.log(
    `${label.padEnd(16)} ${`${notifications}`.padStart(7)} stored  ${heldMb.padStart(7)} MB held  ${residentMb.padStart(7)} MB resident`,
  );
  return held;
}

async function emptied(label) {
  await fetch(`${origin}/_fake/reset`, { method: "POST" });
  return sample(label);
}

function trafficFor(seconds) {
  const end = Date.now() + seconds * 1000;
  return runTraffic(origin, CLIENTS, () => Date.now() < end);
}

async function watch() {
  const start = Date.now();
  for (let taken = 1; taken <= SAMPLES; taken++) {
    const due = (SECONDS * taken) / SAMPLES;
    await sleep(start + due * 1000 - Date.now());
    await sample(`after ${Math.round(due)} s`);
  }
}

try {
  await trafficFor(SECONDS / SAMPLES);
  const before = await emptied("warm, and reset");
  const [{ requests, deposits, harvested, downloads }] = await Promise.all([trafficFor(SECONDS), watch()]);
  const after = await emptied("reset again");
  console.log(
    `${requests} requests: ${deposits} notifications deposited, ${harvested} harvested, ${downloads} packages compared. None was lost.`,
  );
  assert.equal(complaints, "", "The server wrote to standard error.");
  assert.ok(after - before < ALLOWED_GROWTH, "The server holds more than it did, with nothing stored.");
} finally {
  server.kill();
}
