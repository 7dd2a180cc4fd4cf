import { describe, expect, test } from "vitest";
import { verbatimMetadata } from "../../../../src/apis/deepgreen/incoming.js";
import { assemble } from "../../../../src/apis/deposit.js";
import { readingCall } from "../../../../src/apis/reading-call.js";
import { createRuntime } from "../../../../src/create-runtime.js";
import { defaultConfig } from "../../../../src/generated/default-config.js";
import { filesAndJats } from "../../../../src/model/services.js";
import { publishedArticle, recordingOf } from "../../../recorded/published.js";
import { ORIGIN, zipOf } from "../../../recorded/requests.js";

async function lossesOf(xml, { metadata = {}, repository = {}, quirks = {} } = {}) {
  const accounts = defaultConfig.accounts.map((one) => (one.id === "repository" ? { ...one, ...repository } : one));
  const runtime = createRuntime({ asDeployed: true, count: 0, quirks, config: { accounts } });
  const call = { ...readingCall(runtime, "v1", ORIGIN), caller: runtime.state.accounts.get("publisher") };
  const { sending } = call.behaviour;
  const zip = { name: "a.zip", bytes: zipOf({ "article.xml": xml }) };
  const opened = await sending.openPackage(zip, filesAndJats.deepgreen, call);
  return sending.losses(assemble({ metadata: verbatimMetadata({ metadata }) }, opened, call), call);
}

const name = (surname, given = "Ada") =>
  `<name><surname>${surname}</surname><given-names>${given}</given-names></name>`;
const xref = (rid, type = "aff") => `<xref ref-type="${type}" rid="${rid}"/>`;
const author = (content, type = "author") => `<contrib contrib-type="${type}">${content}</contrib>`;
const date = (day, month, year) => `<day>${day}</day><month>${month}</month><year>${year}</year>`;
const published = (attributes, parts = date(5, 3, 2024)) => `<pub-date ${attributes}>${parts}</pub-date>`;
const orcid = (id) => `<contrib-id contrib-id-type="orcid">${id}</contrib-id>`;
const VANCE = name("Vance");
const EPUB = 'pub-type="epub"';
const ROR = '<institution-wrap><institution-id institution-id-type="ror">07fen0007</institution-id></institution-wrap>';

/** Each part has a line to itself. With four affiliations, nobody is given them all for want of a link. */
const LINES = { issn: 1, first: 3, second: 4, aff: 5, dates: 7, rest: 8, after: 10 };
const article = ({
  issn = "1111-1119",
  first = author(VANCE + xref("a")),
  second = author(name("Chen", "Bo") + xref("b")),
  aff = '<aff id="a">Fen Institute</aff>',
  dates = published(EPUB),
  rest = "",
  after = "",
}) => `<article><front><journal-meta><issn>${issn}</issn></journal-meta>
<article-meta><contrib-group>
${first}
${second}
${aff}
<aff id="b">Moor College</aff><aff id="c">Reed School</aff><aff id="d">Tarn Office</aff></contrib-group>
${dates}
${rest}
</article-meta></front>
${after}</article>`;

const inHistory = (type, parts) => `<history><date date-type="${type}">${parts}</date></history>`;
const reply = (links) =>
  `<sub-article><front-stub><contrib-group>${author(VANCE + links)}</contrib-group></front-stub></sub-article>`;
const aff = (content) => `<aff id="a">${content}</aff>`;
const ALTERNATIVES = '<aff-alternatives id="a"><aff id="en">Fen Institute</aff></aff-alternatives>';
const GRANT =
  "<funding-group><award-group><funding-source>Fund</funding-source><award-id>NG/1234/A</award-id></award-group></funding-group>";
const DSPACE = { repository: { wants: ["METSDSpaceSIP"] } };
const seeking = (...name_variants) => ({ repository: { match: { name_variants } } });
const COLLEAGUES = { second: author(name("Chen", "Bo") + xref("a")), aff: aff(`${ROR}Fen Institute`) };
const NORTHWOLD = aff("University of Northwold");

/** The kind, the part whose line is named, the faulty parts, those parts after the remedy, and the options before and after. */
const FAULTS = [
  ["issn-padded", "issn", { issn: "1111-1119 ", aff: NORTHWOLD }, { issn: undefined }],
  [
    "name-ends-badly",
    "aff",
    { aff: aff("Fen Université, Fenwick") },
    {},
    seeking("Fen Université"),
    seeking("Fen Université", "Fen Universite"),
  ],
  [
    "group-author",
    "first",
    { first: author("<collab>Tarn Club</collab>") },
    { first: author("<collab>Tarn Club</collab><name><surname>Tarn Club</surname></name>") },
  ],
  ["author-type", "first", { first: author(VANCE + xref("a"), "Author") }, { first: undefined }],
  [
    "name-not-plain",
    "first",
    { first: author(`<name-alternatives>${VANCE}</name-alternatives>${xref("a")}`) },
    { first: undefined },
  ],
  [
    "name-not-plain",
    "first",
    { first: author(`<string-name>Ada Vance</string-name>${xref("a")}`) },
    { first: undefined },
  ],
  [
    "no-surname",
    "first",
    { first: author("<name><given-names>Ada</given-names></name>") },
    { first: author("<name><surname>Ada</surname></name>") },
  ],
  ["markup-in-name", "first", { first: author(name("<sc>Vance</sc>") + xref("a")) }, { first: undefined }],
  ["markup-in-name", "first", { first: author(name("V<sc>ance</sc>") + xref("a")) }, { first: undefined }],
  [
    "namesakes",
    "first",
    { second: author(VANCE + xref("a")) },
    { second: author(orcid("0000-0002-5555-6666") + VANCE + xref("a")) },
  ],
  ["merged-with-json", "second", COLLEAGUES, {}, { metadata: { author: [{ name: "Kit Marlow" }] } }, {}],
  ["author-repeated", "after", { after: reply("") }, { after: reply(xref("a")) }],
  ["xref-type", "first", { first: author(VANCE + xref("a", "fn")) }, { first: undefined }],
  ["rid-not-exact", "first", { first: author(VANCE + xref(" a")) }, { first: undefined }],
  ["rid-with-several-ids", "first", { first: author(VANCE + xref("a zz")) }, { first: undefined }],
  ["link-to-alternatives", "first", { aff: ALTERNATIVES }, { first: author(VANCE + xref("en")) }],
  [
    "affiliation-not-linked",
    "aff",
    { first: author(`${VANCE}<xref ref-type="aff">1</xref>`), aff: aff("<label>1</label>Fen Institute") },
    { first: undefined },
  ],
  [
    "affiliation-not-in-aff",
    "first",
    { first: author(`${VANCE}<address><institution>Bog Trust</institution></address>`), aff: "" },
    { first: undefined, aff: aff("Bog Trust") },
  ],
  [
    "pub-date-type",
    "dates",
    { dates: published('date-type="epub"') + published('pub-type="collection"', "<year>2024</year>") },
    { dates: published('date-type="pub"') + published('pub-type="collection"', "<year>2024</year>") },
  ],
  [
    "print-date-preferred",
    "dates",
    {
      dates:
        published('date-type="pub" publication-format="electronic"') +
        published('pub-type="ppub"', "<year>2025</year>"),
    },
    { dates: published(EPUB) + published('pub-type="ppub"', "<year>2025</year>") },
  ],
  ["date-parts", "dates", { dates: published(EPUB, date(5, 3, " 2024")) }, { dates: undefined }],
  [
    "date-not-in-history",
    "rest",
    { rest: `<pub-history><event><date date-type="accepted">${date(1, 2, 2024)}</date></event></pub-history>` },
    { rest: inHistory("accepted", date(1, 2, 2024)) },
  ],
  ["date-unreadable", "dates", { dates: published(EPUB, date(31, 2, 2024)) }, { dates: undefined }],
  [
    "date-unreadable",
    "rest",
    { rest: inHistory("received", date(0, 2, 2024)) },
    { rest: inHistory("received", "<month>2</month><year>2024</year>") },
  ],
  ["date-part-empty", "dates", { dates: published(EPUB, date("", 3, 2024)) }, { dates: undefined }],
  [
    "apostrophe-in-rid",
    "first",
    { first: author(VANCE + xref("a'")), aff: `<aff id="a'">Fen Institute</aff>` },
    { first: undefined, aff: undefined },
  ],
  ["element-name-not-ascii", "after", { after: "<body><tärn/></body>" }, { after: "<body><tarn/></body>" }],
  [
    "dspace-conversion",
    "dates",
    { aff: NORTHWOLD },
    { dates: published('date-type="pub" publication-format="electronic"') },
    DSPACE,
    DSPACE,
  ],
  ["name-not-exact", "aff", { aff: aff("University of <sc>N</sc>orthwold") }, { aff: NORTHWOLD }],
  [
    "orcid-spelling",
    "first",
    { first: author(orcid("https://orcid.org/0000-0002-1111-2222") + VANCE + xref("a")) },
    { first: author(orcid("0000-0002-1111-2222") + VANCE + xref("a")) },
  ],
  [
    "address-not-in-email",
    "aff",
    { aff: aff("Fen Institute, ada@northwold.example") },
    { aff: aff("Fen Institute, <email>ada@northwold.example</email>") },
  ],
  [
    "institution-id-not-read",
    "aff",
    { aff: aff('<institution-id institution-id-type="ror">0abcde123</institution-id>Fen') },
    { aff: aff(`${ROR.replace("07fen0007", "0abcde123")}Fen`) },
  ],
  ["funding-not-read", "rest", { rest: GRANT }, {}, {}, { metadata: { project: [{ grant_number: "NG/1234/A" }] } }],
];

test.each(FAULTS)(
  "%s is reported at its line, and its remedy mends it (%#)",
  async (kind, part, faulty, mended, before, after) => {
    const losses = await lossesOf(article(faulty), before);
    expect(losses.map(({ kind, file, line }) => ({ kind, file, line }))).toEqual([
      { kind, file: "article.xml", line: LINES[part] },
    ]);
    expect(await lossesOf(article({ ...faulty, ...mended }), after)).toEqual([]);
  },
);

test("a lost affiliation names its people, and says what routing will not see", async () => {
  const losses = await lossesOf(
    article({ first: author(VANCE + xref("a b")), second: author(name("Chen", "Bo") + xref("a zz")), aff: NORTHWOLD }),
  );
  expect(losses.map(({ effect }) => effect)).toEqual([
    'Ada Vance and Bo Chen will lose the affiliation "University of Northwold".',
    'Ada Vance will lose the affiliation "Moor College".',
  ]);
  expect(losses[0].unseen).toMatchObject({ author: [{ affiliations: [{ raw: "University of Northwold" }] }] });
});

test.each([
  [
    "spaces around tagged parts",
    { aff: aff("<label>1</label><institution>Fen Institute</institution>, <country>UK</country>") },
  ],
  [
    "an ORCID URL that no repository seeks",
    { first: author(orcid("https://orcid.org/0000-0002-5555-6666") + VANCE + xref("a")) },
  ],
  ["colleagues, if the JSON has no authors", COLLEAGUES],
  [
    "a print date beside the online one",
    { dates: published(EPUB, "<year>2024</year>") + published('pub-type="ppub"') },
  ],
  ["a bad date that is not read", { rest: inHistory("rev-recd", date(31, 2, 2024)) }],
  [
    "an editor who is a group",
    { rest: `<contrib-group>${author("<collab>The Board</collab>", "editor")}</contrib-group>` },
  ],
  ["a grant of a repository that matches anyway", { aff: NORTHWOLD, rest: GRANT }],
])("nothing is lost by %s", async (_, parts) => {
  expect(await lossesOf(article(parts))).toEqual([]);
});

test("an affiliation that is not reached is not blamed on its spelling, even on the same line", async () => {
  const xml = article({ first: author(VANCE + xref("a zz")), aff: NORTHWOLD }).replaceAll("\n", "");
  expect((await lossesOf(xml)).map(({ kind }) => kind)).toEqual(["rid-with-several-ids"]);
});

test("a loss is not reported if the quirk that causes it is off", async () => {
  const xml = article({ first: author(VANCE + xref("a zz")) });
  expect(await lossesOf(xml, { quirks: { "little-taken-from-jats": false } })).toEqual([]);
});

const { articles } = recordingOf("deepgreen") ?? {};

describe.skipIf(!articles)("among the published articles", () => {
  test("an author or the publication date is reported only if the real server's notification lacks it", async () => {
    for (const [file, { notification }] of Object.entries(articles).filter(([, { deposit }]) => deposit === 202)) {
      const { author = [], publication_date } = notification.metadata;
      const losses = await lossesOf(publishedArticle(file));
      const leftOut = losses.filter(({ what, kind }) => what === "author" && kind !== "namesakes");
      expect(
        leftOut.filter(({ effect }) => author.some(({ name }) => effect.startsWith(name))),
        file,
      ).toEqual([]);
      if (author.length === 0) expect(leftOut, file).not.toEqual([]);
      expect(
        losses.some(({ what, unseen }) => what === "date" && unseen),
        file,
      ).toBe(!publication_date);
    }
  });

  test("one xref for each affiliation mends a file that has several ids in one", async () => {
    const xml = publishedArticle("aps-physrevd-100-052015.xml").toString();
    const mended = xml.replace(
      /<xref ref-type="aff" rid="([^"]* [^"]*)"/g,
      (_, ids) =>
        `${ids
          .split(" ")
          .map((id) => xref(id))
          .join("")}<xref`,
    );
    const kindsIn = async (text) =>
      new Set((await lossesOf(text)).flatMap(({ what, kind }) => (what === "affiliation" ? kind : [])));
    expect(await kindsIn(xml)).toEqual(new Set(["rid-with-several-ids"]));
    expect(await kindsIn(mended)).toEqual(new Set());
  });
});
