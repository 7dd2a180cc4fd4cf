import { copyFileSync } from "node:fs";
import { expect, test } from "vitest";
import { sampleNotification } from "../../src/index.js";
import { digest, newFile, serveData } from "./server.js";

// The file was written by the first release, and must never be made again: every later one has to open it. It was
// started with --seed 7 --count 3 --now 2026-03-05T12:00:00Z --routing manual --as-deployed and accounts of its own.
// A package went to each service and was routed, the clock moved two days, "library" downloaded one, "archive" added
// a name to its matching parameters, and the first package was sent again.
const [FIRST, REPEAT, DEEPGREEN] = ["100009", "100010", "f2cc6ef55d9d097462bc08cdcd58b6ec"];
const [START, LATER] = ["2026-03-05T12:00:00Z", "2026-03-07T12:00:00Z"];

test("a file of format version 1 opens with all that was put in it", async () => {
  const file = newFile();
  copyFileSync(new URL("version-1.db", import.meta.url), file);
  const server = await serveData(file);

  expect((await server.get("/_fake/health")).json).toMatchObject({ now: LATER, routing: "manual", queued: 1 });
  expect((await server.get("/_fake/accounts")).json.items).toMatchObject([
    { id: "press", key: "press-secret" },
    { id: "library" },
    { id: "archive", match: { domains: ["old.example"], name_variants: ["University of Northwold"] } },
  ]);
  expect((await server.get("/_fake/deliveries")).json.items).toEqual([
    { notification: FIRST, repository: "library", api: "v4", time: LATER },
  ]);
  const list = [1, 2].map((id) => ({ id, notification: sampleNotification("v4") }));
  expect((await server.post("/api/v4/notification/list?api_key=press-secret", list)).status).toBe(413);

  for (const [api, id, hash] of [
    ["v4", FIRST, "31de9afa87656205cb7c617792ee9a41c657fb06038857055913b4c4e1ff5e63"],
    ["v1", DEEPGREEN, "c340b4aaf7f7c8e00ab6922d8d147b7024d18eb03ef071d4d4125800204b64a0"],
  ]) {
    const doi = `10.5555/sample.${api}.package`;
    expect(await server.summary(id)).toMatchObject({ doi, analysed: START, repositories: ["library"] });
    expect(digest((await server.download(api, id, "library-key")).bytes)).toBe(hash);
  }
  const licensed = await server.get(`/api/v1/notification/${DEEPGREEN}?api_key=library-key`);
  expect(Number(licensed.json.embargo.duration)).toBe(6);

  // The file holds only the seed, so these stay what the first release served only if the seed still makes them.
  for (const [id, title] of [
    ["100003", "Root biomass in alpine meadows: the role of winter warming"],
    [
      "28844af23fe8c984f3fcf90bb116ef0b",
      "A non-linear response of pollinator diversity to habitat fragmentation in chalk grassland",
    ],
  ]) {
    expect(await server.summary(id)).toMatchObject({ title, analysed: "2025-12-09T13:37:50Z" });
  }

  await server.post("/_fake/route");
  expect(await server.summary(REPEAT)).toMatchObject({ analysed: LATER, repositories: ["library", "archive"] });
  const repeat = await server.get(`/api/v4/notification/${REPEAT}?api_key=library-key`);
  expect(repeat.json.dup_diffs).toMatchObject([{ old_date: START }]);
});
