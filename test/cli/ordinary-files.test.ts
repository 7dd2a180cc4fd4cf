import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { sampleNotification } from "../../src/index.js";
import { latin1, rawZip, utf8, utf16be, utf16le } from "../packages/samples.js";
import { CLI, ROOT, run } from "../support/command.js";
import { scratchFolder } from "../support/scratch.js";

const TITLE = "Glaciers of Ötztal, déjà vu";
const BOM = "\uFEFF";

const json = JSON.stringify(sampleNotification("v3", { title: TITLE }), undefined, 2);
const body = readFileSync(`${ROOT}fixtures/article.xml`, "utf8").replace(/^.*?(?=<article[\s>])/s, "");
const xml = (title = TITLE, encoding = "UTF-8", doctype = "") =>
  `<?xml version="1.0" encoding="${encoding}"?>\n${doctype}${body.replace(/(?<=<article-title>)[^<]*/, title)}`;
const article = { name: "article.xml", content: xml() };
const pdf = { name: "article.pdf", content: "%PDF-1.4" };
const crlf = (text) => text.replaceAll("\n", "\r\n");

async function validate(files, ...args) {
  const result = await run(process.execPath, [CLI, "validate", "--json", ...args], { cwd: scratchFolder(files) });
  const results = result.stdout ? JSON.parse(result.stdout).results : [];
  return { ...result, byName: Object.fromEntries(results.map((one) => [one.files.join(), one])) };
}

test("JSON, XML and zips as people save them give the same result as clean ones", async () => {
  const doctype = '<!DOCTYPE article PUBLIC "-//NLM//DTD JATS v1.2//EN" "https://dtd.example/jats.dtd">\n';
  const notifications = {
    "clean-notification.json": json,
    "with-bom.json": BOM + crlf(json),
    "little-endian.json": utf16le(BOM + json),
    "big-endian.json": utf16be(BOM + json),
  };
  const packages = {
    "clean.xml": xml(),
    "latin-1.xml": latin1(xml(TITLE, "ISO-8859-1")),
    "windows-1252.xml": latin1(xml(TITLE, "windows-1252")),
    "utf-16.xml": utf16le(BOM + xml(TITLE, "UTF-16")),
    "entities.xml": xml("Glaciers of &Ouml;tztal, d&eacute;j&agrave; vu", "UTF-8", doctype),
    "crlf.xml": crlf(xml()),
    "blank-line.xml": `\n${xml()}`,
    "CAPITALS.XML": xml(),
    "no-ending": xml(),
    "capitals.zip": rawZip([{ ...article, name: "ARTICLE.XML" }, pdf]),
    "macos.zip": rawZip(
      [{ name: "__MACOSX/a/._article.xml", content: "\0\x05" }, { name: "a/" }, { ...article, name: "a/article.xml" }],
      { descriptors: true },
    ),
    "backslashes.zip": rawZip([{ ...article, name: "folder\\article.xml" }]),
    "code-page.zip": rawZip([{ ...article, name: latin1("d\x82j\x85.xml") }]),
    "zip64.zip": rawZip([article, pdf], { zip64: true }),
    "several-xml.zip": rawZip([{ name: "manifest.xml", content: "<manifest/>" }, article]),
  };
  const { code, byName } = await validate({ ...notifications, ...packages }, ".");
  for (const names of [notifications, packages].map(Object.keys)) {
    const { metadata } = byName[names[0]].notifications[0];
    expect(metadata.article.title).toBe(TITLE);
    for (const name of names) {
      expect(byName[name]?.notifications, name).toMatchObject([{ metadata, repositories: [{ id: "repository" }] }]);
    }
  }
  expect(byName["code-page.zip"].notifications[0].article).toBe("déjà.xml");
  expect(code).toBe(0);
});

test("Windows-1252's own characters are read as such", async () => {
  const { byName } = await validate({ "a.xml": latin1(xml("\x93Ice\x94 \x96 \x805", "windows-1252")) }, "a.xml");
  expect(byName["a.xml"].notifications[0].metadata.article.title).toBe("“Ice” – €5");
});

test("what cannot be read safely is refused with its cause", async () => {
  const refused = [
    ["comma.json", '{\n  "metadata": {},\n}', /line 2: there is a trailing comma/],
    ["latin.json", latin1(json), /not valid UTF-8/],
    ["undeclared.xml", latin1(xml()), /line \d+: the text is not valid UTF-8/],
    [
      "twice.zip",
      rawZip([article, article]),
      /article\.xml.*(twice|two|more than)|(twice|two|more than).*article\.xml/,
    ],
    ["locked.zip", rawZip([article, { ...pdf, flags: 1 }]), /article\.pdf.*encrypted/],
    ["no-article.zip", rawZip([pdf]), /no JATS file\. Found article\.pdf/],
    ["paper.pdf", "%PDF-1.4 and so on", /not a zip/],
  ];
  const { code, byName } = await validate(Object.fromEntries(refused), ...refused.map(([name]) => name));
  for (const [name, , cause] of refused) {
    expect(byName[name], name).toMatchObject({ accepted: false, errors: [{ message: expect.stringMatching(cause) }] });
  }
  expect(code).toBe(1);
});

const accounts = [
  { id: "press", role: "publisher" },
  { id: "orebro", role: "repository", match: { name_variants: ["Örebro Högskola"] } },
];
const jsonConfig = JSON.stringify({ accounts }, undefined, 2);
const yamlConfig = `accounts:
  - { id: press, role: publisher }
  - id: orebro
    role: repository
    match:
      name_variants: [Örebro Högskola]
`;
const withConfig = (name, content) =>
  validate(
    { [name]: content, "n.json": sampleNotification("v3", { affiliation: "Örebro Högskola" }) },
    "n.json",
    "--config",
    name,
  );

test.each([
  ["JSON with a BOM", "c.json", BOM + crlf(jsonConfig)],
  ["JSON in UTF-16", "c.JSON", utf16le(BOM + jsonConfig)],
  ["JSON under another name", "c.txt", jsonConfig.replaceAll("  ", "\t")],
  ["YAML with a BOM", "c.yaml", utf8(BOM + crlf(yamlConfig))],
  ["YAML in UTF-16", "c.YML", utf16be(BOM + yamlConfig)],
  ["YAML between markers", "c.yml", `\n---\n${yamlConfig}...\n`],
])("a configuration as %s is read", async (_, name, content) => {
  const { byName } = await withConfig(name, content);
  expect(byName["n.json"]).toMatchObject({ publisher: "press", notifications: [{ repositories: [{ id: "orebro" }] }] });
});

test.each([
  ["a trailing comma", "c.json", '{\n"accounts": [],\n}', /line 2: there is a trailing comma/],
  ["Latin-1", "c.yaml", latin1(yamlConfig), /line 6: the text is not valid UTF-8/],
  ["a tab", "c.yaml", yamlConfig.replace("    role", "\trole"), /line 4: .*[Tt]ab/],
  ["a no-break space", "c.yaml", yamlConfig.replace("id: orebro", "id:\u00a0orebro"), /line 3: .*no-break/],
  ["a misspelt key", "c.yaml", yamlConfig.replace("name_variants", "names"), /line 6: .*names/],
  ["a second document", "c.yaml", `${yamlConfig}---\nlimits: {}\n`, /line 7: .*second document/],
  ["nothing", "c.yaml", "# To do\n", /is empty/],
])("a configuration with %s is refused with its cause", async (_, name, content, cause) => {
  expect(await withConfig(name, content)).toMatchObject({ code: 2, stdout: "", stderr: expect.stringMatching(cause) });
});
