import fc from "fast-check";
import { expect, test } from "vitest";
import { prune } from "../../src/model/prune.js";
import { writeJats } from "../../src/packages/write-jats.js";
import { escapeXml } from "../../src/text/escape-xml.js";
import { read } from "./samples.js";

const awkward = [
  "<b>",
  "&amp;",
  "&",
  "]]>",
  '"',
  "'",
  "<!--",
  "-->",
  "é",
  "湖",
  "🌊",
  "$&",
  "\\",
  "1",
  "a",
  ",",
  ";",
  "(",
  ")",
  "-",
  ".",
  " x ",
];
const text = fc
  .array(fc.constantFrom(...awkward), { maxLength: 4 })
  .map((pieces) => `A${pieces.join("").replaceAll("  ", " ")}z`);
const some = (fields) => fc.record(fields, { requiredKeys: [] });
const list = (item) => fc.uniqueArray(item, { maxLength: 3, selector: (value) => JSON.stringify(value) });
const ids = (...types) => list(fc.record({ type: fc.constantFrom(...types), id: text }));
const day = fc
  .date({ min: new Date("1900-01-01"), max: new Date("2100-01-01"), noInvalidDate: true })
  .map((date) => date.toISOString().slice(0, 10));

const affiliation = fc
  .tuple(
    some({ dept: text, org: text, street: text, city: text, state: text, postcode: text, country: text }),
    text,
    fc.constantFrom(", ", " ", "; ", "", undefined),
  )
  .chain(([parts, other, separator]) => {
    const raw = (separator === undefined ? "" : Object.values(parts).join(separator)) || other;
    return some({ country_code: fc.constant("GB"), identifier: ids("ROR", "ISNI") }).map((rest) => ({
      raw,
      ...parts,
      ...rest,
    }));
  });

// One that differs from another only in its punctuation is the same affiliation.
const places = fc.uniqueArray(affiliation, {
  maxLength: 3,
  selector: ({ raw }) => raw.replace(/[\s\p{P}]+/gu, " "),
});

const naming = fc.oneof(
  fc.record({ organisation_name: text }),
  fc.record({ name: fc.record({ fullname: text }) }),
  fc
    .record({ firstname: text, surname: text, suffix: fc.option(text) })
    .map((name) => ({ name: { ...name, fullname: `${name.surname}, ${name.firstname}` } })),
);
const identifier = fc.subarray([
  { type: "orcid", id: "0000-0002-1111-222X" },
  { type: "scopus", id: "A&1" },
  { type: "email", id: "o'neil+a@post.example" },
]);
const people = (...types) =>
  list(
    fc
      .tuple(naming, fc.record({ type: fc.constantFrom(...types), identifier, affiliations: places }))
      .map(([name, rest]) => ({ ...name, ...rest })),
  );

const dates = fc
  .tuple(
    fc.uniqueArray(day, { minLength: 3, maxLength: 3 }),
    fc.constantFrom("electronic", "print"),
    fc.boolean(),
    fc.option(text),
  )
  .map(([days, format, isListed, season]) => {
    const [received, accepted, date] = days.toSorted();
    const [year, month, day] = date.split("-");
    const history = [
      ["received", received],
      ["accepted", accepted],
      ...(isListed ? [[format === "print" ? "ppub" : "epub", date]] : []),
    ];
    return {
      accepted_date: accepted,
      publication_status: "Published",
      publication_date: { publication_format: format, date, year, month, day, season },
      history_date: history.map(([date_type, date]) => ({ date_type, date })),
    };
  });

const article = fc.record(
  {
    ...{
      title: text,
      subtitle: list(text),
      type: text,
      abstract: text,
      subject: list(text),
      identifier: ids("doi", "pmid"),
    },
    ...{ start_page: text, end_page: text, page_range: text, e_num: text, num_pages: fc.constant("7") },
    version: fc.constantFrom("AO", "SMUR", "AM", "P", "VoR", "CVoR", "EVoR"),
    language: fc.constantFrom(["en"], ["de"]),
  },
  { requiredKeys: ["language", "page_range"] },
);

const metadata = fc
  .tuple(
    dates,
    fc.record({
      article,
      journal: fc.record(
        {
          title: text,
          abbrev_title: text,
          volume: text,
          issue: text,
          publisher: list(text),
          identifier: ids("issn", "eissn", "pissn"),
        },
        { requiredKeys: ["title"] },
      ),
      author: people("author", "corresp"),
      contributor: people("editor", "translator"),
      funding: list(some({ name: text, identifier: ids("FundRef", "ror"), grant_numbers: list(text) })).map((all) =>
        prune(all),
      ),
      license_ref: list(some({ title: text, type: text, url: text, start: day })).map((all) => prune(all)),
      free2read: some({ start: day, end: day }),
      ack: fc.option(text),
    }),
  )
  .map((parts) => prune(Object.assign({}, ...parts)));

test("metadata written as JATS reads back unchanged, and raises no doubts", () => {
  const roundTrip = (given) => {
    const { metadata, doubts } = read(writeJats(given));
    expect({ metadata, doubts }).toEqual({ metadata: given, doubts: [] });
  };
  fc.assert(fc.property(metadata, roundTrip), { seed: 1, numRuns: 300 });
});

test("empty metadata is still an article", () => {
  expect(read(writeJats({}))).toMatchObject({ metadata: { article: { language: ["en"] } }, doubts: [] });
});

test("escaping drops only what XML cannot hold", () => {
  expect(escapeXml("<a b='\"'>&\0\x0B\uD800\uFFFF\t🌊")).toBe("&lt;a b=&#39;&quot;&#39;&gt;&amp;\t🌊");
});
