import { expect, test } from "vitest";
import { defaultLimits } from "../../src/model/limits.js";
import { readXmlFile } from "../../src/packages/read-jats.js";
import { findAll } from "../../src/packages/xml/element.js";
import { skim } from "../../src/packages/xml/skim.js";
import { seededRandom } from "../fuzz/mutate.js";
import { checkSkimming, targets } from "../fuzz/targets.js";
import { jats, read, refusal, utf8 } from "./samples.js";

const plain = '<sec id="a"\r\n xml:lang="en">\r\n<p>1 &lt; &#x3B1;[2]<br/></p>\n</sec>';

test("plain markup is skimmed to its end", () => {
  const surroundings = { depth: 9, isDeclared: () => false, isWanted: () => false };
  expect(skim(`${plain}</body>`, 0, surroundings)).toEqual({ stop: plain.length, open: [] });
});

test.each([
  '<p a="1" b="2" a="3"/>',
  '<p a="1"b="2"/>',
  '<p a="<"/>',
  "<p></q>",
  "<p></pp>",
  "<1/>",
  "]]>",
  "&#0;",
  "&#xD800;",
  "&#65535;",
  "\x01",
  "\uFFFF",
  "<!-- a -- b -->",
  "<!-- a --->",
  "<!-- \x01 -->",
  "<?xml a?>",
  "<?1?>",
  "<?a \x01?>",
  "<![CDATA[\x01]]>",
  "<![CDATA[]]>]]>",
])("%j is refused at its line, deep in the body", async (fault) => {
  const rest = `<body>${plain}<sec>${plain}${fault}</sec></body>`;
  expect((await refusal(() => read(jats("", { rest })))).findings).toMatchObject([{ line: 7 }]);
});

test("what is sought is found among skimmed markup, with its line, and so is an undeclared prefix", () => {
  const rest = `<body><sec>${plain}<email>a</email>${plain}<p xlink:href="b"/><!-- <aff> --></sec></body>`;
  const { tree, liberties } = readXmlFile(utf8(jats("", { rest })), "a.xml", defaultLimits);
  expect(findAll(tree, ["email", "aff"])).toMatchObject([{ children: ["a"], line: 4 }]);
  expect(liberties).toEqual([{ kind: "undeclared-prefix", what: "xlink", line: 7 }]);
});

test("comments, instructions and CDATA are skimmed too", () => {
  const spans = "<!-- a-b\r\n--><?a?><?b c?d??><![CDATA[<]]]>";
  const surroundings = { depth: 9, isDeclared: () => false, isWanted: () => false };
  expect(skim(`${spans}</body>`, 0, surroundings).stop).toBe(spans.length);
});

test("what is kept is built as the parser would build it, wherever skimming stops", () => {
  const attributes = '<b c="1\n\t2&#10;&lt;=" d=""\r\n/>';
  const parts = [
    plain,
    attributes,
    "a &amp;#13; &#13;&#x1F9CA;\r\n",
    "<b c='1'/>",
    "&nbsp;",
    "<!--c-->",
    "<![CDATA[d]]>",
    "\r",
  ];
  for (const first of parts)
    for (const second of parts) checkSkimming(utf8(`<a><aff><i>${first}${second}</i>${first}</aff>${second}</a>`));
});

test("damaged files have the same faults and trees, skimmed or not", () => {
  const random = seededRandom(1);
  for (let round = 0; round < 200; round++) checkSkimming(targets.xml.input(random));
});
