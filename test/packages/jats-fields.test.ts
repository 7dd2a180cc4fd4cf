import { expect, test } from "vitest";
import { jats, read } from "./samples.js";

const metadataOf = (meta, options = {}) => read(jats(meta, options)).metadata;
const ymd = (year, month = "", day = "") => `<day>${day}</day><month>${month}</month><year>${year}</year>`;
const BY = "https://creativecommons.org/licenses/by/4.0/";

test("the journal, identifiers, pages and subjects are read", () => {
  const journal = `<journal-title>Tarns</journal-title><abbrev-journal-title>T.</abbrev-journal-title>
    <issn pub-type="ppub">0000-0027</issn><issn publication-format="electronic">1111-1119</issn><issn>1234-5679</issn>
    <publisher><publisher-name>Larkspur Press</publisher-name></publisher>`;
  const meta = `<article-id pub-id-type="doi" specific-use="version">10.5555/Ab.2</article-id>
    <article-id pub-id-type="doi">https://doi.org/10.5555/Ab</article-id><article-id pub-id-type="pmcid">PMC12</article-id>
    <article-categories><subj-group><subject>Research</subject><subj-group><subject>ice</subject></subj-group></subj-group></article-categories>
    <volume>12</volume><issue>3</issue><fpage>101</fpage><lpage>118</lpage>
    <kwd-group><kwd>ice</kwd><compound-kwd><compound-kwd-part content-type="code">B1</compound-kwd-part><compound-kwd-part content-type="text">snow</compound-kwd-part></compound-kwd></kwd-group>`;
  const { metadata } = read(jats(meta, { journal, attributes: ' article-type="letter" xml:lang="DE"' }));
  expect(metadata).toEqual({
    journal: {
      ...{ title: "Tarns", abbrev_title: "T.", volume: "12", issue: "3", publisher: ["Larkspur Press"] },
      identifier: [
        { type: "pissn", id: "0000-0027" },
        { type: "eissn", id: "1111-1119" },
        { type: "issn", id: "1234-5679" },
      ],
    },
    article: {
      ...{ type: "letter", language: ["de"], subject: ["Research", "ice", "snow"] },
      ...{ start_page: "101", end_page: "118", page_range: "101-118", num_pages: "18" },
      identifier: [
        { type: "doi", id: "10.5555/Ab" },
        { type: "pmcid", id: "PMC12" },
        { type: "doi", id: "10.5555/Ab.2" },
      ],
    },
  });
});

test.each([
  ["<abstract><title>Abstract</title><p>One.</p><p>Two.</p></abstract>", "One. Two."],
  [
    "<abstract><sec><title>Aim</title><p>One.</p></sec><sec><title>Result:</title><p>Two.</p></sec></abstract>",
    "Aim: One. Result: Two.",
  ],
  [
    "<abstract><p>3×10<sup>9</sup>, 10<sup>−<italic>4</italic></sup>, 10<sup>2.5</sup>, 2<sup>nd</sup>, CO<sub>2</sub></p></abstract>",
    "3×10⁹, 10⁻⁴, 10^2.5, 2nd, CO2",
  ],
  ["<abstract><p><math><msup> <mn>10</mn> <mrow><mo>-</mo><mn>12</mn></mrow> </msup></math></p></abstract>", "10⁻¹²"],
  ["<abstract><sec><title>Abstract</title><p>One.</p></sec></abstract>", "One."],
  [
    '<abstract abstract-type="graphical"><p>Picture.</p></abstract><abstract xml:lang="fr"><p>Un.</p></abstract><abstract><p>One.</p></abstract>',
    "One.",
  ],
])("the abstract in %s is read as prose", (meta, abstract) => {
  expect(metadataOf(meta).article.abstract).toBe(abstract);
});

test("the acknowledgement is read without its heading", () => {
  expect(
    metadataOf("", { rest: "<back><ack><title>Thanks</title><p>To the crew.</p></ack><ref-list/></back>" }).ack,
  ).toBe("To the crew.");
});

test.each([
  ['<article-version article-version-type="Corrected Version of Record"/>', "CVoR"],
  [
    "<article-version-alternatives><article-version>2</article-version><article-version>AAM</article-version></article-version-alternatives>",
    "AM",
  ],
  [`<permissions><license specific-use="vor" xlink:href="${BY}"/></permissions>`, "VoR"],
  ["<article-version>1.1</article-version>", undefined],
])("%s is the version %s", (meta, version) => {
  expect(metadataOf(meta).article.version).toBe(version);
});

test("every typed date is in the history, in order", () => {
  const meta = `<pub-date pub-type="ppub">${ymd(2024, "April")}</pub-date>
    <pub-date date-type="pub" publication-format="electronic">${ymd(2024, 3, 5)}</pub-date>
    <history><date date-type="accepted" iso-8601-date="2024-01-15"/></history>
    <pub-history><event event-type="received"><date><string-date>2 October 2023</string-date></date></event></pub-history>`;
  expect(metadataOf(meta)).toMatchObject({
    accepted_date: "2024-01-15",
    publication_status: "Published",
    publication_date: { publication_format: "electronic", date: "2024-03-05", year: "2024", month: "03", day: "05" },
    history_date: [
      { date_type: "received", date: "2023-10-02" },
      { date_type: "accepted", date: "2024-01-15" },
      { date_type: "epub", date: "2024-03-05" },
      { date_type: "ppub", date: "2024-04" },
    ],
  });
});

test.each([
  [
    '<pub-date pub-type="ppub"><season>Spring</season><year>2024</year></pub-date>',
    { publication_format: "print", year: "2024", season: "Spring" },
  ],
  [`<pub-date>${ymd(2024, "Jan-Feb")}</pub-date>`, { year: "2024", season: "Jan-Feb" }],
  [`<pub-date pub-type="collection">${ymd(2024, "06", "00")}</pub-date>`, { year: "2024", month: "06" }],
  [`<pub-date>${ymd(2024, 1)}<string-date>February 2024</string-date></pub-date>`, { year: "2024", month: "01" }],
  [`<pub-date pub-type="pmc-release">${ymd(2025, 1, 1)}</pub-date>`, undefined],
])("%s is a publication date only as far as it goes", (meta, date) => {
  expect(metadataOf(meta).publication_date).toEqual(date);
});

test.each([ymd(2024, 2, 30), ymd("0000", 1, 1), ymd(2024, 13), ymd(24)])(
  "the date %s is left out and doubted",
  (date) => {
    const { metadata, doubts } = read(jats(`\n<pub-date pub-type="epub">${date}</pub-date>`));
    expect([metadata.publication_date, metadata.history_date]).toEqual([undefined, undefined]);
    expect(doubts).toMatchObject([{ field: "metadata.publication_date", file: "article.xml", line: 2 }]);
  },
);

test.each([
  [`<license license-type="open" xlink:href="${BY}"><p>Free.</p></license>`, { title: "Free.", type: "open", url: BY }],
  [
    `<license><ali:license_ref start_date="2024-09-05">${BY}</ali:license_ref></license>`,
    { url: BY, start: "2024-09-05" },
  ],
  [
    `<license><license-p><uri xlink:href="https://press.example">We</uri> use <ext-link xlink:href="${BY}">BY</ext-link></license-p></license>`,
    { title: "We use BY", url: BY },
  ],
  [`<license><license-p>See (${BY}).</license-p></license>`, { title: `See (${BY}).`, url: BY }],
  ["<license><license-p>Ask first.</license-p></license>", { title: "Ask first." }],
  ["<copyright-statement>Under Creative Commons.</copyright-statement>", { title: "Under Creative Commons." }],
])("the licence in %s is read", (permissions, licence) => {
  expect(metadataOf(`<permissions>${permissions}</permissions>`).license_ref).toEqual([licence]);
});

test("each licence reference is a licence, and free_to_read keeps its dates", () => {
  const { metadata } = read(
    jats(`<permissions><ali:free_to_read start_date="2024-01-01" end_date="2025-01-01"/><license>
      <ali:license_ref specific-use="am">https://press.example/am</ali:license_ref>
      <ali:license_ref specific-use="vor">${BY}</ali:license_ref></license></permissions>`),
  );
  expect(metadata.license_ref).toEqual([{ url: "https://press.example/am" }, { url: BY }]);
  expect(metadata.free2read).toEqual({ start: "2024-01-01", end: "2025-01-01" });
});

test.each([
  [
    `<award-group><funding-source><institution-wrap><institution-id institution-id-type="FundRef">100000001</institution-id>
      <institution>Water Council</institution></institution-wrap></funding-source><award-id>W/1</award-id><award-id>W/2</award-id></award-group>`,
    [{ name: "Water Council", identifier: [{ type: "FundRef", id: "100000001" }], grant_numbers: ["W/1", "W/2"] }],
  ],
  [
    '<award-group><funding-source>A<named-content content-type="funder-id">10.5555/1</named-content></funding-source></award-group>',
    [{ name: "A", identifier: [{ type: "doi", id: "10.5555/1" }] }],
  ],
  [
    '<award-group><funding-source id="a">A</funding-source><funding-source>B</funding-source><award-id rid="a">1</award-id></award-group>',
    [{ name: "A", grant_numbers: ["1"] }, { name: "B" }],
  ],
  [
    "<funding-statement>By <funding-source>A</funding-source> and <funding-source>B</funding-source> (<award-id>2</award-id>).</funding-statement>",
    [{ name: "A" }, { name: "B", grant_numbers: ["2"] }],
  ],
  ["<award-group><award-id>3</award-id></award-group>", [{ grant_numbers: ["3"] }]],
])("each grant in %s goes to its funder", (group, funding) => {
  expect(metadataOf(`<funding-group>${group}</funding-group>`).funding).toEqual(funding);
});

const named = (type, text) => `<named-content content-type="${type}">${text}</named-content>`;
const FUNDER = "https://doi.org/10.5555/f1";

test.each([
  [
    "",
    named("name", "A") + named("fundref:id", FUNDER) + named("fundref:alternate-name", "B") + named("country", "UK"),
    "",
  ],
  ["", `${named("funder_name", "A")} ${named("funder_identifier", FUNDER)} ${named("sub-type", "public")}`, ""],
  ["", `A ${named("funderId", FUNDER)}${named("abbreviation", "B")}<country>UK</country>`, ""],
  ["", `<institution>A</institution><institution content-type="acronym">B</institution><uri>${FUNDER}</uri>`, ""],
  ["", `A (${FUNDER})`, ""],
  ["", `<ext-link xlink:href="${FUNDER}">A</ext-link>`, ""],
  ["", `<institution-wrap><institution xlink:href="${FUNDER}">A</institution></institution-wrap>`, ""],
  [` xlink:href="${FUNDER}"`, "A", ""],
  ["", "A", `<institution-wrap><institution-id>${FUNDER}</institution-id></institution-wrap>`],
  [' xlink:href="https://grants.example/1"', `A${named("funder-id", FUNDER)}`, ""],
])("the funder in <award-group%s>%s%s has its name and id apart", (attributes, source, beside) => {
  const award = `<award-group${attributes}><funding-source>${source}</funding-source>${beside}<award-id>1</award-id></award-group>`;
  expect(metadataOf(`<funding-group>${award}</funding-group>`).funding).toEqual([
    { name: "A", identifier: [{ type: "doi", id: FUNDER }], grant_numbers: ["1"] },
  ]);
});

const [n, i, o] = ["mn", "mi", "mo"].map((name) => (text) => `<${name}>${text}</${name}>`);

test.each([
  [`<math><mfrac>${n(1)}${n(2)}</mfrac></math>`, "1/2"],
  [`<math>${n(2)}<mfrac>\n${n(1)}\n<mrow>${n(2)}</mrow></mfrac>${i("x")}</math>`, "2 1/2 x"],
  [`2<inline-formula><math><mfrac>${n(1)}${n(2)}</mfrac></math></inline-formula>-D`, "2 1/2-D"],
  [`<math><mfrac><mrow>${i("a")}${o("+")}${n(1)}</mrow><mrow>${n(2)}${i("b")}</mrow></mfrac></math>`, "(a+1)/(2b)"],
  [`<math>${n(3)}<msqrt>${n(2)}</msqrt>${o("=")}<msqrt>${i("s")}${o("+")}${n(1)}</msqrt></math>`, "3√2=√(s+1)"],
  [`<math><mroot>${n(8)}${n(3)}</mroot></math>`, "8^(1/3)"],
  [`<math><mfenced>${n(1)}${n(2)}</mfenced></math>`, "(1,2)"],
  [`<math><mmultiscripts>${i("C")}<mprescripts/><none/>${n(14)}</mmultiscripts></math>`, "14C"],
  [`<math><msup>${n(10)}${n(3)}</msup></math> and 10<sup>−6</sup> m<sup>2</sup>`, "10³ and 10⁻⁶ m2"],
])("%s keeps its meaning in a title, an abstract and a keyword", (formula, text) => {
  const meta = `<title-group><article-title>${formula}</article-title></title-group>
    <abstract><p>${formula}</p></abstract><kwd-group><kwd>${formula}</kwd></kwd-group>`;
  expect(metadataOf(meta).article).toMatchObject({ title: text, abstract: text, subject: [text] });
});

test.each([
  ["<p>One.</p><p><bold>DOI:</bold> <ext-link>http://dx.doi.org/10.5555/b.001</ext-link></p>", "One."],
  ["<sec><title>Aim</title><p>One.</p><p>doi:10.5555/a.001.</p></sec>", "Aim: One."],
  ["<p>One. DOI: 10.5555/a.001</p>", "One."],
  ["<object-id>10.5555/c</object-id><p>One.</p><p>https://doi.org/10.5555/c</p>", "One."],
  ["<p>This corrects the article DOI: 10.5555/b.</p>", "This corrects the article DOI: 10.5555/b."],
  ["<sec><title>Data</title><p>https://doi.org/10.5555/b</p></sec>", "Data: https://doi.org/10.5555/b"],
])("the abstract %s is without its own DOI", (content, text) => {
  const meta = `<article-id pub-id-type="doi">10.5555/a</article-id><abstract>${content}</abstract>`;
  expect(metadataOf(meta).article.abstract).toBe(text);
});

test.each([
  '<subject content-type="order">A7</subject>',
  '<subject specific-use="section-code">EST</subject>',
  '<subj-group subj-group-type="sort-order"><subject>b</subject></subj-group>',
  "<subject>1506</subject><subject>/631/326</subject>",
])("%s is a code, and no subject", (code) => {
  const meta = `<article-categories><subj-group>${code}<subject>Estuaries</subject></subj-group></article-categories>`;
  expect(metadataOf(meta).article.subject).toEqual(["Estuaries"]);
});

test.each([
  ['publication-format="electronic" date-type="first_release"', "2024-02-05"],
  ['publication-format="online" date-type="release"', "2024-02-05"],
  ['pub-type="online-first"', "2024-02-05"],
  ['date-type="ahead-of-print"', "2024-02-05"],
  ['pub-type="epub-original"', "2024-02-05"],
  ['publication-format="electronic" date-type="preprint"', "2024-03-22"],
  ['publication-format="electronic" date-type="corrected"', "2024-03-22"],
  ['publication-format="electronic" date-type="collection"', "2024-03-22"],
])("beside a date in print, a pub-date with %s gives %s", (attributes, date) => {
  const meta = `<pub-date pub-type="ppub">${ymd(2024, 3, 22)}</pub-date><pub-date ${attributes}>${ymd(2024, 2, 5)}</pub-date>`;
  expect(metadataOf(meta).publication_date.date).toBe(date);
});

test.each([
  ["2024-05-00", ymd(2024, "May"), "2024-05"],
  ["2024-05-00", "", "2024-05"],
  ["2024-00-00", ymd(2024), "2024"],
  ["2024-05-99", ymd(2024, 5), "2024-05"],
  ["2024-05-07", ymd(2024, 5, "00"), "2024-05-07"],
])("the ISO date %s beside %j is %s, with no doubt", (iso, parts, date) => {
  const { metadata, doubts } = read(jats(`<pub-date pub-type="ppub" iso-8601-date="${iso}">${parts}</pub-date>`));
  expect([metadata.history_date, doubts]).toEqual([[{ date_type: "ppub", date }], []]);
});
