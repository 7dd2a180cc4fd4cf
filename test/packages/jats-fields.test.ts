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
  const { metadata, keywords } = read(jats(meta, { journal, attributes: ' article-type="letter" xml:lang="DE"' }));
  expect(keywords).toEqual(["ice", "snow"]);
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

test("each licence reference keeps its use, and free_to_read its dates", () => {
  const { metadata, licenceUses } = read(
    jats(`<permissions><ali:free_to_read start_date="2024-01-01" end_date="2025-01-01"/><license>
      <ali:license_ref specific-use="am">https://press.example/am</ali:license_ref>
      <ali:license_ref specific-use="vor">${BY}</ali:license_ref></license></permissions>`),
  );
  expect(metadata.license_ref.map((licence) => [licence.url, licenceUses.get(licence)])).toEqual([
    ["https://press.example/am", "am"],
    [BY, "vor"],
  ]);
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
