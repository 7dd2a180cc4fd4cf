import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { NOW, routerFor } from "../support/router.js";

const CLEAN = readFileSync(new URL("../../fixtures/matching.csv", import.meta.url), "utf8");
const NONE = { name_variants: [], domains: [], postcodes: [], grants: [], orcids: [], emails: [] };
const GRANT_ONLY = { metadata: { funding: [{ grant_numbers: ["G/1"] }] } };

function upload(content, filename = "matching.csv", part = "file") {
  const form = new FormData();
  form.append(part, new Blob([content]), filename);
  return form;
}

const read = async (client, as = "other-repository") => (await client.get("/config", as)).json;

describe.each(["v3", "v4"])("%s /config as documented", (api) => {
  const orgIds = (org_ids) => (api === "v4" ? { org_ids } : {});

  test("returns the lists with the account's id and the time of the last change", async () => {
    const client = routerFor(api);
    client.router.clock({ advance: "1h" });
    await client.post("/config", "other-repository", { ...NONE, grants: ["G/1"] });
    expect(await read(client)).toEqual({
      ...{ id: "other-repository", repository: "other-repository" },
      ...{ created_date: NOW, last_updated: "2026-03-05T13:00:00Z" },
      ...{ ...NONE, ...orgIds([]), grants: ["G/1"] },
    });
  });

  test(api === "v3" ? "replaces everything" : "replaces only the lists that are sent", async () => {
    const client = routerFor(api);
    expect((await client.post("/config", "other-repository", { grants: ["G/1"] })).status).toBe(204);
    expect(await read(client)).toMatchObject({ grants: ["G/1"], domains: api === "v3" ? [] : ["eastmere.example"] });
  });

  test("takes back what it returned", async () => {
    const client = routerFor(api);
    const before = await read(client, "repository");
    expect((await client.post("/config", "repository", before)).status).toBe(204);
    expect(await read(client, "repository")).toEqual(before);
  });

  test("drops only settings that the others still match", async () => {
    const client = routerFor(api);
    await client.post("/config", "other-repository", {
      name_variants: ["Old  Eel College", "Eelbrook Hall", " Eel"],
      domains: ["https://Fen.example/", "bio.fen.example", "oldfen.example"],
      emails: ["A@bio.fen.example", "B@newfen.example"],
    });
    expect(await read(client)).toMatchObject({
      name_variants: ["Eel", "Eelbrook Hall"],
      domains: ["fen.example", "oldfen.example"],
      emails: ["b@newfen.example"],
    });
  });

  test("finds the few needless settings in a long list", async () => {
    const client = routerFor(api);
    const names = Array.from({ length: 2000 }, (_, index) => `University of Fen ${index}`);
    await client.post("/config", "other-repository", { name_variants: [...names, "The University of Fen 1999 Press"] });
    expect((await read(client)).name_variants).toEqual(names);
  });

  test.each([
    ["JSON", { grants: ["G/1"] }],
    ["CSV", upload("Grant Numbers\nG/1\n")],
  ])("routes by a change in %s from the next routing on, queued deposits included", async (_, body) => {
    const client = routerFor(api);
    await client.routed(GRANT_ONLY);
    const id = await client.deposit(GRANT_ONLY);
    await client.post("/config", "other-repository", body);
    client.router.route();
    const { json } = await client.get("/routed/other-repository?since=2020-01-01", "other-repository");
    expect(json.notifications.map((one) => one.id)).toEqual([id]);
  });

  test.each([
    [undefined, 401],
    ["wrong", 401],
    ["publisher", 403],
  ])("refuses %s with %i", async (caller, status) => {
    const client = routerFor(api);
    expect((await client.get("/config", caller)).status).toBe(status);
    expect((await client.post("/config", caller, { grants: [] })).status).toBe(status);
  });

  test.each([
    ["no list", {}, "nothing to save"],
    ["an unknown key", { grants: ["G/1"], colours: [] }, "colours"],
    ["a string for a list", { grants: "G/1" }, "«grants» must be a list"],
    ["a number in a list", { grants: ["G/1", 2] }, "grants[1]"],
    ["plain text", "Grant Numbers\nG/1\n", "multipart/form-data"],
    ["another part", upload(CLEAN, "matching.csv", "upload"), '"file"'],
    ["an empty file", upload(""), "matching.csv is empty"],
    ["a workbook", upload("PK\x03\x04", "matching.xlsx"), "workbook"],
    ["an unknown heading", upload("Grant Numbers,Colours\nG/1,red\n"), '"Colours"'],
    ["a stray comma", upload("Grant Numbers,Name Variants\nG/1,Fen College, Eel\n"), "line 2"],
    ["an unknown scheme", upload("Grant Numbers,Organisation Identifiers\nG/1,VIAF:1\n"), "VIAF:1"],
  ])("refuses %s, says why and changes nothing", async (_, body, cause) => {
    const client = routerFor(api);
    const before = await read(client);
    client.router.clock({ advance: "1h" });
    const { status, json } = await client.post("/config", "other-repository", body);
    expect([status, json.error]).toEqual([400, expect.stringContaining(cause)]);
    expect(await read(client)).toEqual(before);
  });
});

describe.each([
  ["v3", false],
  ["v4", false],
  ["v3", true],
  ["v4", true],
])("a CSV file sent to %s, as deployed: %s", (api, asDeployed) => {
  const text = `${CLEAN}Mühlbach Lab,,,,,,\n`;
  const lists = {
    name_variants: ["Mühlbach Lab", "Northwold University", "University of Northwold"],
    domains: ["northwold.example"],
    postcodes: ["NW9 9ZZ"],
    grants: ["NG/1234/A"],
    orcids: ["0000-0002-1111-2222"],
    emails: ["kit.marlow@post.example"],
    ...(api === "v4" || asDeployed ? { org_ids: ["ROR:0abcde123"] } : {}),
  };

  test.each([
    ["clean", text],
    ["with Excel's byte-order mark and CRLF", `\uFEFF${text.replaceAll("\n", "\r\n")}`],
    ["in UTF-16 with tabs", Buffer.from(`\uFEFF${text.replaceAll(",", "\t")}`, "utf16le")],
    ["in Windows-1252 with semicolons", Buffer.from(text.replaceAll(",", ";"), "latin1")],
    ["with headings in capitals", text.replace(/.*/, (header) => header.toUpperCase())],
    ["with a title and blank rows", `Our matching parameters,,,,,,\n\n${text.replaceAll("\n", "\n,,,,,,\n")}`],
  ])("is read alike %s", async (_, content) => {
    const client = routerFor(api, { asDeployed, quirks: { "config-csv-read-plainly": false } });
    expect((await client.post("/config", "other-repository", upload(content))).status).toBe(204);
    expect(await read(client)).toMatchObject(lists);
  });

  test(`is ${asDeployed ? "refused" : "read"} if it is named .CSV`, async () => {
    const { status } = await routerFor(api, { asDeployed }).post("/config", "repository", upload(text, "MATCHING.CSV"));
    expect(status).toBe(asDeployed ? 400 : 204);
  });
});

describe("v1 /config", () => {
  test("is not in the documents", async () => {
    expect((await routerFor("v1").get("/config", "repository")).status).toBe(404);
  });

  test("reads DeepGreen's own columns if the quirk that refuses CSV is off", async () => {
    const client = routerFor("v1", { asDeployed: true, quirks: { "v1-config-refuses-csv": false } });
    const csv =
      "NAME VARIANT;Grant Numbers;ROR;Keywords;Excluded Domains\nFen College;G/1;0abc;ice;clinic.example\nx;;;;\n";
    expect((await client.post("/config", "other-repository", upload(`\uFEFF${csv}`))).status).toBe(200);
    expect(await read(client)).toEqual({
      ...{ id: "other-repository", repo: "other-repository", created_date: NOW, last_updated: NOW },
      ...{ name_variants: ["Fen College"], grants: ["G/1"], excluded_domains: ["clinic.example"] },
      author_ids: [{ type: "ror", id: "0abc" }],
    });
  });

  test.each([
    [{ grants: ["G/1"], keywords: ["ice"] }, "keywords"],
    [{ grants: [true] }, "grants"],
    [{ grants: ["G/1"], author_ids: ["0abc"] }, "author_ids"],
  ])("refuses %j, which would spoil the real server's record, and changes nothing", async (body, cause) => {
    const client = routerFor("v1", { asDeployed: true });
    const before = await read(client);
    const { status, text } = await client.post("/config", "other-repository", body);
    expect([status, text]).toEqual([400, expect.stringContaining(cause)]);
    expect(await read(client)).toEqual(before);
  });
});
