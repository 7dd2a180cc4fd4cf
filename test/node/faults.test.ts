import { spawnSync } from "node:child_process";
import { unzipSync } from "fflate";
import { expect, test } from "vitest";
import { samplePackage } from "../../src/index.js";
import { listening, serving } from "../http/servers.js";
import { run } from "../support/command.js";

const FEED = "/api/v3/routed?since=2020-01-01";
const hasCurl = spawnSync("curl", ["--version"]).status === 0;
const curl = (...args) => run("curl", ["--silent", "--noproxy", "*", ...args]);
const [CURL_PARTIAL_FILE, CURL_EMPTY_REPLY] = [18, 52];
const starts = Object.entries({ listen: listening, serve: serving });

test.each(starts)("fetch meets each kind of fault from %s, and then a healthy server", async (_, start) => {
  const { origin, control } = await start();
  const struck = async (fault, path = FEED, init = {}) => {
    expect((await control("POST", "/faults", { ...fault, times: 1 })).status).toBe(201);
    return fetch(origin + path, init);
  };
  const whole = await (await fetch(origin + FEED)).text();

  const busy = await struck({ status: 429, retryAfter: 7 });
  expect([busy.status, busy.headers.get("retry-after")]).toEqual([429, "7"]);
  expect((await busy.json()).error).toContain("fault");

  const page = await struck({ html: true });
  expect([page.status, page.headers.get("content-type")]).toEqual([502, "text/html; charset=utf-8"]);
  expect(await page.text()).toMatch(/^<!doctype html>/);

  await expect(struck({ drop: true })).rejects.toThrow("fetch failed");

  const cut = await struck({ truncate: true });
  expect([cut.status, cut.headers.get("content-length")]).toEqual([200, `${Buffer.byteLength(whole)}`]);
  await expect(cut.text()).rejects.toThrow("terminated");

  expect(await (await struck({ delay: "20ms" })).text()).toBe(whole);
  await expect(struck({ delay: "10m" }, FEED, { signal: AbortSignal.timeout(300) })).rejects.toThrow("timeout");
  await control("DELETE", "/faults");

  const deposit = "/api/v3/notification?api_key=publisher-key";
  const { zip, body } = samplePackage("v3", { files: { "data.bin": crypto.getRandomValues(new Uint8Array(65_536)) } });
  expect((await struck({ status: 503 }, deposit, { method: "POST", body })).status).toBe(503);
  await expect(struck({ drop: true }, deposit, { method: "POST", body })).rejects.toThrow("fetch failed");
  expect(await (await fetch(origin + FEED)).text()).toBe(whole);

  const { id } = await (await fetch(origin + deposit, { method: "POST", body })).json();
  const content = `/api/v3/notification/${id}/content?api_key=repository-key`;
  const spoilt = new Uint8Array(await (await struck({ corruptZip: true }, content)).arrayBuffer());
  expect(spoilt).toHaveLength(zip.length);
  expect(() => unzipSync(spoilt)).toThrow();
  expect(Buffer.from(await (await fetch(origin + content)).arrayBuffer()).equals(zip)).toBe(true);
});

test.skipIf(!hasCurl).each(starts)("curl meets each kind of fault from %s", async (_, start) => {
  const { origin, control } = await start();
  const struck = async (fault, ...args) => {
    await curl("--data", JSON.stringify({ ...fault, times: 1 }), `${origin}/_fake/faults`);
    return curl(...args, origin + FEED);
  };
  const whole = await curl(origin + FEED);
  expect((await struck({ status: 503, retryAfter: 2 }, "--include")).stdout).toMatch(/^\S+ 503.*retry-after: 2\r/is);
  expect((await struck({ status: 504, html: true }, "--include")).stdout).toMatch(/^\S+ 504.*<h1>/s);
  expect((await struck({ drop: true })).code).toBe(CURL_EMPTY_REPLY);
  const cut = await struck({ truncate: true });
  expect(cut.code).toBe(CURL_PARTIAL_FILE);
  expect(whole.stdout.startsWith(cut.stdout.slice(0, -1)) && cut.stdout.length > 100).toBe(true);
  expect(await struck({ delay: "10ms" })).toEqual(whole);
  const { items } = (await control("GET", "/requests")).json;
  expect(items.map(({ status }) => status)).toEqual([200, 503, 504, 0, 200, 200]);
});
