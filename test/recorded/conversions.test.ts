import { existsSync, readdirSync, readFileSync } from "node:fs";
import { SaxesParser } from "saxes";
import { describe, expect, test } from "vitest";
import { clientFor, NOW, unzip } from "../apis/as-deployed/client.js";

const FOLDER = new URL("conversions/", import.meta.url);
const RECORDS = { OPUS4Zip: "opus.xml", ESciDoc: "escidoc.xml", METSMODS: "mets.xml", METSDSpaceSIP: "mets.xml" };
const read = (path) => readFileSync(new URL(path, FOLDER), "utf8");

/** A line for each tag and text, with runs of white space as one space. It throws unless the XML is well formed. */
function outline(xml) {
  const lines = [];
  const parser = new SaxesParser({ xmlns: true });
  parser.on("opentag", ({ name, uri, attributes }) => {
    const written = Object.values(attributes).map(({ name, value }) => `${name}="${value}"`);
    lines.push([`<${name}`, uri, ...written.sort()].join(" "));
  });
  parser.on("closetag", () => lines.push(">"));
  parser.on("text", (text) => text.trim() && lines.push(text.replace(/\s+/g, " ")));
  parser.write(xml).close();
  return lines;
}

/** The entries of a conversion; none if the package was not delivered. */
async function converted(files, format) {
  const client = clientFor("v1", { asDeployed: true }).configured({
    repository: { wants: [format], deepgreen: { roles: ["match_all"] } },
  });
  const id = await client.route(client.zip(files));
  const { bytes } = await client.get("repository", `/notification/${id}/content/${format}.zip`);
  return Object.entries(unzip(bytes)).map(([name, content]) => ({ name, text: Buffer.from(content).toString() }));
}

describe.each(readdirSync(FOLDER))("the article %s", (article) => {
  const others = JSON.parse(read(`${article}/files.json`));

  test.each(Object.entries(RECORDS))("is converted to %s as the real server did it", async (format, record) => {
    const entries = await converted({ "article.xml": read(`${article}/input.xml`), ...others }, format);
    const path = `${article}/${format}.${record}`;
    if (!existsSync(new URL(path, FOLDER))) return expect(entries).toEqual([]);
    expect(entries.map(({ name }) => name)).toEqual([...Object.keys(others), record]);
    expect(outline(entries.at(-1).text)).toEqual(outline(read(path).replace("{time}", NOW.replace("Z", ".000000"))));
  });
});

test("a file's name stays a valid reference in METS", async () => {
  const names = { 'R&D "ü".pdf': 'R&D "ü".pdf', "100% [a]#1?.png": "100%25 %5Ba%5D%231%3F.png" };
  const files = Object.fromEntries(Object.keys(names).map((name) => [name, "x"]));
  const entries = await converted({ "article.xml": read("moor/input.xml"), ...files }, "METSMODS");
  const hrefs = outline(entries.at(-1).text).flatMap((line) => /FLocat.*href="(.*)"/.exec(line)?.[1] ?? []);
  expect(hrefs).toEqual(Object.values(names));
});

test("the record is made from the first XML file, and every XML file is left out", async () => {
  const entries = await converted({ "a.xml": read("moor/input.xml"), "b.xml": read("tarns/input.xml") }, "OPUS4Zip");
  expect(entries).toEqual([{ name: "opus.xml", text: expect.stringContaining("Torfmoose") }]);
});
