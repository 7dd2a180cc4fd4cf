// Long lists take quicker ways than trying every pair. Those must find what trying every pair finds.
import fc from "fast-check";
import { expect, test } from "vitest";
import { PhraseFinder } from "../../src/matching/phrase-finder.js";
import { pairUp } from "../../src/model/merge.js";

test("every part in every text is found, however many there are", () => {
  const words = (maxLength) =>
    fc.uniqueArray(fc.string({ unit: fc.constantFrom(..."ab \0é😀\uFFFF"), maxLength }), {
      minLength: 60,
      maxLength: 120,
      size: "max",
    });
  const property = fc.property(words(12), words(4), (texts, parts) => {
    const found = new Set();
    const search = { test: () => true, isWanted: () => true, found: (text, part) => found.add(`${text}|${part}`) };
    new PhraseFinder(parts).search(texts, search);
    const expected = texts.flatMap((text) =>
      parts.filter((part) => part && text.includes(part)).map((part) => `${text}|${part}`),
    );
    expect([...found].sort()).toEqual(expected.sort());
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});

test("a partner is the first with the same id, else the first namesake that no id rules out", () => {
  const people = fc.array(fc.record({ name: fc.constantFrom("a", "b"), id: fc.constantFrom("", "1", "2", "3") }));
  const property = fc.property(people, people, (first, second) => {
    const rest = [...second];
    const partners = first.map(({ name, id }) => {
      const partner =
        rest.find((one) => id && one.id === id) ?? rest.find((one) => one.name === name && !(id && one.id));
      if (partner) rest.splice(rest.indexOf(partner), 1);
      return second.indexOf(partner);
    });
    const paired = pairUp(first, second, { keys: ({ name }) => [name], ids: ({ id }) => (id ? [id] : []) });
    expect(paired.pairs.map(([, partner]) => second.indexOf(partner))).toEqual(partners);
    expect(paired.rest).toEqual(rest);
  });
  fc.assert(property, { seed: 1 });
});
