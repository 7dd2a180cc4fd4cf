import fc from "fast-check";
import { expect, test } from "vitest";
import { PhraseFinder } from "../../src/matching/phrase-finder.js";
import { hasWholeWords } from "../../src/matching/words.js";
import { routerFor } from "../support/router.js";

const at = (raw) => ({ author: [{ affiliations: [{ raw }] }] });
const known = (type, id) => ({ author: [{ identifier: [{ type, id }] }] });
const tagged = (affiliation) => ({ author: [{ affiliations: [affiliation] }] });

async function reasonsFor(metadata, options) {
  const { routed, router } = routerFor("v4", options);
  const { id } = await routed({ metadata });
  return router.notifications({ id: `${id}` }).items[0].reasons;
}

test.each([
  ["name_variants", at("Lake Lab, UNIVERSITY  of\nnorthwold.")],
  ["name_variants", tagged({ raw: "Lake Lab", org: "University of Northwold" })],
  ["domains", known("email", "A@Bio.Northwold.example")],
  ["domains", at("Lake Lab (write to a@northwold.example).")],
  ["postcodes", at("Lake Lab, nw99zz, UK")],
  ["postcodes", tagged({ postcode: "NW9  9zz" })],
  ["orcids", known("ORCID", "https://orcid.org/0000-0002-1111-2222")],
  ["emails", known("email", "Kit.Marlow@post.example")],
  ["grants", { funding: [{ grant_numbers: [" ng/1234/a"] }] }],
  ["org_ids", tagged({ identifier: [{ type: "ror", id: "https://ror.org/0abcde123" }] })],
  ["org_ids", at("Lake Lab, https://ror.org/0abcde123")],
])("%s matches %j, and says so", async (parameter, metadata) => {
  expect(await reasonsFor(metadata)).toMatchObject([{ repository: "repository", parameter }]);
});

test.each([
  at("University of Northwolden"),
  at("XNW9 9ZZ"),
  at("northwold.example@post.example"),
  known("email", "a@oldnorthwold.example"),
  known("email", "a@old-northwold.example"),
  known("email", "a@northwold.example.post.example"),
  { funding: [{ grant_numbers: ["NG/1234/AB"] }] },
  { contributor: at("University of Northwold").author },
])("%j matches nobody", async (metadata) => {
  expect(await reasonsFor(metadata)).toEqual([]);
});

test.each([
  ["Universität Münsterau", "Institut, Universita\u0308t Mu\u0308nsterau", 1],
  ["Münsterau", "Münsterauß", 0],
  ["Lab (North)", "The Lab (North), Northwold", 1],
  ["St Brannock's", "St Brannock’s College", 1],
  ["St Brannock’s", "St Brannock´s College", 1],
  ["Fen–Mere Institute", "Fen-Mere Institute", 1],
  ["Fen-Mere", "Fen\u2011Mere and Fen−Mere", 1],
  ["Fen-Mere", "Fen Mere", 0],
  ["Northwold", "North\u00ADwold", 1],
  ["U.N", "UxN", 0],
  ["北原大学", "北原大学物理学院", 1],
])("the name %s against %s gives %i reasons", async (name, affiliation, count) => {
  const accounts = [
    { id: "publisher", role: "publisher" },
    { id: "library", role: "repository", match: { name_variants: [name] } },
    { id: "closed", role: "repository", enabled: false, match: { name_variants: [name] } },
  ];
  const reasons = await reasonsFor(at(affiliation), { config: { accounts } });
  expect(reasons).toEqual(
    Array(count).fill({ repository: "library", parameter: "name_variants", value: name, found: affiliation }),
  );
});

const library = (name_variants) => ({
  config: {
    accounts: [
      { id: "publisher", role: "publisher" },
      { id: "library", role: "repository", match: { name_variants } },
    ],
  },
});

test("600 names in an affiliation of a megabyte give a few short reasons, each around its name", async () => {
  const names = Array.from({ length: 600 }, (_, index) => `College ${index} of Tides`);
  const reasons = await reasonsFor(at(names.join(" mud".repeat(400).concat(" "))), library(names));
  expect(reasons.map(({ value }) => value)).toEqual(names.slice(0, 20));
  for (const { value, found } of reasons) expect([found.includes(value), found.length <= 306]).toEqual([true, true]);
});

test("phrases are found where trying every pair finds them, in short texts and in long", () => {
  const words = (maxLength) => fc.string({ unit: fc.constantFrom("a", "b", " "), minLength: 1, maxLength });
  const property = fc.property(fc.array(words(4)), words(30), fc.constantFrom(0, 600), (phrases, start, padding) => {
    const text = start + "c".repeat(padding) + start;
    const found = new Set();
    const search = { test: hasWholeWords, isWanted: () => true, found: (_, phrase) => found.add(phrase) };
    new PhraseFinder(phrases).search([text], search);
    expect(found).toEqual(new Set(phrases.filter((phrase) => hasWholeWords(text, phrase))));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("phrases that repeat one another, in text that repeats them, are given up on", () => {
  const phrases = Array.from({ length: 100 }, (_, index) => "a".repeat(index + 1));
  const search = { test: hasWholeWords, isWanted: () => true, found() {} };
  expect(() => new PhraseFinder(phrases).search(["a".repeat(10_000)], search)).toThrow(/too often/);
});
