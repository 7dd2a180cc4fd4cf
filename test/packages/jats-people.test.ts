import { describe, expect, test } from "vitest";
import { idsOfType } from "../../src/model/metadata.js";
import { group, jats, person, read, refusal, xref } from "./samples.js";

const editor = (inside = "") => person("Ed", inside, 'contrib-type="editor"');
const authorsOf = (meta) => read(jats(meta)).metadata.author;
const [A, B] = [person("A"), person("B")];
const affs = '<aff id="x"><label>1</label>X</aff><aff id="y"><label>2</label>Y</aff>';

describe("whose affiliation", () => {
  test.each([
    ["xrefs", group(person("A", xref("y")), person("B", xref("y") + xref("x"))) + affs, ["Y", "Y|X"]],
    ["lists of ids", group(person("A", xref("x y")), person("B", "", 'rid="y x"'), affs), ["X|Y", "Y|X"]],
    ["one id and two labels", group(person("A", xref("x", "1,2")), B, affs), ["X|Y", ""]],
    [
      "labels alone",
      group(person("A", "<sup>2</sup>"), person("B", '<xref ref-type="aff">1–2</xref>'), affs),
      ["Y", "X|Y"],
    ],
    [
      "labels that restart in each group",
      ["X", "Y"].map((text) => group(person("A", "<sup>1</sup>"), `<aff><sup>1</sup>${text}</aff>`)).join(""),
      ["X", "Y"],
    ],
    [
      "a footnote with the same label",
      group(person("A", xref("x")), person("B", xref("n", "1", "fn")), affs),
      ["X", ""],
    ],
    [
      "ids that repeat in each group",
      ["X", "Y"].map((text) => group(person("A", xref("x")), `<aff id="x">${text}</aff>`)).join(""),
      ["X", "Y"],
    ],
    [
      "an isotope in the text",
      group(person("A", xref("x", "1")), '<aff id="x"><sup>1</sup>X, <sup>13</sup>C Lab</aff>'),
      ["X, 13C Lab"],
    ],
    ...[
      "1 X, 2 Quay Lane; 2 Y",
      "(1) X, 2 Quay Lane<break/>(2) Y",
      "<addr-line>1. X, 2 Quay Lane</addr-line><addr-line>2. Y</addr-line>",
      "<bold>1</bold>X, 2 Quay Lane; <bold>2</bold> <institution>Y</institution>",
      "1 X, 2 Quay Lane</aff><aff>2Y",
      "<sup>1</sup>X, 2 Quay Lane<sup>2</sup>Y",
      "<p><sup>1</sup>X, 2 Quay Lane</p><p><sup>2</sup>Y</p>",
    ].map((text) => [
      `the labels in ${text}`,
      group(person("A", "<sup>2</sup>"), person("B", "<sup>1</sup>"), `<aff>${text}</aff>`),
      ["Y", "X, 2 Quay Lane"],
    ]),
    [
      "typed superscripts",
      group(person("A", xref("x", "2")), person("B", xref("x", "1,3")), '<aff id="x">¹X, ²Y and ³Z</aff>'),
      ["Y", "X|Z"],
    ],
    [
      "typed letters",
      group(person("A", xref("x", "b")), person("B", xref("x", "a")), '<aff id="x">a) X, b) Y</aff>'),
      ["Y", "X"],
    ],
    ["house numbers", group(person("A", xref("x", "1")), '<aff id="x">1 Quay, 2 Lane</aff>'), ["1 Quay, 2 Lane"]],
    [
      "a name that begins like its label",
      group(person("A", xref("x", "3")), person("B", xref("y", "1")), '<aff id="x">3M</aff><aff id="y">Y</aff>'),
      ["3M", "Y"],
    ],
    ...["–", "<sup>-</sup>"].map((dash) => [
      `a range of links around ${dash}`,
      group(person("A", xref("x", "1") + dash + xref("z", "3")), affs, '<aff id="z"><label>3</label>Z</aff>'),
      ["X|Y|Z"],
    ]),
    ...[
      ["From the X (A.L., B.-W.C.); and the Y (UK) (B.W.C.)", ["X", "X|Y (UK)"]],
      ["Author Affiliations: X (Drs Lee and Chen); Y (Ms Lee)", ["X|Y", "X"]],
      ["X (AL); Wold, UK", ["X (AL); Wold, UK", "X (AL); Wold, UK"]],
    ].map(([text, expected]) => [
      `the brackets in ${text}`,
      group(person("Lee, Ann"), person("Chen, Bo Wen"), `<aff>${text}</aff>`),
      expected,
    ]),
    ["a label inside a surname", group(person("A<sup>2</sup>"), person("M<sup>c</sup>B"), affs), ["Y", ""]],
    [
      "an institution only in an address",
      group(
        person("A", "<address><institution>X</institution><country>UK</country></address>"),
        person("B", "<address><institution>X</institution></address><aff>Y</aff>"),
      ),
      ["X, UK", "Y"],
    ],
    ["an aff inside one contrib", group(person("A", "<aff>X</aff>"), B), ["X", ""]],
    ["an aff that names its people", group(person("A", "", 'id="p"'), B, '<aff rid="p">X</aff>'), ["X", ""]],
    ["an xref after its contribs", group(A, B, xref("x"), person("C"), xref("y")) + affs, ["X", "X", "Y"]],
    ["no link, in the group", group(A, B, '<aff id="x">X</aff>'), ["X", "X"]],
    [
      "no link, after the groups",
      `${group(A, B)}${group(editor(xref("e")))}<aff id="x">X</aff><aff id="e">E</aff>`,
      ["X", "X"],
    ],
    ["no link, interleaved", group(A, B, "<aff>X</aff>", person("C"), "<aff>Y</aff>"), ["X", "X", "Y"]],
    ["no link, after each group", `${group(A)}<aff>X</aff>${group(B)}<aff>Y</aff>`, ["X", "Y"]],
    ["only the editor's", group(A) + group(editor(), "<aff>E</aff>"), [""]],
    ["a spare aff among linked ones", group(person("A", xref("x")), B, affs), ["X", ""]],
    ["links that lead nowhere", group(person("A", xref("p")), person("B", xref("q")), affs), ["", ""]],
    [
      "several in one aff",
      `${group(person("A", xref("x", "b")), person("B", xref("x", "a")))}<aff id="x"><sup>a</sup>X, 2<sup>nd</sup> Floor, and <sup>b</sup>Y</aff>`,
      ["Y", "X, 2nd Floor"],
    ],
    [
      "ids on labels in one aff",
      `${group(person("A", xref("y")))}<aff><label id="x">1</label>X; <label id="y">2</label>Y</aff>`,
      ["Y"],
    ],
    [
      "departments that share an institution",
      group(person("A", "<sup>1</sup>"), "<aff>Departments of <sup>1</sup>Ice and <sup>2</sup>Snow, X</aff>"),
      ["Departments of Ice and Snow, X"],
    ],
    [
      "alternatives",
      group(
        person("A", xref("x")),
        '<aff-alternatives id="x"><aff xml:lang="de">See</aff><aff xml:lang="en">Lake</aff></aff-alternatives>',
      ),
      ["Lake"],
    ],
  ])("with %s", (_, meta, expected) => {
    expect(authorsOf(meta).map(({ affiliations = [] }) => affiliations.map(({ raw }) => raw).join("|"))).toEqual(
      expected,
    );
  });

  test("broken links, spare affiliations and guesses are doubted", () => {
    const doubts = (meta) => read(jats(meta)).doubts.map(({ message }) => message);
    expect(doubts(group(person("A", xref("x") + xref("z")), affs))).toEqual([
      expect.stringContaining('"z", which is not in the file'),
      expect.stringContaining('"Y" is linked to no one'),
    ]);
    expect(doubts(group(A, B, affs))).toEqual([expect.stringContaining("each person was given all")]);
  });

  test("5,000 authors each get their own of 1,000 affiliations", () => {
    const people = Array.from({ length: 5000 }, (_, index) => person(`P${index}`, xref(`a${index % 1000}`)));
    const places = Array.from({ length: 1000 }, (_, index) => `<aff id="a${index}">Place ${index}</aff>`);
    const found = authorsOf(group(...people, ...places)).map(({ affiliations }) => affiliations);
    expect(found).toEqual(people.map((_, index) => [{ raw: `Place ${index % 1000}` }]));
  });
});

describe("an affiliation", () => {
  const readAff = (content) => authorsOf(group(person("A", `<aff>${content}</aff>`)))[0].affiliations[0];
  const parts = [
    '<label>1</label><institution-wrap><institution-id institution-id-type="ror">0abcde123</institution-id>',
    '<institution content-type="dept">Lakes</institution>',
    "<institution>Northwold</institution></institution-wrap>",
    "<addr-line>1 Quay Lane</addr-line>",
    "<city>Wold</city><postal-code>NW9 9ZZ</postal-code>",
    '<country country="gb">UK</country>',
  ];

  test.each(["", "\n  "])("has its parts, and a line made of them, when they are joined by %j", (space) => {
    expect(readAff(parts.join(space))).toEqual({
      raw: "Lakes, Northwold, 1 Quay Lane, Wold, NW9 9ZZ, UK",
      ...{ dept: "Lakes", org: "Northwold", street: "1 Quay Lane", city: "Wold", postcode: "NW9 9ZZ", country: "UK" },
      ...{ country_code: "GB", identifier: [{ type: "ROR", id: "0abcde123" }] },
    });
  });

  test.each([
    ["<institution>X</institution>\n, <city>Wold</city> <postal-code>N1</postal-code>", "X, Wold N1"],
    ["Lakes (<institution>X</institution>)<break/>Wold", "Lakes (X), Wold"],
    ["X, UK; <email>a@x.example</email> (A.B.); <email>c@x.example</email> (C.D.)", "X, UK"],
    ["X, UK. E-mail: a@x.example", "X, UK"],
    ["X, <addr-line>Wold, https://ror.org/0abcde123</addr-line>, UK", "X, Wold, UK"],
    ["<addr-line><sup>1</sup>C<sup>2</sup>N Centre</addr-line>", "C2N Centre"],
    ['<institution>X</institution><institution content-type="original">Lakes at X.</institution>', "Lakes at X."],
  ])("%j reads as one line", (content, raw) => {
    expect(readAff(content)).toMatchObject({ raw });
  });
});

describe("whose address", () => {
  const mail = (local) => `<email>${local}@x.example</email>`;
  const pair = (link) => group(person("Okafor, Imogen", link), person("Li, Bo Wen", link));
  const note = (text) => `<author-notes><corresp id="c">${text}</corresp></author-notes>`;
  const shared = pair(xref("c", "", "corresp"));

  test.each([
    ["a note with one reader", group(person("A", xref("c", "", "corresp")), B) + note(mail("Office")), ["office", ""]],
    ["surnames in the addresses", shared + note(`${mail("bwli")}, ${mail("okaforlab")}`), ["okaforlab", "bwli"]],
    [
      "names before the addresses",
      shared + note(`B. W. Li (${mail("x1")}) or Imogen Okafor, x2@x.example.`),
      ["x2", "x1"],
    ],
    [
      "initials in a shared aff",
      `${pair(xref("x"))}<aff id="x">X; ${mail("x1")} (B.W.L.); ${mail("x2")} (I.O.)</aff>`,
      ["x2", "x1"],
    ],
    ["names after the addresses", shared + note(`${mail("x1")} Bo Li; ${mail("x2")} Imogen Okafor`), ["x2", "x1"]],
    [
      "another's address in one's aff",
      group(person("Li, Bo", `<aff>X ${mail("x1")} (I.O.)</aff>`), person("Okafor, Imogen")),
      ["", "x1"],
    ],
    ["no sign of an owner", shared + note(mail("library")), ["", ""]],
    [
      "an institution that shares a name",
      `${pair(xref("x"))}<aff id="x">Li Institute, ${mail("office")}</aff>`,
      ["", ""],
    ],
    [
      "two of one surname",
      group(person("Wang, Li"), person("Wang, Yu")) + note(`${mail("yuwang")} ${mail("wang")}`),
      ["", "yuwang"],
    ],
    [
      "an unlinked note and one corresponding author",
      group(A, person("B", "", 'corresp="yes"')) + note(mail("x1")),
      ["", "x1"],
    ],
  ])("with %s", (_, meta, expected) => {
    expect(
      authorsOf(meta).map(({ identifier }) => idsOfType(identifier, "email").join().replaceAll("@x.example", "")),
    ).toEqual(expected);
  });
});

describe("a person", () => {
  test("has a bare ORCID before a lower-case address", () => {
    const inside =
      '<email>I.O@X.example</email><contrib-id contrib-id-type="ORCID">http://orcid.org/0000-0002-3333-444x</contrib-id>';
    const { metadata } = read(jats(group(person("Okafor, Imogen", inside, 'corresp="yes"'))));
    expect(metadata.author).toEqual([
      {
        type: "corresp",
        name: { firstname: "Imogen", surname: "Okafor", fullname: "Okafor, Imogen" },
        identifier: [
          { type: "orcid", id: "0000-0002-3333-444X" },
          { type: "email", id: "i.o@x.example" },
        ],
      },
    ]);
  });

  test.each([
    [
      "<name-alternatives><name><surname>周</surname></name><name><surname>Zhou</surname></name></name-alternatives>",
      { surname: "Zhou", fullname: "Zhou" },
    ],
    [
      "<string-name><given-names>Bo</given-names> <surname>Li</surname>, <suffix>Jr</suffix></string-name>",
      { firstname: "Bo", surname: "Li", fullname: "Li, Bo", suffix: "Jr" },
    ],
    ["<name><surname>M<sup>c</sup>Li<sup>1,*</sup></surname></name>", { surname: "McLi", fullname: "McLi" }],
    ["<string-name>Bo Li<sup>1</sup></string-name>", { fullname: "Bo Li" }],
  ])("is named by %s", (form, name) => {
    expect(authorsOf(group(`<contrib>${form}</contrib>`))).toEqual([{ type: "author", name }]);
  });

  const members = group(person("Member", xref("y")));
  test.each([
    `<collab>The <italic>Ice</italic> Group${xref("x", "1")}${members}</collab>`,
    `<collab-wrap><collab-name>The Ice Group</collab-name>${members}</collab-wrap>${xref("x")}`,
  ])("in the group %s is not an author, and lends it nothing", (collab) => {
    const { author, contributor } = read(
      jats(group(`<contrib contrib-type="author">${collab}</contrib>`, A, editor(), affs)),
    ).metadata;
    expect(author).toHaveLength(2);
    expect(author[0]).toEqual({ type: "author", organisation_name: "The Ice Group", affiliations: [{ raw: "X" }] });
    expect(contributor.map(({ type, affiliations }) => [type, affiliations])).toEqual([
      ["group-member", [{ raw: "Y" }]],
      ["editor", undefined],
    ]);
  });
});

test("pairs of person and affiliation are counted as they are made, and so are links that make none", async () => {
  const ids = Array.from({ length: 30 }, (_, index) => `a${index}`);
  const places = ids.map((id) => `<aff id="${id}">${id}</aff>`).join("");
  const all = (rid) => jats(`<contrib-group rid="${rid}">${A.repeat(30)}${places}</contrib-group>`);
  expect(read(all(ids.join(" ")), { affiliation_links: 900 }).metadata.author[29].affiliations).toHaveLength(30);
  for (const rid of [ids.join(" "), "a0 ".repeat(200)])
    expect((await refusal(() => read(all(rid), { affiliation_links: 899 }))).message).toMatch(
      /affiliation_links is 899/,
    );
});
