import { describe, expect, test } from "vitest";
import { assemble } from "../../../../src/apis/deposit.js";
import { readingCall } from "../../../../src/apis/reading-call.js";
import { createRuntime } from "../../../../src/create-runtime.js";
import { filesAndJats } from "../../../../src/model/services.js";
import { publishedArticle, recordingOf } from "../../../recorded/published.js";
import { ORIGIN, zipOf } from "../../../recorded/requests.js";

/** A deposit's losses, what is kept of it as JSON, and the repositories that it matches. */
async function rehearse(xml, metadata = {}, options: object = { asDeployed: true }) {
  const runtime = createRuntime({ count: 0, ...options });
  const { accounts } = runtime.state;
  const call = { ...readingCall(runtime, "v4", ORIGIN), caller: accounts.get("publisher") };
  const { sending, routing } = call.behaviour;
  const zip = xml && { name: "a.zip", bytes: zipOf({ "article.xml": xml }) };
  const deposit = assemble({ metadata }, zip && (await sending.openPackage(zip, filesAndJats.pubrouter, call)), call);
  const context = { repositories: accounts.activeRepositories(), publisher: call.caller, licences: [], now: 0 };
  const { contributor: _, ...kept } = deposit.received.submission.metadata;
  return {
    losses: await sending.losses(deposit, call),
    kept: JSON.stringify(kept),
    targets: routing.select(deposit.received, context, call.behaviour).targets.map(({ id }) => id),
  };
}

const name = (surname, given = "Ada") =>
  `<name><surname>${surname}</surname><given-names>${given}</given-names></name>`;
const xref = (rid, type = "aff") => `<xref ref-type="${type}" rid="${rid}"/>`;
const author = (content, type = "author") => `<contrib${type && ` contrib-type="${type}"`}>${content}</contrib>`;
const day = (d, month, year) => `<day>${d}</day><month>${month}</month><year>${year}</year>`;
const published = (attributes, parts = day(5, 3, 2024)) => `<pub-date ${attributes}>${parts}</pub-date>`;
const history = (attributes, parts) => `<history><date ${attributes}>${parts}</date></history>`;
const orcid = (id) => `<contrib-id contrib-id-type="orcid">${id}</contrib-id>`;
const award = (content) => `<funding-group><award-group>${content}</award-group></funding-group>`;
const VANCE = name("Vance");
const CHEN = author(name("Chen", "Bo") + xref("b"));
const FEN = '<aff id="a">Fen Institute</aff>';
const EPUB = 'pub-type="epub"';
const ror = (id) => `<institution-id institution-id-type="ror">${id}</institution-id>`;
const FUNDER = "<funding-source>Ice Fund</funding-source>";

/** Each part has a line to itself. */
const LINES = { declaration: 1, first: 3, second: 4, aff: 5, rest: 7, dates: 8 };
const article = ({
  declaration = "",
  first = author(VANCE + xref("a")),
  second = CHEN,
  aff = FEN,
  rest = "",
  dates = published(EPUB),
}) => `${declaration}<article><front>
<article-meta><contrib-group>
${first}
${second}
${aff}
<aff id="b">Moor College</aff></contrib-group>
${rest}
${dates}
</article-meta></front></article>`;

const vance = (links) => ({ first: author(VANCE + links) });
const aff = (content) => ({ aff: `<aff id="a">${content}</aff>` });
const alternatives = (id, attributes) => ({
  aff: `<aff-alternatives id="${id}"><aff ${attributes}>Fen Institute</aff></aff-alternatives>`,
});

/** The kind of loss, its line, a word that goes with it, the faulty parts, and those parts once the remedy is followed. */
const DROPPED = [
  ["author-without-type", "first", "Vance", { first: author(VANCE + xref("a"), "") }, {}],
  ["author-type-unknown", "first", "Vance", { first: author(VANCE + xref("a"), "Author") }, {}],
  [
    "author-without-surname",
    "first",
    "Vance",
    { first: author(`<string-name>Ada Vance</string-name>${xref("a")}`) },
    {},
  ],
  ["name-in-markup", "first", "Vance", { first: author(name("<bold>Vance</bold>") + xref("a")) }, {}],
  ["name-in-markup", "first", "Vance", { first: author(name("Van<sc>ce</sc>") + xref("a")) }, {}],
  ...[
    ["name-in-markup", "<collab>The <italic>Tarn</italic> Group</collab>"],
    ["group-name-unread", "<collab><bold>Tarn Group</bold></collab>"],
    ["group-name-unread", "<collab> <bold>Tarn Group</bold></collab>"],
    ["group-name-unread", "<collab-alternatives><collab>Tarn Group</collab></collab-alternatives>"],
  ].map(([kind, collab]) => [
    ...[kind, "first", "Tarn", { first: author(collab + xref("a")) }],
    { first: author(`<collab>Tarn Group</collab>${xref("a")}`) },
  ]),
  [
    "group-members-unread",
    "first",
    "Fen",
    {
      first: author(`<collab>Tarn Group<contrib-group>${author(VANCE + xref("a"))}</contrib-group></collab>`),
      second: author(name("Rue") + xref("b"), "editor"),
    },
    {},
  ],
  ["xref-with-several-ids", "first", "Fen", vance(xref("a b")), vance(xref("a") + xref("b"))],
  ["xref-without-type", "first", "Fen", vance('<xref rid="a"/>'), {}],
  ["xref-without-type", "first", "Fen", vance(xref("a", "fn")), {}],
  ["xref-nested", "first", "Fen", vance(`<sup>${xref("a")}</sup>`), {}],
  ["xref-to-inner-id", "first", "Fen", alternatives("w", 'id="a" xml:lang="en"'), alternatives("a", 'xml:lang="en"')],
  ["aff-not-english", "aff", "Fen", alternatives("a", ""), alternatives("a", 'xml:lang="en"')],
  ["aff-out-of-reach", "rest", "Fen", { aff: "", rest: `<author-notes>${FEN}</author-notes>` }, { aff: "", rest: FEN }],
  [
    "aff-out-of-reach",
    "rest",
    "Fen",
    { aff: "", rest: `<contrib-group>${FEN}</contrib-group>` },
    { aff: "", rest: FEN },
  ],
  [
    "aff-not-linked",
    "aff",
    "Fen",
    { ...vance("<sup>1</sup>"), ...aff("<label>1</label>Fen Institute") },
    { aff: "", rest: FEN },
  ],
  [
    "aff-not-tagged",
    "first",
    "Fen",
    { ...vance("<address><institution>Fen Institute</institution></address>"), aff: "" },
    { ...vance("<aff>Fen Institute</aff>"), aff: "" },
  ],
  ["text-after-institution-id", "aff", "Fen", aff(`${ror("07")}Fen Institute`), aff(`Fen Institute ${ror("07")}`)],
  [
    "text-between-repeats",
    "aff",
    "Fen",
    aff("<institution>Ice Lab</institution>, Fen Institute, <institution>Reed</institution>."),
    aff(
      "<institution>Ice Lab</institution>, <institution>Fen Institute</institution>, <institution>Reed</institution>.",
    ),
  ],
  [
    "address-part-replaced",
    "aff",
    "Eelham",
    aff("Fen Institute, <city>Eelham</city> and <city>Reed</city>"),
    {
      ...vance(xref("a") + xref("c")),
      aff: '<aff id="a">Fen, <city>Eelham</city></aff><aff id="c">Fen, <city>Reed</city></aff>',
    },
  ],
  [
    "encoding-mislabelled",
    "declaration",
    "Fën",
    { declaration: '<?xml version="1.0" encoding="ISO-8859-1"?>', ...aff("Fën Institute") },
    { declaration: '<?xml version="1.0" encoding="UTF-8"?>', ...aff("Fën Institute") },
  ],
  [
    "date-only-in-history",
    "rest",
    '"day":"05"',
    {
      rest: history('date-type="pub"', day(5, 3, 2024)),
      dates: published(EPUB, day(5, 13, 2024)),
    },
    {},
  ],
  ["aff-id-repeated", "aff", "Fen", { second: `${CHEN}<aff id="a">Reed School</aff>` }, {}],
  ["date-without-type", "dates", "2024-03-05", { dates: published("") }, { dates: published('date-type="pub"') }],
  [
    "date-not-in-parts",
    "dates",
    "2024-03-05",
    { dates: published(`${EPUB} iso-8601-date="2024-03-05"`, "<year>2024</year>") },
    {},
  ],
  ["contrib-rid", "first", "Fen Institute", { first: `<contrib contrib-type="author" rid="a">${VANCE}</contrib>` }, {}],
  [
    "print-date-preferred",
    "dates",
    '"day":"05"',
    {
      dates:
        published('date-type="first_release" publication-format="electronic"') +
        published('pub-type="ppub"', day(9, 4, 2024)),
    },
    {
      dates:
        published('date-type="pub" publication-format="electronic"') + published('pub-type="ppub"', day(9, 4, 2024)),
    },
  ],
  ["date-not-of-publication", "dates", "publication_date", { dates: published('pub-type="collection"') }, {}],
  [
    "date-not-in-parts",
    "rest",
    "2024-01-15",
    { rest: history('date-type="accepted"', "<string-date>15 January 2024</string-date>") },
    { rest: history('date-type="accepted"', day(15, 1, 2024)) },
  ],
];

test.each(DROPPED)(
  "reports %s (%#) at its line, until the remedy is followed",
  async (kind, part, word, faulty, mended) => {
    const before = await rehearse(article(faulty));
    expect(before.kept).not.toContain(word);
    expect(before.losses).toMatchObject([{ kind, file: "article.xml", line: LINES[part] }]);
    const after = await rehearse(article(mended));
    expect(after.kept).toContain(word);
    expect(after.losses).toEqual([]);
  },
);

test("reports a namesake who is dropped, until an ORCID tells them apart", async () => {
  const twins = await rehearse(article({ first: CHEN }));
  expect(twins.losses).toMatchObject([{ what: "author", kind: "author-repeated", line: LINES.second }]);
  const apart = await rehearse(
    article({ first: author(orcid("0000-0002-3333-4444") + name("Chen", "Bo") + xref("b")) }),
  );
  expect(apart.losses).toEqual([]);
  expect([twins, apart].map(({ kept }) => JSON.parse(kept).author.length)).toEqual([1, 2]);
});

test("says who loses what, why, and what routing will not see", async () => {
  const { losses } = await rehearse(article({ ...vance(xref("a b")), ...aff("University of Northwold") }));
  expect(losses).toMatchObject([
    {
      what: "affiliation",
      effect: 'Ada Vance will lose the affiliation "University of Northwold" and 1 other.',
      cause: "Publications Router does not follow an xref whose rid holds two ids.",
      remedy: "Use one xref for each affiliation.",
      unseen: { author: [{ affiliations: [{ raw: "University of Northwold" }, { raw: "Moor College" }] }] },
    },
  ]);
});

const EMAIL = "<email>ada@northwold.example</email>";
const ORCID = "0000-0002-1111-2222";
const GRANT = "<award-id>NG/1234/A</award-id>";

test.each([
  ["address-unread", "first", vance(`${xref("a")}<address>${EMAIL}</address>`), vance(xref("a") + EMAIL)],
  [
    "orcid-unread",
    "first",
    vance(`${xref("a")}<uri content-type="orcid">${ORCID}</uri>`),
    vance(xref("a") + orcid(ORCID)),
  ],
  ["grant-unread", "rest", { rest: award(GRANT) }, { rest: award(FUNDER + GRANT) }],
  ["org-id-unread", "aff", aff(`Fen ${ror("https://ror.org/0abcde123")}`), aff(`Fen ${ror("0abcde123")}`)],
  ["spelling-differs", "aff", aff("UNIVERSITY OF NORTHWOLD"), aff("University of Northwold")],
  [
    "aff-text-garbled",
    "aff",
    aff("Ice Lab<break/>University of Northwold"),
    aff("Ice Lab<break/><institution>University of Northwold</institution>"),
  ],
])("reports a repository that is missed for %s, until the remedy is followed", async (kind, part, faulty, mended) => {
  const effect = expect.stringContaining("University of Northwold will not receive this");
  expect(await rehearse(article(faulty))).toMatchObject({
    losses: [{ what: "recipient", repository: "repository", kind, line: LINES[part], effect }],
    targets: [],
  });
  expect(await rehearse(article(mended))).toMatchObject({ losses: [], targets: ["repository"] });
});

const sentBy = (person, rest = {}) => ({
  author: [{ name: { surname: "Vance" }, affiliations: [{ raw: "Eastmere University" }], ...person }],
  ...rest,
});

test.each([
  ["identifier-form", (type) => sentBy({ identifier: [{ type, id: ORCID }] }), "ORCID", "orcid"],
  ["postcode-unread", (raw) => sentBy({ affiliations: [{ raw, postcode: "NW9 9ZZ" }] }), "Fen Institute", undefined],
])("reports a repository that JSON misses for %s, until the remedy is followed", async (kind, json, faulty, mended) => {
  const [before, after] = await Promise.all([faulty, mended].map((value) => rehearse(undefined, json(value))));
  expect(before.losses).toMatchObject([{ kind, repository: "repository" }]);
  expect([before, after].map(({ targets }) => targets.includes("repository"))).toEqual([false, true]);
  expect(after.losses).toEqual([]);
});

test.each([
  ["stall", (entry) => sentBy({}, { article: { identifier: [entry] } }), "id", { type: "doi", id: "10.5555/a" }],
  ["stall", (entry) => sentBy({ identifier: [entry] }), "id", { type: "email", id: "a@post.example" }],
  ["broken-feed", (entry) => sentBy({}, { funding: [{ identifier: [entry] }] }), "type", { type: "doi", id: "1" }],
  ["broken-feed", (entry) => sentBy({ affiliations: [{ identifier: [entry] }] }), "id", { type: "ROR", id: "07" }],
])("reports a %s for half an identifier (%#), and none for a whole one", async (what, metadata, key, whole) => {
  const { losses } = await rehearse(undefined, metadata({ ...whole, [key]: undefined }));
  expect(losses).toMatchObject([{ what, remedy: expect.stringContaining(`«${key}»`) }]);
  expect((await rehearse(undefined, metadata(whole))).losses).toEqual([]);
});

test.each([
  ["parts in another order", aff('<institution content-type="dept">Ice</institution><institution>Fen</institution>')],
  ["a comma or an 'and' between repeats", aff("<institution>Ice</institution> and <institution>Fen</institution>.")],
  ["a country named twice", aff("Fen, <country>Norland</country>; Reed, <country>Norland</country>")],
  ["an address in an affiliation", aff("Fen Institute, <email>Ada.Vance@post.example</email>")],
  [
    "an editor's affiliation",
    { rest: `<contrib-group>${author(name("Rue") + xref("a b"), "editor")}</contrib-group>` },
  ],
  ["an untyped date beside the typed one", { dates: published("", "<year>2024</year>") + published(EPUB) }],
  ["an unread address that matches nobody", vance(`${xref("a")}<address><email>a@post.example</email></address>`)],
  [
    "an unread address of someone who is matched anyway",
    { ...vance(`${xref("a")}<address>${EMAIL}</address>`), ...aff("University of Northwold") },
  ],
])("raises no alarm over %s", async (_, parts) => {
  expect((await rehearse(article(parts))).losses).toEqual([]);
});

test("counts nothing as lost that the JSON supplies, and nothing at all as documented", async () => {
  const xml = article({ ...vance(xref("a b")), dates: published("") });
  const json = {
    author: [{ name: { firstname: "Ada", surname: "Vance" }, affiliations: [{ raw: "Fen Institute" }] }],
    publication_date: { date: "2024-03-05" },
  };
  expect((await rehearse(xml)).losses.map(({ what }) => what)).toEqual(["affiliation", "date"]);
  expect((await rehearse(xml, json)).losses).toEqual([]);
  expect((await rehearse(xml, {}, {})).losses).toEqual([]);
});

const { articles = {} } = recordingOf("pubrouter") ?? {};
const accepted = Object.keys(articles).filter((file) => articles[file].notification === 201);

describe.skipIf(accepted.length === 0)("in the published articles", () => {
  test("says that an author loses an affiliation only where the real server gave them fewer than they have", async () => {
    let reported = 0;
    for (const file of accepted) {
      const { losses } = await rehearse(publishedArticle(file));
      const good = JSON.parse((await rehearse(publishedArticle(file), {}, {})).kept).author;
      const count = (authors) => authors.flatMap(({ affiliations = [] }) => affiliations).length;
      const hasLoss = losses.some(({ unseen }) => unseen);
      expect(hasLoss, file).toBe(count(articles[file].author) < count(good));
      reported += Number(hasLoss);
    }
    expect(reported).toBeGreaterThan(0);
  });
});
