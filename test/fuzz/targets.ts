import assert from "node:assert/strict";
import { unzipSync } from "fflate";
import { SaxesParser } from "saxes";
import { readMultipart } from "../../src/http/read-multipart.js";
import { defaultLimits } from "../../src/model/limits.js";
import { prune } from "../../src/model/prune.js";
import { readJats } from "../../src/packages/read-jats.js";
import { articleOf, readPackage } from "../../src/packages/read-package.js";
import { writeJats } from "../../src/packages/write-jats.js";
import { decodeLeniently } from "../../src/packages/xml/decode.js";
import { entityTable } from "../../src/packages/xml/entity-table.js";
import { readProlog } from "../../src/packages/xml/prolog.js";
import { buildTree } from "../../src/packages/xml/tree.js";
import { flattenZip, openZip } from "../../src/packages/zip.js";
import { readColumns } from "../../src/text/csv.js";
import { fieldLines, parseJson } from "../../src/text/json.js";
import { columnFor, rawZip, titled, unicodePathField, utf8, utf16le } from "../packages/samples.js";
import { mutateBytes, mutateElements, pick, type Random } from "./mutate.js";

export interface Target {
  input(random: Random): Uint8Array;
  /** Reads the input, and asserts what must hold of anything that is accepted. */
  check(bytes: Uint8Array): unknown;
}

const limits = { ...defaultLimits, inflated_bytes: 16 * 1024 * 1024 };

const article = `<article article-type="letter" xml:lang="en"><front>
<journal-meta><journal-title>Tarns</journal-title><issn pub-type="epub">1111-1119</issn></journal-meta>
<article-meta><article-id pub-id-type="doi">10.5555/1</article-id><article-version>VoR</article-version>
<title-group><article-title>Ice &ndash; <alternatives><tex-math>x</tex-math><mml:math><mml:mi>x</mml:mi></mml:math></alternatives></article-title></title-group>
<contrib-group>
<contrib contrib-type="author" corresp="yes"><contrib-id contrib-id-type="orcid">0000-0002-1111-2222</contrib-id>
<name><surname>Okafor</surname><given-names>Imogen</given-names></name><xref ref-type="aff" rid="a1">1</xref></contrib>
<contrib rid="a2"><string-name>Bo Li</string-name><sup>b</sup><xref ref-type="corresp" rid="c1"/></contrib>
<contrib><collab>Ice Group<contrib-group><contrib><name><surname>Wu</surname></name></contrib></contrib-group></collab></contrib>
<aff id="a1"><label>1</label><institution-id institution-id-type="ror">0abcde123</institution-id><institution>Northwold</institution>
<addr-line>Quay</addr-line><postal-code>N1</postal-code><country country="GB">UK</country>; <email>io@post.example</email> (I.O.)</aff>
</contrib-group><aff id="a2"><sup>a</sup>Eastmere, and <sup>b</sup>Farside<break/>Wold</aff><aff>Spare</aff>
<author-notes><corresp id="c1">Bo Li (li@post.example)</corresp></author-notes>
<pub-date pub-type="epub"><day>5</day><month>March</month><year>2024</year></pub-date><fpage>1</fpage><lpage>9</lpage>
<history><date date-type="accepted"><string-date>2 January 2024</string-date></date></history>
<permissions><license><ali:license_ref start_date="2024-01-01">https://press.example/l</ali:license_ref><p>Free.</p></license></permissions>
<abstract><title>Abstract</title><sec><title>Aim</title><p>Mix.</p></sec></abstract><kwd-group><kwd>ice</kwd></kwd-group>
<funding-group><award-group><funding-source>Council</funding-source><award-id>W/1</award-id></award-group></funding-group>
</article-meta></front><body><p>Thin.</p></body><back><ack><p>Thanks.</p></ack></back></article>`;
const prolog =
  '<?xml version="1.0" encoding="ISO-8859-1"?><!DOCTYPE article [<!ENTITY a "&b;&b;"><!ENTITY b "<i>b</i>">]>';
const xmlFiles = [utf8(article), utf8(prolog + article.replace("Thin", "&a;")), utf16le(`\uFEFF${article}`)];
const xmlTokens = [
  "<",
  ">",
  "&",
  "&a;",
  "&#0;",
  "&#x1F;",
  "&#xD800;",
  "&#65534;",
  "\x01",
  ' id="b"',
  " xlink:href='b'",
  "\r\n",
  "/",
  "x:",
  "&#x110000;",
  "<!--",
  "<!-- a-b -->",
  "<?a b?>",
  "<![CDATA[a]]]>",
  "&#x3B1;&amp;",
  "<![CDATA[",
  "]]>",
  "<?",
  "<!ENTITY ",
  "</p>",
  "<p>",
  '"',
  " ",
  "\r",
  "\xFF",
];
const texts = [
  " ",
  ",",
  "(",
  "a",
  "1",
  "1-50,",
  "@",
  "a@b.example ",
  "a.",
  "e-mail: ",
  "http://",
  "湖",
  "and ",
  "<sup>1</sup>",
  "<sup>1</sup>X ",
];

const json = JSON.stringify(
  [{ metadata: { author: [{ name: 'Zoë "Z" \\' }, null], n: -1.5e3, ok: true } }, []],
  null,
  1,
);
const tables = [
  'Title\nName Variants,Domains\n"Northwold, é",a.example\nLakes,\n',
  "sep=;\r\nGrants;Emails\r\n1;a@b.example\r\n",
  "Domains\na.example\n",
];

const form = [
  '--b\r\nContent-Disposition: form-data;\r\n name="metadata"\r\nContent-Transfer-Encoding: quoted-printable\r\n\r\n{"a"=3A1}',
  '--b\r\nContent-Disposition: attachment; name=content; filename="a.zip"\r\nContent-Transfer-Encoding: base64\r\n\r\nUEsFBg==',
  "--b--",
].join("\r\n");

const zipped = [
  { name: "a.xml", content: titled("Tarns") },
  { name: "dir/a.pdf", content: "%PDF ".repeat(50) },
  { name: "_", content: "stored", method: 0, extra: unicodePathField(utf8("_"), "é") },
];
const zips = [rawZip(zipped), rawZip(zipped, { zip64: true }), rawZip(zipped, { descriptors: true, comment: "note" })];

/** What saxes alone makes of a root element: the line of its first error, or else its tree. */
function parsersOpinion(text: string) {
  const parser = new SaxesParser();
  let errorLine: number | undefined;
  parser.on("error", () => {
    errorLine ??= parser.line;
  });
  const open = [{ children: [] }];
  const uses = { named: [], unknown: [] };
  const addText = (content) => open.length > 1 && open.at(-1).children.push(content);
  parser.ENTITIES = entityTable(uses, () => ({ line: parser.line }));
  parser.on("opentag", ({ name, attributes }) => {
    const element = { tag: name, line: parser.line, written: { ...attributes }, children: [] };
    open.at(-1).children.push(element);
    open.push(element);
  });
  parser.on("closetag", () => open.pop());
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.write(text).close();
  if (errorLine) return { errorLine };
  return { tree: open[0].children[0], named: uses.named.map(({ entity, line }) => ({ entity, line })) };
}

const outline = (node) =>
  typeof node === "string"
    ? node
    : { tag: node.tag, line: node.line, written: node.written, children: node.children.map(outline) };

export function checkSkimming(bytes: Uint8Array): void {
  const source = decodeLeniently(bytes);
  const text = source.slice(readProlog(source).end);
  const [passed, built] = (["shell", "whole"] as const).map((extent) =>
    buildTree(text, 1, "a.xml", limits, (name, _, isRoot) => (isRoot ? extent : name === "aff" ? "whole" : undefined)),
  );
  const { errorLine, tree, named } = parsersOpinion(text);
  assert.equal(built.error?.line, errorLine, "skimming hides no fault from the parser");
  assert.deepEqual(passed.error, built.error, "a fault is the same in what is kept and in what is not");
  if (!tree) return;
  assert.deepEqual(outline(built.tree), tree, "skimming builds the tree that the parser would");
  assert.deepEqual(passed.liberties, built.liberties);
  for (const result of [passed, built])
    assert.deepEqual(
      result.named.map(({ entity, line }) => ({ entity, line })),
      named,
    );
}

function checkArticle(bytes: Uint8Array): void {
  checkSkimming(bytes);
  const { metadata } = readJats(bytes, "a.xml", limits);
  const written = JSON.stringify(metadata);
  assert.equal(written, JSON.stringify(prune(metadata)), "the metadata is pruned");
  assert.doesNotMatch(written, /(?<!\\)\\u000[0-8]/, "no control character gets through");
  const again = assertAccepted(() => readJats(utf8(writeJats(metadata)), "b.xml", limits).metadata);
  assert.equal(again.article.title, metadata.article.title);
  assert.equal(again.author?.length, metadata.author?.length);
}

/** A refusal is fine for a mutated file, but not for one that we wrote. */
function assertAccepted<T>(action: () => T): T {
  try {
    return action();
  } catch (cause) {
    throw new Error("Our own output was refused.", { cause });
  }
}

export const targets: Record<string, Target> = {
  xml: { input: (random) => mutateBytes(pick(random, xmlFiles), xmlTokens, random), check: checkArticle },
  jats: { input: (random) => utf8(mutateElements(article, texts, random)), check: checkArticle },
  json: {
    input: (random) =>
      mutateBytes(
        pick(random, [utf8, utf16le])(json),
        ["[", "]", "{", "}", '"', "\\", ",", ":", "//", '"n":1,', " "],
        random,
      ),
    check(bytes) {
      const line = fieldLines(bytes)("[0].metadata.author[1].name");
      parseJson(bytes, "a.json", limits);
      assert.ok(line >= 1, "every value has a line");
    },
  },
  csv: {
    input: (random) =>
      mutateBytes(
        pick(random, [utf8, utf16le])(pick(random, tables)),
        ['"', '""', ",", ";", "\t", "\n", " ", "a", 'sep="\n', "Domains", "\xE9"],
        random,
      ),
    check(bytes) {
      const columns = readColumns(bytes, "a.csv", columnFor);
      assert.ok(columns.size > 0, "some column is known");
      for (const cell of [...columns.values()].flat())
        assert.ok(cell && cell === cell.trim(), "cells are trimmed and not blank");
    },
  },
  zip: {
    input: (random) =>
      mutateBytes(
        pick(random, zips),
        ["\xFF\xFF\xFF\xFF", "\0\0\0\0", "\x01", "PK\x05\x06", "PK\x06\x07", "../", "/"],
        random,
      ),
    async check(bytes) {
      const contents = await readPackage(bytes, "a.zip", limits);
      const entries = await Promise.all(openZip(bytes, "a.zip", limits).entries.map((entry) => entry.read()));
      const asText = (files: Uint8Array[]) => files.map((file) => Buffer.from(file).toString());
      const originals = zipped.map(({ content }) => content);
      assert.deepEqual(asText(entries), originals, "an accepted zip holds what was put in");
      assert.deepEqual(asText(Object.values(unzipSync(flattenZip(bytes, limits)))).sort(), originals.sort());
      articleOf(contents, "a.zip");
    },
  },
  multipart: {
    input: (random) =>
      mutateBytes(
        utf8(form),
        ["\r\n", "\n", "--b", "--b--", " ", "=", '"', ";", ":", "=\r\n", "Content-Transfer-Encoding: base64\r\n"],
        random,
      ),
    check(bytes) {
      for (const part of readMultipart(bytes, "multipart/related; boundary=b", limits))
        assert.ok(part.bytes.length < bytes.length, "a part is shorter than its body");
    },
  },
  package: {
    input: (random) => rawZip([{ name: "a.xml", content: mutateBytes(pick(random, xmlFiles), xmlTokens, random) }]),
    async check(bytes) {
      const contents = await readPackage(bytes, "a.zip", limits).catch((cause) => {
        throw new Error("Bad XML made a sound zip unusable.", { cause });
      });
      articleOf(contents, "a.zip");
    },
  },
};
