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

test("escaped markup stays text", () => {
  expect(read(titled("&lt;b&gt; &amp;lt; &LT; <![CDATA[&amp;]]>")).metadata.article.title).toBe("<b> &lt; < &amp;");
});

test.each([
  ["Latin-1 that is not declared", latin1(`\n\n${titled("Caf\xE9")}`), 3, /not valid UTF-8/],
  ["an unknown encoding", latin1(declared("EBCDIC-X", titled("Caf\xE9"))), 1, /EBCDIC-X is not known/],
  ["an unknown entity", `\n${titled("&tarn;")}`, 2, /&tarn; is not known/],
  ["an external entity", withSubset('<!ENTITY x SYSTEM "notes.txt">', "&x;"), 4, /never read/],
  ["a circular entity", withSubset('<!ENTITY a "&b;"><!ENTITY b "&a;">', "&a;"), 4, /through itself/],
  ["a bare ampersand", titled("Ice\n& snow\n\n;"), 2, /ampersand/],
  ["mismatched tags", titled("\n<italic>Ice\n"), 3, /<italic>, opened on line 2/],
  ["its end missing", "<article>\n<front>\n", 3, /ends before <front>/],
  ["an unclosed DOCTYPE", "\n<!DOCTYPE article\n<article/>", 2, /not closed/],
  ["no markup", "Not found", 1, /not XML/],
  ["another root", "<book/>", undefined, /root is <book>/],
])("a file with %s is refused", async (_, file, line, cause) => {
  const [first] = (await refusal(() => read(file))).findings;
  expect(first).toEqual({ file: "article.xml", line, message: expect.stringMatching(cause) });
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
