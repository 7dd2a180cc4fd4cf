import { readFileSync } from "node:fs";
import { join } from "node:path";
import { unzipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { createRuntime } from "../../src/create-runtime.js";
import { sftpQuirks } from "../../src/sftp/quirks.js";
import { rehearseUpload } from "../../src/sftp/rehearse.js";
import { fakerouter, run } from "../support/command.js";
import { scratchFolder } from "../support/scratch.js";
import { article, bareJats, jats, pdf, zipOf } from "./support.js";

async function uploadPath(path, options = {}) {
  const runtime = createRuntime({ count: 0, routing: "instant", ...options });
  const uploads = await rehearseUpload(runtime, runtime.state.accounts.get("publisher"), path);
  const { deposits } = runtime.state.ledger("deepgreen");
  const zips = await Promise.all(deposits.map((one) => runtime.state.packageOf(one)));
  return { ...uploads[0], uploads, zips, packages: zips.map((zip) => Object.keys(unzipSync(zip)).join(" ")) };
}

const upload = (name, bytes, options) => uploadPath(join(scratchFolder({ [name]: bytes }), name), options);

const MANIFEST = "<manifest/>";
const TWO = ["a.xml a.pdf", "b.xml b.pdf"];

/** The layout; the packages as documented; those of the real intake, with the files that it loses; and the quirk. */
const LAYOUTS = [
  [
    "subfolders and a supplement",
    { ...article("a"), "img/1.png": "1", "more.zip": zipOf({ "data.csv": "1" }) },
    ["a.xml a.pdf img/1.png more.zip"],
  ],
  ["a folder per article", { ...article("a", "1/"), ...article("b", "2/") }, TWO],
  [
    "one folder around all",
    { ...article("a", "all/1/"), ...article("b", "all/2/"), "__MACOSX/all/1/._a.xml": "?" },
    TWO,
  ],
  [
    "two side by side",
    { ...article("a"), ...article("b") },
    TWO,
    ["a.xml a.pdf b.xml b.pdf"],
    ["a.xml"],
    "sftp-one-article-per-folder",
  ],
  [
    "XML files of the same name",
    { "1/x.xml": jats("a"), "1/x.pdf": pdf("a"), "2/x.xml": jats("b"), "2/x.pdf": pdf("b"), "2/b.png": "b" },
    ["x.xml x.pdf", "x.xml x.pdf b.png"],
    ["x.xml x.pdf b.png"],
    ["2/x.xml", "2/x.pdf"],
    "sftp-merges-same-names",
  ],
  [
    "a zip of zips",
    { "a.zip": zipOf(article("a")), "b.zip": zipOf(article("b")) },
    TWO,
    ["b.zip a.xml a.pdf"],
    ["b.zip"],
    "sftp-unpacks-one-inner-zip",
  ],
  ["a manifest above", { "manifest.xml": MANIFEST, ...article("a", "1/"), ...article("b", "2/") }, TWO, [], []],
  [
    "sibling folders",
    { "xml/a.xml": jats("a"), "pdf/a.pdf": pdf("a") },
    ["xml/a.xml pdf/a.pdf"],
    ["a.xml"],
    ["pdf/a.pdf"],
    "sftp-drops-files-outside-folder",
  ],
  [
    "article_metadata.xml",
    { "article_metadata.xml": MANIFEST, ...article("a") },
    ["article_metadata.xml a.xml a.pdf"],
    ["a.xml a.pdf"],
    [],
    "sftp-deletes-article-metadata",
  ],
  ["no DOCTYPE", { "a.xml": bareJats("a"), "a.pdf": pdf("a") }, ["a.xml a.pdf"], [], [], "sftp-needs-doctype"],
];

describe.for(LAYOUTS)("%s", ([_, files, documented, deployed = documented, lost = [], quirk]) => {
  test("as documented nothing is lost, and the real intake's losses are foretold", async () => {
    const { packages, status, issues } = await upload("u.zip", zipOf(files));
    expect([packages, status]).toEqual([documented, "deposited"]);
    expect(issues.some((issue) => issue.startsWith("At the real DeepGreen"))).toBe(deployed !== documented);
  });

  test("as deployed", async () => {
    const result = await upload("u.zip", zipOf(files), { asDeployed: true });
    expect([result.packages, result.lost.map(({ file }) => file)]).toEqual([deployed, lost]);
    expect(result.status).toBe(deployed.length === 0 ? "refused" : lost.length > 0 ? "partly-deposited" : "deposited");
  });

  if (!quirk) return;
  test(`${quirk} alone does it`, async () => {
    expect((await upload("u.zip", zipOf(files), { quirks: { [quirk]: true } })).packages).toEqual(deployed);
  });
});

test("every quirk is shown here", () => {
  expect(new Set([...LAYOUTS.flatMap((row) => row[5] ?? []), "sftp-unpacks-tar"])).toEqual(
    new Set(sftpQuirks.map(({ id }) => id)),
  );
});

test.for(["gnu", "posix"])(
  "a %s tar archive is unpacked only as deployed, and only if it is named .zip",
  async (format) => {
    const long = `${"n".repeat(120)}.pdf`;
    const folder = scratchFolder({ "a.xml": jats("a"), [long]: pdf("a") });
    await run("tar", [`--format=${format}`, format === "gnu" ? "-cf" : "-czf", "t", "a.xml", long], { cwd: folder });
    const tar = readFileSync(join(folder, "t"));
    expect((await upload("a.zip", tar, { quirks: { "sftp-unpacks-tar": true } })).packages).toEqual([`a.xml ${long}`]);
    expect((await upload("a.zip", tar)).status).toBe("refused");
    expect((await upload("a.tar.gz", tar, { asDeployed: true })).errors).toEqual([
      expect.stringContaining("neither a zip nor XML"),
    ]);
  },
);

test("a zip of one article is deposited byte for byte", async () => {
  const zip = zipOf(article("a"));
  expect(Buffer.from((await upload("A.ZIP", zip)).zips[0])).toEqual(zip);
});

test("a lone XML file is one article, said to have no PDF", async () => {
  const { articles } = await upload("a.xml", jats("a"), { asDeployed: true });
  expect(articles).toMatchObject([
    {
      doi: "10.5555/a",
      repositories: ["repository"],
      issues: expect.arrayContaining([expect.stringContaining("no PDF")]),
    },
  ]);
});

test("articles side by side get the files that they link to or name, and share the rest", async () => {
  const linking = jats("a").replace("</article>", '<floats-group><graphic xlink:href="ice"/></floats-group></article>');
  const { packages } = await upload(
    "u.zip",
    zipOf({ "a.xml": linking, "a1.xml": jats("b"), "ice.tif": "1", "a1_fig.tif": "2", "terms.txt": "3" }),
  );
  expect(packages).toEqual(["a.xml ice.tif terms.txt", "a1.xml a1_fig.tif terms.txt"]);
});

test.for(["<article><front>", "not XML", "<book/>"])(
  "%j in one folder is refused, and its neighbour deposited",
  async (text) => {
    const result = await upload("u.zip", zipOf({ ...article("a", "1/"), "2/b.xml": text, "2/b.pdf": pdf("b") }));
    expect(result).toMatchObject({
      status: "partly-deposited",
      packages: ["a.xml a.pdf"],
      articles: [{ status: "routed" }, { status: "refused" }],
    });
  },
);

test("a folder of zips is so many uploads, even as deployed", async () => {
  const folder = scratchFolder({ "batch/a.zip": zipOf(article("a")), "batch/b.zip": zipOf(article("b")) });
  const { uploads, packages } = await uploadPath(join(folder, "batch"), { asDeployed: true });
  expect([uploads.map(({ name }) => name), packages]).toEqual([["batch/a.zip", "batch/b.zip"], TWO]);
});

test.for([
  ["", {}, "u.zip"],
  [zipOf(article("a")).subarray(0, 900), {}, "u.zip"],
  [zipOf({ "a.pdf": pdf("a") }), {}, "holds no article"],
  [zipOf({ ...article("a"), "../b.pdf": "b" }), {}, "outside"],
  [zipOf(article("a")), { package_bytes: 100 }, "package_bytes"],
  [zipOf(article("a")), { inflated_bytes: 100 }, "inflated_bytes"],
  [zipOf({ ...article("a"), ...article("b"), "1.txt": "", "2.txt": "" }), { zip_entries: 7 }, "zip_entries"],
  [zipOf({ "a.zip": zipOf(article("a")), "b.zip": zipOf(article("b")) }), { zip_entries: 5 }, "zip_entries"],
  [zipOf(article("a")), { memory_bytes: 5000 }, "memory_bytes"],
])("a bad upload is refused with its reason: %#", async ([bytes, limits, words]) => {
  const { status, errors, packages } = await upload("u.zip", bytes, { config: { limits } });
  expect([status, errors, packages]).toEqual(["refused", [expect.stringContaining(words)], []]);
});

test("validate --sftp reports each upload, and fails on a loss", async () => {
  const folder = scratchFolder({ "two.zip": zipOf({ ...article("a"), ...article("b") }), ...article("c", "c/") });
  const validate = (...flags) => fakerouter("validate", "--sftp", join(folder, "two.zip"), join(folder, "c"), ...flags);
  expect(await validate()).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/PASS two.zip.*PASS c\/.*3 of 3 deposited/s),
  });
  const { code, stdout } = await validate("--as-deployed", "--json");
  expect([code, JSON.parse(stdout).uploads]).toMatchObject([
    1,
    [{ lost: [{ file: "a.xml" }] }, { status: "deposited" }],
  ]);
  expect(await validate("absent.zip")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("absent.zip was not examined"),
  });
});

test.each([
  ["", true],
  ["%%EOF\n", false],
])("a folder's large PDF that ends in %j may have been cut short: %s", async (end, isDoubted) => {
  const { articles } = await uploadPath(scratchFolder({ "a.xml": jats("a"), "a.pdf": pdf(" ".repeat(40_000) + end) }));
  expect(articles[0].issues.some((issue) => issue.startsWith("a.pdf has no proper end"))).toBe(isDoubted);
});
