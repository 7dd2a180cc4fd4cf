// The ways in which publishers write a byline other than the plain one.
import { describe, expect, test } from "vitest";
import { displayName, idsOfType } from "../../src/model/metadata.js";
import { group, jats, person, read, xref } from "./samples.js";

const N = "University of Northwold, Wold";
const E = "Eastmere College, Mere";
const lee = (inside = "", attributes = undefined) => person("Lee, Ann M.", inside, attributes);
const chen = (inside = "", attributes = undefined) => person("Chen, Bo", inside, attributes);
const roy = (inside = "", attributes = undefined) => person("Roy, Kit", inside, attributes);
const collab = (content, attributes = 'contrib-type="author"') =>
  `<contrib ${attributes}><collab>${content}</collab></contrib>`;
const notes = (...content) => `<author-notes>${content.join("")}</author-notes>`;
const current = (text, id = "n") => `<fn fn-type="current-aff" id="${id}"><p>${text}</p></fn>`;
const labelled = `<aff id="n1"><label>1</label>${N}</aff><aff id="e2"><label>2</label>${E}</aff>`;

const placesOf = ({ metadata }) =>
  metadata.author.map(({ affiliations = [] }) => affiliations.map(({ raw }) => raw).join("|"));
const places = (meta, options = {}) => placesOf(read(jats(meta, options)));

describe("a label is no part of the institution", () => {
  test.each([
    ["1", `<bold>1</bold>${N}`],
    ["", `<bold>1</bold>${N}`],
    ["1", `<bold>1.</bold> ${N}`],
    ["a", `<italic>a</italic>${N}`],
    ["B", `<bold>B</bold>${N}`],
    ["*", `<bold>*</bold>${N}`],
    ["1", `\n<addr-line>\n<bold>1 </bold>${N}</addr-line>`],
    ["1", `<institution><bold><italic>1</italic></bold>${N}</institution>`],
    ["1", `<styled-content style="x">1</styled-content><institution>${N}</institution>`],
    ["1", `1${N}`],
    ["1", `1 ${N}`],
    ["1", `(1) ${N}`],
    ["", `¹${N}`],
  ])("cited as %j in %s", (label, content) => {
    expect(places(`${group(lee(xref("n", label)))}<aff id="n">${content}</aff>`)).toEqual([N]);
  });

  test.each([
    ["<italic>e</italic>Science Centre", "eScience Centre"],
    ["<bold>I</bold>ce Centre", "Ice Centre"],
    ["1 University Road, Wold", "1 University Road, Wold"],
    ["1st Department of Ice", "1st Department of Ice"],
  ])("but %s has none", (content, raw) => {
    expect(places(`${group(lee(xref("n", "1")))}<aff id="n">${content}</aff>`)).toEqual([raw]);
  });

  test("among labels that are tagged, or several in one aff", () => {
    const people = group(lee("<sup>2</sup>"), chen("<sup>1</sup>"));
    expect(places(`${people}<aff><label>1</label>${N}</aff><aff><bold>2</bold>${E}</aff>`)).toEqual([E, N]);
    const linked = group(lee(xref("e")), chen(xref("n")));
    expect(places(`${linked}<aff id="n"><bold>1</bold>${N}</aff><aff id="e"><bold>2</bold>${E}</aff>`)).toEqual([E, N]);
  });
});

describe("whose affiliation", () => {
  const usual = `<aff id="n">${N}</aff><aff id="e"><sup>†</sup>${E}</aff>`;
  test.each([
    ["an unlabelled aff among labelled ones", group(lee(xref("e", "†")), chen(), roy()) + usual, [E, N, N]],
    ["the same in the group, by labels alone", group(lee(), chen("<sup>†</sup>"), usual), [N, E]],
    ["the same with a footnote mark", group(lee(xref("f", "*", "fn")), chen(xref("e")), usual), [N, E]],
    ["the same in one aff", `${group(lee(), chen("<sup>*</sup>"))}<aff>${N}; <sup>*</sup>${E}</aff>`, [N, E]],
    [
      "the same, and a link without a label",
      `${group(lee(xref("n")), chen(xref("n", "*")))}<aff id="n">${N}<break/><sup>*</sup>${E}</aff>`,
      [N, E],
    ],
    ["two unlabelled affs to choose from", `${group(lee(xref("e")), chen()) + usual}<aff id="z">Z</aff>`, [E, ""]],
    ["a group, to which the unlabelled is not presumed to belong", group(lee(xref("e")), collab("G")) + usual, [E, ""]],

    ...[
      [`<aff>${N} (A.M. Lee, K. Roy);</aff><aff>${E} (B. Chen)</aff>`],
      [`<aff>Author affiliations: ${N} (A.M.L., K.R.)</aff><aff>${E} (B.C.)</aff>`],
      [`<aff>${N} (AML, KR)</aff><aff>${E} [BC]</aff>`],
      [
        `<aff><institution>${N}</institution> (Drs Lee and Roy)</aff><aff><addr-line>${E} (<italic>Chen</italic>)</addr-line></aff>`,
      ],
      [`<aff>${N} (Prof A M Lee PhD, K J Roy MD); ${E} (B Chen MSc)</aff>`],
      [`<aff>Ann Lee and Kit Roy are with the ${N}</aff><aff>Bo Chen is at ${E}</aff>`],
      [`<aff>A. Lee, K. Roy: ${N}</aff><aff>B. Chen: ${E}</aff>`],
      [`<aff>${N}</aff><aff>${E} (B. Chen)</aff>`],
    ].flatMap(([affs]) => [
      [`names in ${affs}`, group(lee(), chen(), roy()) + affs, [N, E, N]],
      [`names in the group's ${affs}`, group(lee(), chen(), roy(), affs), [N, E, N]],
    ]),
    [
      "an abbreviation that is someone's initials",
      group(lee(), chen(), `<aff>${N} (BC)</aff><aff>${E}</aff>`),
      [`${N} (BC)|${E}`, `${N} (BC)|${E}`],
    ],
    [
      "a link that outweighs a name",
      group(lee(xref("n")), chen(xref("e")), `<aff id="n">${N} (Chen)</aff><aff id="e">${E}</aff>`),
      [`${N} (Chen)`, E],
    ],

    ["an aff given twice", group(lee(`<aff>${N}</aff>${xref("n1", "1")}`), chen(xref("e2")), labelled), [N, E]],
    [
      "a copy in another order",
      group(lee(`<aff>Wold, University of Northwold</aff>${xref("n1")}`), chen(xref("e2")), labelled),
      ["Wold, University of Northwold", E],
    ],
    [
      "a fuller copy for display",
      group(lee(`<aff>Eastmere College</aff>${xref("e")}`), `<aff id="e" specific-use="display">${E}</aff>`),
      [E],
    ],
    [
      "unlinked copies",
      group(lee(`<aff>${N}</aff>`), chen(`<aff>${E}</aff>`), `<aff>${N}.</aff><aff>${E}</aff>`),
      [N, E],
    ],
    [
      "a department beside its university",
      group(lee(`<aff>Ice Unit, ${N}</aff>${xref("n1")}`), chen(xref("e2")), labelled),
      [`Ice Unit, ${N}|${N}`, E],
    ],

    ["a note on the only author", group(lee()) + notes(current(`Ann M. Lee is in the ${N}. E-mail: a@x.example`)), [N]],
    [
      "a note on several",
      group(lee(), chen(), roy()) + notes(current(`Ann Lee, PhD, and K. Roy are at the ${N}. Bo Chen is with ${E}.`)),
      [N, E, N],
    ],
    ["one sentence", group(lee(), chen()) + notes(current(`Ann Lee is at ${N}, and Bo Chen is at ${E}.`)), [N, E]],
    [
      "a note with a post, and another first name",
      group(lee(), chen()) + notes(current(`Annie Lee and Bo Chen, Guest Editors, are at the ${N}.`)),
      [N, N],
    ],
    ["a note cited as an aff that is none", group(lee(xref("f"))) + notes('<fn id="f"><p>Deceased.</p></fn>'), [""]],
    ["a note on all", group(lee(), chen()) + notes(current(`The authors are at the ${N}.`)), [N, N]],
    ["a linked note", group(lee(xref("n", "¤", "fn")), chen()) + notes(current(`Current address: ${N}`)), [N, ""]],
    ["a note in the contrib", group(lee(`<fn fn-type="present-address"><p>${N}</p></fn>`), chen()), [N, ""]],
    ["a note cited as an aff", group(lee(xref("f")), chen()) + notes(`<fn id="f"><p>${N}</p></fn>`), [N, ""]],
    ["a note and an aff", group(lee(`<aff>${E}</aff>${xref("n", "", "fn")}`)) + notes(current(N)), [E]],
    ["a note with only an address", group(lee()) + notes(current("<bold>E-mail:</bold> a@x.example")), [""]],
    ["a note on something else", group(lee()) + notes(current("Essays express opinions.")), [""]],
    ["a note of another type", group(lee()) + notes(`<fn fn-type="conflict"><p>Ann Lee is at ${N}</p></fn>`), [""]],
  ])("with %s", (_, meta, expected) => {
    expect(places(meta)).toEqual(expected);
  });

  test("with a note at the back", () => {
    const rest = `<back><fn-group>${current(`Ann Lee is at the ${N}.`)}</fn-group></back>`;
    expect(places(group(lee()), { rest })).toEqual([N]);
  });

  test("an unlinked copy raises no doubt", () => {
    expect(read(jats(group(lee(`<aff>${N}</aff>`), `<aff id="n" specific-use="display">${N}</aff>`))).doubts).toEqual(
      [],
    );
  });
});

describe("a group that is the whole byline has its members' affiliations", () => {
  const members = (attributes) => lee(xref("n1"), attributes) + chen(xref("e2") + xref("n1"), attributes);
  const key = '<contrib-id contrib-id-type="group-author-key">g</contrib-id>';
  test.each([
    ["typed author", group(collab(`G${group(members())}`), labelled)],
    ["typed collaboration", group(collab(`G${group(members(), labelled)}`, 'contrib-type="collaboration"'))],
    [
      "untyped, beside an editor",
      group(collab(`G${group(members())}`, "")) + group(roy("", 'contrib-type="editor"')) + labelled,
    ],
    ["in subgroups", group(collab(`G${group(collab(`H${group(members())}`))}`), labelled)],
    [
      "in a collab-wrap",
      group(`<contrib><collab-wrap><collab-name>G</collab-name>${group(members())}</collab-wrap></contrib>`, labelled),
    ],
    ["followed by them, untyped", group(collab("G"), members(""), labelled)],
    [
      "with a list of its own",
      `${group(collab("G"))}<contrib-group content-type="collab-list">${members()}</contrib-group>${labelled}`,
    ],
    [
      "by a key",
      group(`<contrib contrib-type="author"><collab>G</collab>${key}</contrib>`) +
        group(members('contrib-type="author non-byline"')) +
        labelled,
    ],
  ])("%s", (_, meta) => {
    const { metadata, doubts } = read(jats(meta));
    expect(metadata.author).toEqual([
      { type: "author", organisation_name: "G", affiliations: [{ raw: N }, { raw: E }] },
    ]);
    expect(doubts).toEqual([]);
  });

  test("and each of two groups has its own", () => {
    expect(
      places(group(collab(`G${group(lee(xref("n1")))}`), collab(`H${group(chen(xref("e2")))}`), labelled)),
    ).toEqual([N, E]);
  });
});

test.each([
  ["untyped people after a group", group(lee(), collab("G"), chen("", ""), lee("", "")), ["Ann M. Lee", "G"]],
  ["the same in a list of their own", group(lee(), collab("G")) + group(chen("", "")), ["Ann M. Lee", "G"]],
  [
    "the same after a group typed as one",
    group(lee(), collab("G", 'contrib-type="group"'), chen("", "")),
    ["Ann M. Lee"],
  ],
  ["the same after on-behalf-of", group(lee(), "<on-behalf-of>G</on-behalf-of>") + group(chen("", "")), ["Ann M. Lee"]],
  ["an untyped person before the group", group(lee(), chen("", ""), collab("G")), ["Ann M. Lee", "Bo Chen", "G"]],
  ["no group", group(lee(), chen("", "")), ["Ann M. Lee", "Bo Chen"]],
  ["no types", group(lee("", ""), collab("G", ""), chen("", "")), ["Ann M. Lee", "G", "Bo Chen"]],
])("the authors, with %s", (_, meta, expected) => {
  expect(read(jats(meta)).metadata.author.map(displayName)).toEqual(expected);
});

describe("whose address", () => {
  const mail = "<email>x1@x.example</email>";
  const far = `${"Institute for the Observation of Mudflats, ".repeat(10)}Wold.`;
  const pair = group(lee(), chen(xref("m")));
  test.each([
    [
      "a link to an ext-link",
      group(lee(), chen(xref("m")), '<ext-link ext-link-type="email" id="m">x1@x.example</ext-link>'),
      ["", "x1"],
    ],
    ["a link to an email in the notes", pair + notes('<email id="m">x1@x.example</email>'), ["", "x1"]],
    [
      "a link into a shared note",
      pair + notes('<corresp>Ann Lee or <email id="m">x1@x.example</email></corresp>'),
      ["", "x1"],
    ],
    [
      "a link to an address",
      group(lee(), chen(xref("m", "", "other")), `<address id="m">${mail}</address>`),
      ["", "x1"],
    ],
    ["a link to an aff that holds nothing else", `${pair}<aff id="m">${mail}</aff>`, ["", "x1"]],
    [
      "a name far before it",
      group(lee(), chen()) + notes(`<fn><p>Bo Chen is in the ${far} E-mail: ${mail}</p></fn>`),
      ["", "x1"],
    ],
    [
      "two names, each far before its own",
      group(lee(), chen()) + notes(`<p>Bo Chen is in the ${far} ${mail}. Ann Lee is in the ${far} x2@x.example</p>`),
      ["x2", "x1"],
    ],
    [
      "two for one name",
      group(lee(), chen()) + notes(`<fn><p>Bo Chen, ${far} ${mail}; x2@x.example</p></fn>`),
      ["", "x1,x2"],
    ],
    ["the only author, and nothing but the address", group(lee()) + notes(`<fn><p>E-mail: ${mail}</p></fn>`), ["x1"]],
    ["the only author, and someone else's", group(lee()) + notes(`<fn><p>Reprints from ${mail}</p></fn>`), [""]],
    [
      "two names before it",
      group(lee(), chen()) + notes(`<fn><p>Ann Lee and Bo Chen, ${far} ${mail}</p></fn>`),
      ["", ""],
    ],
  ])("with %s", (_, meta, expected) => {
    const { metadata, doubts } = read(jats(meta));
    const found = metadata.author.map(({ identifier }) => idsOfType(identifier, "email").join());
    expect(found.map((addresses) => addresses.replaceAll("@x.example", ""))).toEqual(expected);
    expect(doubts).toEqual([]);
  });
});

test.each([
  ["University of Northwold, Wold", undefined],
  ["School of Engineering", undefined],
  ["University of Northwold 12 Quay Lane", undefined],
  ["3 rue de l'Université", "3 rue de l'Université"],
  ["Saltby Infirmary", undefined],
  ["St Brannock's Hospital", undefined],
  ["Université de Fenstadt", undefined],
  ["Department of Ice, 12 Quay Lane, Wold", "12 Quay Lane"],
  ["12 University Road, Wold", "12 University Road, Wold"],
  ["Universitätsstraße 3", "Universitätsstraße 3"],
  ["College St., Wold", "College St., Wold"],
])("the address line %j gives the street %j", (line, street) => {
  const aff = `<aff><institution>Tide Unit</institution><addr-line>${line}</addr-line></aff>`;
  const [affiliation] = read(jats(group(lee(aff)))).metadata.author[0].affiliations;
  expect(affiliation).toEqual({ raw: `Tide Unit, ${line}`, org: "Tide Unit", street });
});
