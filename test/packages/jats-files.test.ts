import { expect, test } from "vitest";
import { jats, latin1, read, refusal, titled, utf16be, utf16le } from "./samples.js";

const declared = (encoding, xml) => `<?xml version="1.0" encoding="${encoding}"?>\n${xml}`;
const withSubset = (subset, title) =>
  `<!DOCTYPE article PUBLIC "-//NLM//DTD" "https://dtd.example/a.dtd" [\n${subset}\n]>\n${titled(title)}`;
const title = "Café – α";

test.each([
  ["no declaration", titled(title)],
  ["a blank line before the declaration", `\r\n ${declared("UTF-8", titled(title))}`],
  ["UTF-16LE", utf16le(`\uFEFF${declared("UTF-16", titled(title))}`)],
  ["UTF-16BE that declares UTF-8", utf16be(declared("UTF-8", titled(title)))],
  ["UTF-8 that declares UTF-16", declared("UTF-16", titled(title))],
  ["UTF-8 that declares Latin-1", declared("ISO-8859-1", titled(title))],
  ["Latin-1", latin1(declared("latin-1", titled("Caf\xE9 &#8211; &#x3B1;")))],
  ["Windows-1252", latin1(declared("windows-1252", titled("Caf\xE9 \x96 &alpha;")))],
  ["ISO646-US", declared("ISO646-US", titled("Caf&#233; &#8211; &#945;"))],
  ["the DTD's entities", titled("Caf&eacute;&nbsp;&ndash; &agr;")],
  [
    "declared entities",
    withSubset(
      `<!-- it's ] --><!ENTITY % p SYSTEM "p.ent">%p;<!ENTITY e '&#233;'><!ENTITY c "<bold>Caf&e;</bold>">`,
      "&c; – α",
    ),
  ],
  ["CDATA, comments and instructions", titled("<![CDATA[Café]]><!-- & &x; --> –<?tex & ?> α")],
  ["a default namespace", titled(title, { attributes: ' xmlns="https://jats.example/"' })],
  ["a prefix on every element", titled(title).replaceAll(/<(\/?)/g, "<$1j:")],
  ["a PubMed Central wrapper", `<pmc-articleset>${titled(title)}</pmc-articleset>`],
  ["a sub-article", titled(title, { rest: titled("Review").replaceAll(/(<\/?)article>/g, "$1sub-article>") })],
  [
    "MathML with an undeclared prefix and a TeX twin",
    titled(
      "Café – <alternatives><tex-math>\\alpha</tex-math><mml:math>\n<mml:semantics> <mml:mi>α</mml:mi> <mml:annotation>a</mml:annotation></mml:semantics></mml:math></alternatives>",
    ),
  ],
  ["a footnote on the title", titled(`${title}<xref ref-type="fn" rid="n">*</xref>`)],
])("a file with %s gives its title", (_, file) => {
  expect(read(file).metadata.article.title).toBe(title);
});

test("the entities that HTML lacks are known, and a character reference in a declaration can write markup", () => {
  const names =
    "Agr sfgr OHgr Aacgr idiagr Udigr udiagr ohacgr b.Gamma b.Omega b.alpha b.pi b.omega b.piv b.gammad gcaron Hmacr franc";
  const { title } = read(titled(names.replace(/\S+/g, "&$&;"))).metadata.article;
  expect(title).toBe("Α ς Ω Ά ΐ Ϋ ΰ ώ 𝚪 𝛀 𝛂 𝛑 𝛚 𝛡 ϝ ǧ H\u0304 ₣");
  const subset = '<!ENTITY a "&#60;italic&#x3E;Fenia&#60;/italic> &#38;#60; 1 &#60; 2">';
  expect(read(withSubset(subset, "&a;")).metadata.article.title).toBe("Fenia < 1 < 2");
});

test.each([
  ["the body", titled("A", { rest: "\n<body><p>&tarn;</p></body>" }), /&tarn; is not known/],
  ["an attribute", titled("A", { rest: '\n<body id="&tarn;"/>' }), /&tarn; is not known/],
  ["unread front matter", jats("\n<trans-abstract><p>&tarn;</p></trans-abstract>"), /&tarn; is not known/],
  ["the body, external", `<!DOCTYPE article [<!ENTITY t SYSTEM "t.xml">]>\n${jats("", { rest: "&t;" })}`, /never read/],
  ["white space before the declaration", `\n${declared("UTF-8", titled("A"))}`, /before the declaration/],
])("a fault that costs nothing that is read is a doubt: %s", (_, file, cause) => {
  expect(read(file).doubts).toMatchObject([{ file: "article.xml", line: 2, message: expect.stringMatching(cause) }]);
});

test("escaped markup stays text", () => {
  expect(read(titled("&lt;b&gt; &amp;lt; &LT; <![CDATA[&amp;]]>")).metadata.article.title).toBe("<b> &lt; < &amp;");
});

test.each([
  ["Latin-1 that is not declared", latin1(`\n\n${titled("Caf\xE9")}`), 3, /not valid UTF-8/],
  ["an unknown encoding", latin1(declared("EBCDIC-X", titled("Caf\xE9"))), 1, /EBCDIC-X is not known/],
  ["an unknown entity", `\n${titled("&tarn;")}`, 2, /&tarn; is not known/],
  ["an external entity", withSubset('<!ENTITY x SYSTEM "notes.txt">', "&x;"), 4, /never read/],
  ["a circular entity", withSubset('<!ENTITY a "&b;"><!ENTITY b "&a;">', "&a;"), 4, /through itself/],
  [
    "an unknown entity in the body and the ack",
    titled("A", { rest: "<body>&tarn;</body>\n<back><ack><p>&tarn;</p></ack></back>" }),
    2,
    /&tarn;/,
  ],
  ["a bare ampersand", titled("Ice\n& snow\n\n;"), 2, /ampersand/],
  ["mismatched tags", titled("\n<italic>Ice\n"), 3, /<italic>, opened on line 2/],
  ["its end missing", "<article>\n<front>\n", 3, /ends before <front>/],
  ["an unclosed DOCTYPE", "\n<!DOCTYPE article\n<article/>", 2, /not closed/],
  [
    "a comment before its declaration",
    `<!-- a -->\n${declared("UTF-8", titled("A"))}`,
    2,
    /only once, at the very start/,
  ],
  ["two declarations", declared("UTF-8", declared("UTF-8", titled("A"))), 2, /only once, at the very start/],
  ["a declaration with no version", `<?xml encoding="UTF-8"?>${titled("A")}`, 1, /not well-formed/],
  ["a declaration in capitals", `<?XML version="1.0"?>${titled("A")}`, 1, /not well-formed/],
  ["two DOCTYPEs", `<!DOCTYPE article>\n<!DOCTYPE article>${titled("A")}`, 2, /not well-formed/],
  ["half a DOCTYPE", `\n<!DOCTYPE article PUBLIC "a">${titled("A")}`, 2, /DOCTYPE cannot be read/],
  ["a bad comment in its prolog", `<!-- a -- b -->${titled("A")}`, 1, /not well-formed/],
  ["CDATA in its prolog", `<![CDATA[a]]>${titled("A")}`, 1, /not well-formed/],
  ["no markup", "Not found", 1, /not XML/],
  ["another root", "<book/>", undefined, /root is <book>/],
])("a file with %s is refused", async (_, file, line, cause) => {
  const [first] = (await refusal(() => read(file))).findings;
  expect(first).toEqual({ kind: expect.any(String), file: "article.xml", line, message: expect.stringMatching(cause) });
});

test("entity expansion and depth are limited", async () => {
  const levels = Array.from({ length: 12 }, (_, level) => `<!ENTITY e${level + 1} "${`&e${level};`.repeat(10)}">`);
  expect((await refusal(() => read(withSubset(`<!ENTITY e0 "">${levels.join("")}`, "&e12;")))).message).toMatch(
    /entity_characters/,
  );
  expect((await refusal(() => read(jats("", { rest: "<sec>".repeat(20_000) })))).message).toMatch(/xml_depth is 256/);
});

test("a second article in a set, and an article that is not JATS, are doubted", () => {
  expect(read(`<pmc-articleset>${titled("A")}${titled("B")}</pmc-articleset>`).doubts[0].message).toMatch(
    /only the first/,
  );
  expect(read("<article><title>DocBook</title></article>").doubts[0].message).toMatch(/no front/);
});
