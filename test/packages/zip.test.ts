import { unzipSync } from "fflate";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { defaultLimits } from "../../src/model/limits.js";
import { writeZip } from "../../src/packages/write-zip.js";
import { flattenZip, openZip, repackZip } from "../../src/packages/zip.js";
import { latin1, rawZip, refusal, unicodePathField, utf8 } from "./samples.js";

async function contents(zip, limits = {}) {
  const { entries } = openZip(zip, "a.zip", { ...defaultLimits, ...limits });
  return Promise.all(entries.map(async ({ name, read }) => [name, Buffer.from(await read()).toString()]));
}

/** As another library reads it. */
const unzipped = (zip) => Object.entries(unzipSync(zip)).map(([name, bytes]) => [name, Buffer.from(bytes).toString()]);

const large = "ice and snow ".repeat(200_000);
const files = [
  { name: "a.txt", content: "first" },
  { name: "empty" },
  { name: "b.txt", content: "stored", method: 0 },
  { name: "large.txt", content: large },
];
const expected = files.map(({ name, content = "" }) => [name, content]);

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

describe.each(["Node's zlib", "fflate"])("with %s", (engine) => {
  beforeEach(() => {
    if (engine === "fflate") vi.spyOn(process, "getBuiltinModule").mockReturnValue(undefined);
  });

  test.each([
    ["a plain zip", rawZip(files)],
    ["zip64", rawZip(files, { zip64: true })],
    ["data descriptors", rawZip(files, { descriptors: true })],
    ["a comment", rawZip(files, { comment: "PK\x05\x06 made by hand, with a signature" })],
    ["bytes before and after", Buffer.concat([utf8("#!/bin/sh\n"), rawZip(files), utf8("\r\n")])],
  ])("%s is read", async (_, zip) => {
    expect(await contents(zip)).toEqual(expected);
  });

  test.each([
    ["a bad checksum", { content: "text", crc: 1 }, /checksum/],
    ["a size that is too small", { content: large, size: 10 }, /not the 10 bytes/],
    ["a large size that is too small", { content: large, size: 2e6 }, /not the 2000000 bytes/],
    ["a size that is too large", { content: "text", size: 5 }, /not the 5 bytes/],
    ["garbage for data", { content: "text", data: Buffer.of(0xff, 0xff) }, /cannot be read/],
    ["garbage for large data", { content: large, data: Buffer.of(0xff, 0xff) }, /cannot be read/],
  ])("an entry with %s is refused by name", async (_, fields, cause) => {
    const { findings } = await refusal(() => contents(rawZip([{ name: "a.pdf", ...fields }])));
    expect(findings).toEqual([{ kind: "unusable-zip", file: "a.pdf", message: expect.stringMatching(cause) }]);
  });
});

test.each(["A: results.pdf", "A:results.pdf", "figures/B: map.tif", "A: notes/b.txt"])(
  "%s is only a name",
  async (name) => {
    expect(await contents(rawZip([{ name }]))).toEqual([[name, ""]]);
  },
);

test("names are read as each system writes them, and folders are not listed", async () => {
  const zip = rawZip([
    { name: "dir/" },
    { name: "dir\\sub\\a.pdf" },
    { name: "./b.pdf" },
    { name: latin1("M\x81ller \xE1\xFE.pdf") },
    { name: "湖.pdf" },
    { name: "_.pdf", extra: unicodePathField(utf8("_.pdf"), "Ж.pdf") },
    { name: "renamed.pdf", extra: unicodePathField(utf8("old.pdf"), "stale.pdf") },
  ]);
  const names = (await contents(zip)).map(([name]) => name);
  expect(names).toEqual(["dir/sub/a.pdf", "b.pdf", "Müller ß■.pdf", "湖.pdf", "Ж.pdf", "renamed.pdf"]);
});

test.each([
  [[{ name: "a/b" }, { name: "a\\b" }], /a\/b is in the zip twice/],
  [[{ name: "é" }, { name: "e\u0301" }], /twice/],
  [[{ name: "a", flags: 1 }], /a is encrypted/],
  [[{ name: "a", method: 9 }], /a is compressed with Deflate64/],
  [[{ name: "a" }, { name: "b", offset: 0 }], /b is damaged: it overlaps/],
  [[{ name: "a", compressedSize: 10 }, { name: "b" }], /b is damaged: it overlaps a/],
  [[{ name: "a", compressedSize: 1000 }], /run past the end/],
  [[{ name: "a\0.pdf" }], /not a usable file name/],
  ...["../a", "a/../../b", "..\\a", "/a", "C:\\a", "C:../a", "C:b/a"].map((name) => [
    [{ name }],
    /outside the package's folder/,
  ]),
])("the entries %j are refused", async (entries, cause) => {
  expect((await refusal(() => contents(rawZip(entries)))).message).toMatch(cause);
});

test.each([
  ["nothing", utf8(""), /is empty/],
  ["a PDF", utf8("%PDF-1.4"), /looks like a PDF/],
  ["half a zip", rawZip(files).subarray(0, 100), /cut short/],
  [
    "a zip cut short after an inner zip",
    rawZip([{ name: "a.docx", content: rawZip(files), method: 0 }]).subarray(0, -30),
    /cut short/,
  ],
  ["files with an empty directory", Buffer.concat([rawZip(files), rawZip([])]), /leaves out/],
  ["a zip with bytes missing", rawZip(files).filter((_, index) => index !== 40), /bytes are missing/],
])("%s is refused as no zip", async (_, bytes, cause) => {
  expect((await refusal(() => contents(bytes))).message).toMatch(cause);
});

test.each([
  ["zip_entries", files.length],
  ["inflated_bytes", large.length + 11],
])("%s is a limit that may be reached but not passed", async (limit, value) => {
  expect(await contents(rawZip(files), { [limit]: value })).toHaveLength(files.length);
  expect((await refusal(() => contents(rawZip(files), { [limit]: value - 1 }))).message).toContain(
    `${limit} is ${value - 1}`,
  );
});

test("a written zip keeps its order, opens elsewhere, and is the same in every time zone", async () => {
  const named = [
    ["é.txt", large],
    ["empty", ""],
    ["b", "b"],
  ];
  const [east, west] = ["Asia/Tokyo", "America/Lima"].map((zone) => {
    vi.stubEnv("TZ", zone);
    return writeZip(named.map(([name, text]) => ({ name, bytes: utf8(text) })));
  });
  expect(Buffer.compare(east, west)).toBe(0);
  expect([unzipped(east), await contents(east)]).toEqual([named, named]);
});

test("repacking renames, drops and adds, and copies compressed data as it is", async () => {
  const rename = (name) => (name === "a.txt" ? undefined : `x/${name}`);
  const zip = repackZip(rawZip(files, { descriptors: true }), defaultLimits, rename, [
    { name: "new", bytes: utf8("added") },
  ]);
  expect(unzipped(zip)).toEqual([
    ["x/empty", ""],
    ["x/b.txt", "stored"],
    ["x/large.txt", large],
    ["new", "added"],
  ]);
  const opaque = rawZip([{ name: "a", data: utf8("not deflate") }]);
  expect(Buffer.from(repackZip(opaque, defaultLimits, (name) => name)).includes("not deflate")).toBe(true);
  expect((await refusal(() => repackZip(rawZip(files), defaultLimits, () => "same"))).message).toMatch(
    /two files named same/,
  );
});

test("more than 65,535 entries are written as zip64", () => {
  const limits = { ...defaultLimits, zip_entries: 70_000 };
  const many = writeZip(Array.from({ length: 65_540 }, (_, index) => ({ name: `f${index}`, bytes: new Uint8Array() })));
  expect([unzipped(many).length, openZip(many, "a.zip", limits).entries.length]).toEqual([65_540, 65_540]);
});

test("flattening drops litter and keeps every other file under a name of its own", () => {
  const names = [
    "x/fig.tif",
    "y/FIG.tif",
    "fig.tif",
    "y/fig-2.tif",
    "x/README",
    "y/README",
    "__MACOSX/x/._fig.tif",
    "x/.DS_Store",
  ];
  const flat = flattenZip(rawZip(names.map((name) => ({ name, content: name }))), defaultLimits);
  expect(unzipped(flat)).toEqual([
    ["fig-3.tif", "x/fig.tif"],
    ["FIG-4.tif", "y/FIG.tif"],
    ["fig.tif", "fig.tif"],
    ["fig-2.tif", "y/fig-2.tif"],
    ["README", "x/README"],
    ["README-2", "y/README"],
  ]);
});
