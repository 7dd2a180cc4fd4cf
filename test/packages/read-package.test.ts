import { expect, test } from "vitest";
import { defaultLimits } from "../../src/model/limits.js";
import { articleOf, readPackage } from "../../src/packages/read-package.js";
import { rawZip, refusal, titled, utf16le } from "./samples.js";

const open = (files, limits = {}) =>
  readPackage(rawZip(Object.entries(files).map(([name, content]) => ({ name, content }))), "article.zip", {
    ...defaultLimits,
    ...limits,
  });
const titleOf = (contents) => articleOf(contents, "article.zip").article.metadata.article.title;
const messages = (findings) => findings.map(({ message }) => message);

test("a flat package has no issues", async () => {
  const contents = await open({ "a.pdf": "%PDF", "a.nxml": titled("Tarns") });
  expect([titleOf(contents), contents.issues, contents.files[0]]).toEqual(["Tarns", [], { name: "a.pdf", size: 4 }]);
});

test("a folder zipped on macOS is read, and its folder and litter are reported", async () => {
  const contents = await open({
    "__MACOSX/p/._A.XML": "\0\x05",
    "p/.DS_Store": "",
    "p/Thumbs.db": "",
    "p/A.XML": utf16le(titled("Tarns")),
  });
  expect(titleOf(contents)).toBe("Tarns");
  expect([contents.files, contents.xml].map((list) => list.map(({ name }) => name))).toEqual([
    ["p/A.XML"],
    ["p/A.XML"],
  ]);
  expect(messages(contents.issues)).toEqual([
    expect.stringContaining("folders (p/)"),
    expect.stringContaining("p/.DS_Store"),
  ]);
});

test("the first article is read from among other XML files, each of which is described", async () => {
  const contents = await open({
    "manifest.xml": '<m:list xmlns="urn:other" xmlns:m="urn:manifest">&auml;&amp;</m:list>',
    "broken.xml": "<data>\n<row></data>",
    "one.xml": `<!--${"long ".repeat(20_000)}-->${titled("One")}`,
    "two.xml": titled("Two"),
  });
  expect(titleOf(contents)).toBe("One");
  expect(contents.xml[0]).toMatchObject({
    name: "manifest.xml",
    root: "list",
    namespace: "urn:manifest",
    faults: [],
    namedEntities: [{ entity: "auml", line: 1 }],
  });
  expect(contents.xml[1].faults).toMatchObject([{ file: "broken.xml", line: 2 }]);
  expect(messages(contents.issues)).toEqual([
    expect.stringContaining("one.xml was read, and not two.xml"),
    expect.stringContaining("broken.xml, line 2"),
  ]);
});

test("large or deep data files do not fail a package", async () => {
  const files = {
    "large.xml": `<data>${"<row/>".repeat(500_000)}`,
    "deep.xml": "<a>".repeat(1000),
    "a.xml": titled("Tarns"),
  };
  const contents = await open(files, { xml_bytes: 10_000 });
  expect(contents.xml.map(({ root, faults }) => [root, faults])).toEqual([
    ["data", []],
    ["a", []],
    ["article", []],
  ]);
});

test.each([
  ["an unclosed tag", "<p><italic>Ice</p>"],
  ["a stray end tag", "<p>Ice</italic></p>"],
  ["a bare ampersand", "<p>Ice & snow</p>"],
])("what follows %s is recovered, but the article is refused", async (_, abstract) => {
  const xml = titled("Tarns").replace("<title-group>", `\n<abstract>${abstract}</abstract><title-group>`);
  const contents = await open({ "a.xml": xml });
  expect(contents.xml[0].article.metadata.article.title).toBe("Tarns");
  expect((await refusal(() => titleOf(contents))).findings).toMatchObject([{ file: "a.xml", line: 2 }]);
});

test("an article past a limit is refused with the limit's name", async () => {
  const contents = await open({ "a.xml": titled("Tarns") }, { xml_bytes: 10 });
  expect((await refusal(() => titleOf(contents))).message).toMatch(/a\.xml is too large.*xml_bytes is 10/);
});

test.each([
  [
    { "figure1.tif": "", "article.pdf": "" },
    "article.zip: no JATS file. Found figure1.tif and article.pdf; FilesAndJATS needs",
  ],
  [{ "a.xml": "<book/>" }, "Found a.xml (root <book>)"],
  [{ "a.xml": "" }, "a.xml, line 1: the file is empty"],
  [{}, "holds no files"],
])("the package %j has no article, and the error says what it has", async (files, cause) => {
  const contents = await open(files);
  expect((await refusal(() => titleOf(contents))).message).toContain(cause);
});

test("damage to any entry makes the zip unusable", async () => {
  const zip = rawZip([
    { name: "a.xml", content: titled("Tarns") },
    { name: "a.pdf", content: "%PDF", crc: 0 },
  ]);
  expect((await refusal(() => readPackage(zip, "article.zip", defaultLimits))).findings).toMatchObject([
    { file: "a.pdf" },
  ]);
});

test.each([
  ['<article xmlns="http://www.elsevier.com/xml/ja/dtd"><head>&tarn; & </head></article>', "Elsevier"],
  ["<article><item-info/><ce:floats/></article>", "Elsevier"],
  ["<article><art-admin/></article>", "Royal Society of Chemistry"],
])("the one error in %s is that it is not JATS, and JATS beside it is read", async (xml, format) => {
  const alone = await open({ "a.xml": xml });
  expect((await refusal(() => titleOf(alone))).findings).toEqual([
    { kind: "not-jats", file: "a.xml", line: 1, message: expect.stringContaining(format) },
  ]);
  expect(titleOf(await open({ "a.xml": xml, "b.xml": titled("Tarns") }))).toBe("Tarns");
});

test("of many large articles only the first is parsed, and the others on request, within xml_bytes for all", async () => {
  const large = (title) => titled(title, { rest: `<body>${"x".repeat(2_200_000)}</body>` });
  const contents = await open({ "a.xml": large("A"), "b.xml": large("B"), "c.xml": large("C") }, { xml_bytes: 3e6 });
  const [, second, third] = contents.xml;
  expect([titleOf(contents), second.tree, third.tree]).toEqual(["A", undefined, undefined]);
  expect((await contents.parse(second)).tree.name).toBe("article");
  expect((await contents.parse(third)).faults[0].message).toMatch(/holds too much XML.*xml_bytes/);
});
