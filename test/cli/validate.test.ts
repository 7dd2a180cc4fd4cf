import { existsSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { sampleNotification, samplePackage } from "../../src/index.js";
import { jats, titled } from "../packages/samples.js";
import { article, LINES, TWO_IDS } from "../rehearsal/article.js";
import { CLI, fakerouter, ROOT, run } from "../support/command.js";
import { scratchFolder } from "../support/scratch.js";

const validateIn = (cwd, ...args) => run(process.execPath, [CLI, "validate", ...args], { cwd });
const headings = (stdout) => stdout.match(/^(PASS|FAIL) .*/gm);

test("a folder's JSON is paired with its zip, and each result says who gets it and why", async () => {
  const { code, stdout, stderr } = await fakerouter("validate", "fixtures/v3");
  expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
  expect(headings(stdout)).toEqual([
    "PASS fixtures/v3/metadata.json + fixtures/v3/article.zip",
    "PASS fixtures/v3/list.json",
    "PASS fixtures/v3/notification.json",
  ]);
  expect(stdout).toMatch(/Note +metadata.json goes with article.zip, because/);
  expect(stdout).toMatch(/Goes to +repository .*\n +its name "University of Northwold"/);
});

test("faults give exit code 1, with the file, the line and the field", async () => {
  const folder = scratchFolder({ "n.json": '{\n"metadata": {\n"titel": "x"}}' });
  const { code, stdout } = await validateIn(folder, "n.json");
  expect(code).toBe(1);
  expect(stdout).toMatch(/Error +n.json:3: «metadata.titel» is not a known field/);
});

test.each([
  [["missing.zip"], "missing.zip: there is no such file"],
  [["."], "found no zip, JATS file or JSON notification. Passed over: notes.txt"],
  [["notes.txt", "--api", "v2"], "v1, v3, v4"],
  [["notes.txt", "--config", "missing.yaml"], "missing.yaml: there is no such file"],
])("%j cannot be examined, which is exit code 2", async (args, cause) => {
  const folder = scratchFolder({ "notes.txt": "Nothing" });
  expect(await validateIn(folder, ...args)).toEqual({ code: 2, stdout: "", stderr: expect.stringContaining(cause) });
});

test("an empty list passes, but not silently", async () => {
  const { code, stdout } = await validateIn(scratchFolder({ "list.json": [] }), "list.json");
  expect([code, stdout]).toEqual([0, expect.stringContaining("The list is empty")]);
});

test("hints name the flag that would give a verdict", async () => {
  expect((await fakerouter("validate", "fixtures/v1/notification.json")).stdout).toContain("Try --api v1.");
  const { stdout } = await fakerouter("validate", "fixtures/v3/article.zip", "--as-deployed");
  expect(stdout).toMatch(/Goes to +repository.*use --api v4, or --without-quirk v3-validate-forbidden/s);
});

const labels = (stdout) => [...new Set(stdout.match(/(?<=^ {2})\S+( to)?/gm))];

test("the verdict and the recipients lead, errors and losses follow, and advice is folded until asked for", async () => {
  const folder = scratchFolder({ "a.xml": TWO_IDS });
  const flags = ["a.xml", "--api", "v4", "--as-deployed"];
  const [brief, verbose, json] = await Promise.all(
    [[], ["--verbose"], ["--json"]].map(async (more) => (await validateIn(folder, ...flags, ...more)).stdout),
  );
  const { issues } = JSON.parse(json).results[0];
  expect(labels(brief).slice(0, 7)).toEqual(["Verdict", "Goes to", "Error", "Hint", "Lost", "Advice", "Title"]);
  expect(brief).toContain(
    `a.xml:${LINES.first}  University of Northwold will not receive this. Publications Router does not follow an xref whose rid holds two ids. Use one xref for each affiliation.`,
  );
  expect(brief).toMatch(new RegExp(`Advice +${issues.length} points: .*missing funding.*--verbose.*\\n +Title`));
  expect(issues.length).toBeGreaterThan(5);
  for (const { message } of issues) expect(verbose).toContain(message);
});

test("a folder ends with each cause and the number of files that have it; losses fail only with --strict", async () => {
  const folder = scratchFolder({ "a.xml": TWO_IDS, "b.xml": TWO_IDS, "c.xml": article() });
  const flags = [".", "--api", "v1", "--as-deployed"];
  const [lenient, strict] = await Promise.all(
    [[], ["--strict", "--json"]].map((more) => validateIn(folder, ...flags, ...more)),
  );
  expect(lenient.stdout).toMatch(
    /^Files .*\n +2 +loss +rid-with-several-ids .*costs 2 of them a recipient\)\n--verbose/m,
  );
  expect([lenient.code, lenient.stdout]).toEqual([0, expect.stringMatching(/3 passed, .* 2 would lose something/)]);
  const { totals, causes } = JSON.parse(strict.stdout);
  expect([strict.code, totals.failed]).toEqual([1, 2]);
  expect(causes).toMatchObject([
    { weight: "loss", kind: "rid-with-several-ids", files: 2, lostRecipients: 2 },
    { weight: "advice", kind: "unlinked-affiliation", files: 3 },
  ]);
});

test("a deposit that would break a feed gives exit code 1, though both endpoints take it", async () => {
  const rest = '<history><date date-type="accepted"><day>31</day><month>2</month><year>2024</year></date></history>';
  const folder = scratchFolder({ "a.xml": article({ rest }) });
  const { code, stdout } = await validateIn(folder, "a.xml", "--api", "v1", "--as-deployed");
  expect([code, stdout]).toEqual([1, expect.stringMatching(/^FAIL.*accepted \(202\). It would then break the feeds/s)]);
});

test("--metadata is the JSON part of each package that has none, and is no deposit itself", async () => {
  const folder = scratchFolder({
    "shared.json": { metadata: { article: { version: "AM" } } },
    "bare.xml": article(),
    "zipped.zip": samplePackage("v3", { files: { "article.xml": article() } }).zip,
    "own.zip": samplePackage("v3", { files: { "article.xml": article() } }).zip,
    "own.json": { ...samplePackage("v3").metadata, metadata: { article: { version: "P" } } },
  });
  const { code, stdout } = await validateIn(folder, ".", "--metadata", "shared.json", "--json");
  const versions = JSON.parse(stdout).results.map(({ files, notifications }) => [
    files.join(),
    notifications[0].metadata.article.version,
  ]);
  expect([code, Object.fromEntries(versions)]).toEqual([
    0,
    { "bare.xml": "AM", "own.json,own.zip": "P", "zipped.zip": "AM" },
  ]);
});

test.each([
  ['{\n"metadata": {\n"titel": 1}}', [], 1, /m.json:3: «metadata.titel» is not a known field/],
  ['{\n"metadata": {},\n}', [], 2, /m.json.* line 2: there is a trailing comma/],
  ["[]", [], 2, /m.json must hold one JSON object/],
  ["{}", ["--sftp"], 2, /--sftp.*cannot be used with.*--metadata/],
])("--metadata with %j and %j is refused", async (json, flags, expected, cause) => {
  const folder = scratchFolder({ "a.xml": article(), "m.json": json });
  const { code, stdout, stderr } = await validateIn(folder, "a.xml", "--metadata", "m.json", ...flags);
  expect([code, stdout + stderr]).toEqual([expected, expect.stringMatching(cause)]);
});

test("a file's name or text cannot command a CI system, from a loss or the table either", async () => {
  const hostile = "::error::x ##[error]y \x9b2J";
  const xml = TWO_IDS.replace("Moor College", hostile).replace("Silt", hostile);
  const folder = scratchFolder({ "::error::a.xml": xml, "::error::b.xml": "<article>", "::notice::c.txt": "" });
  for (const flags of [["--verbose"], ["--json"]]) {
    const { stdout } = await validateIn(folder, ".", "--api", "v1", "--as-deployed", ...flags);
    expect(stdout).toContain("will lose the affiliation");
    expect(stdout).not.toMatch(/^\s*::|##\[|\x9b/m);
  }
});

test("a walk names what it passes over, survives a loop, and reports what it cannot read", async () => {
  const { zip } = samplePackage("v3");
  const strangers = {
    ".git/a.zip": zip,
    "deep/._a.zip": "litter",
    "deep/manifest.xml": "<manifest/>",
    "letter.docx": zip,
    "package.json": { name: "x" },
    "scan.pdf": "%PDF-1.4",
  };
  const folder = scratchFolder({ "deep/a.zip": zip, "empty.zip": "", "page.zip": "<html></html>", ...strangers });
  symlinkSync(folder, join(folder, "deep", "loop"));
  symlinkSync("nowhere", join(folder, "broken.zip"));
  const { code, stdout, stderr } = await validateIn(folder, ".");
  expect(headings(stdout)).toEqual(["PASS deep/a.zip", "FAIL empty.zip", "FAIL page.zip"]);
  const passedOver = stdout.match(/(?<=^Passed over \d files? \(.*\): ).*/gm).flatMap((names) => names.split(", "));
  expect(passedOver.sort()).toEqual([".git", ...Object.keys(strangers).slice(1)]);
  expect([code, stderr]).toEqual([2, expect.stringContaining("broken.zip was not examined")]);
});

test("a long run reports progress on standard error, and --json stays one document", async () => {
  const files = Array.from({ length: 30 }, (_, n) => [`${n}.json`, sampleNotification("v3", { title: `Title ${n}` })]);
  const { stdout, stderr } = await validateIn(scratchFolder(Object.fromEntries(files)), ".", "--json");
  const { results, totals } = JSON.parse(stdout);
  expect(stderr).toContain("Validated 15 of 30\n");
  expect(totals).toEqual({ passed: 30, failed: 0, accepted: 30, routed: 30 });
  expect(results.map(({ notifications }) => notifications[0].outgoing.metadata.article.title)).toEqual(
    files.map((_, n) => `Title ${n}`),
  );
});

test("a file can come through a pipe", async () => {
  const line = 'cat fixtures/v3/article.zip | "$0" "$1" validate /dev/stdin';
  expect(headings((await run("sh", ["-c", line, process.execPath, CLI])).stdout)).toEqual(["PASS /dev/stdin"]);
});

test("users' text cannot steer the terminal or start a line of its own", async () => {
  const title = "\x1b[2J\x9b1m\u202e\r\nPASS forged";
  const folder = scratchFolder({
    [`${title}.json`]: sampleNotification("v3", { title }),
    "key.json": { metadata: { [title]: 1 } },
    [`${title}.txt`]: "Passed over",
  });
  const [text, json, missing] = await Promise.all(
    [["."], [".", "--json"], [title]].map((args) => validateIn(folder, ...args)),
  );
  expect(text.stdout + json.stdout + missing.stderr).not.toMatch(/(?!\n)[\p{Cc}\u202e]|^PASS forged/mu);
  expect(headings(text.stdout)).toHaveLength(2);
  expect(JSON.parse(json.stdout).results[0].files).toEqual([`${title}.json`]);
});

test("hundreds of authors take no more lines than a few", async () => {
  const author = (n) =>
    `<contrib><name><surname>S${n}</surname></name><aff>Unit ${n}, Eastmere University</aff></contrib>`;
  const article = (length) =>
    jats(`<contrib-group>${Array.from({ length }, (_, n) => author(n)).join("")}</contrib-group>`);
  const folder = scratchFolder({ "few.xml": article(5), "many.xml": article(486), "none.xml": titled("T") });
  const [few, many, none] = (await validateIn(folder, ".")).stdout.split("\n\n");
  expect(many.split("\n")).toHaveLength(few.split("\n").length);
  expect(many).toMatch(/Authors +486: S0, S1, .* more/);
  expect(none).toMatch(/Goes to +nobody. There is nothing to route on/);
});

const articles = `${ROOT}../shared/jats`;

describe.skipIf(!existsSync(articles))("published articles", () => {
  test.each(["v1", "v3", "v4"].flatMap((api) => [[[api]], [[api, "--as-deployed"]]]))(
    "each is read, with its errors and its destination explained, by --api %j",
    async (flags) => {
      const { results } = JSON.parse((await fakerouter("validate", articles, "--json", "--api", ...flags)).stdout);
      const expected = JSON.parse(readFileSync(`${articles}/expected.json`, "utf8"));
      expect(results).toHaveLength(Object.keys(expected).length);
      for (const { files, valid, accepted, errors, notifications } of results) {
        expect(errors.length === 0).toBe(valid && accepted);
        if (!accepted) continue;
        const { doi } = expected[files[0].split("/").at(-1)];
        expect(JSON.stringify(notifications[0].outgoing).toLowerCase()).toContain(doi.toLowerCase());
        expect(notifications[0].notes).not.toEqual([]);
      }
    },
  );
});
