import { existsSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { doiOf, idsOfType, issnsOf } from "../../src/model/metadata.js";
import { writeJats } from "../../src/packages/write-jats.js";
import { read } from "./samples.js";

const folder = new URL("../../../shared/jats/", import.meta.url);
const isPresent = existsSync(folder);
const load = (name) => readFileSync(new URL(name, folder));
const articles = isPresent ? Object.entries(JSON.parse(load("expected.json").toString())) : [];

const letters = (text) =>
  text
    .replace(/&#(x?)(\w+);/g, (_, hex, code) => String.fromCodePoint(Number.parseInt(code, hex ? 16 : 10)))
    .replace(/&\w+;|\P{L}/gu, "");

/** The letters of each author's affiliations, found with patterns alone, so that they owe nothing to the reader. */
function affiliationsInFile(xml) {
  const front = xml
    .slice(0, xml.indexOf("</front>"))
    .replace(/<!--.*?-->|(?<=<collab>(?:(?!<\/collab>).){0,300})<contrib-group>.*?<\/contrib-group>/gs, "");
  const affsIn = (text) =>
    [...text.matchAll(/<aff\b([^>]*)>(.*?)<\/aff>/gs)].map(([, attributes, content]) => {
      const line = /content-type="original">([^<]*)/.exec(content)?.[1] ?? content.replace(/<email.*/s, "");
      const noise = /<(label|sup|institution-id)\b.*?<\/\1>|<[^>]*>|https:\/\/ror\.org\/\w+/gs;
      return { id: /\bid="([^"]*)"/.exec(attributes)?.[1], text: letters(line.replace(noise, "")) };
    });
  const byId = new Map(affsIn(front).map(({ id, text }) => [id, text]));
  return [...front.matchAll(/<contrib [^>]*contrib-type="author".*?<\/contrib>/gs)].map(([contrib]) => {
    const ids = [...contrib.matchAll(/\brid="([^"]*)"/g)].flatMap(([, rid]) => rid.split(" "));
    return [...affsIn(contrib).map(({ text }) => text), ...ids.flatMap((id) => byId.get(id) ?? [])];
  });
}

describe.skipIf(!isPresent)("published articles", () => {
  test("all fourteen are there", () => {
    expect(articles).toHaveLength(14);
  });

  test.each(articles)(
    "%s gives the values that it contains",
    (name, { licenceUrlFoundIn, firstAuthorAffiliationSubstring, ...expected }) => {
      const { metadata } = read(load(name));
      const [first] = metadata.author;
      expect({
        doi: doiOf(metadata),
        title: metadata.article.title,
        authorCount: metadata.author.length,
        collabAuthorCount: metadata.author.filter(({ organisation_name }) => organisation_name).length,
        firstAuthorSurname: first.name.surname,
        issns: issnsOf(metadata),
        licenceUrl: metadata.license_ref[0].url ?? null,
      }).toEqual(expected);
      expect(first.affiliations?.[0].raw ?? null).toEqual(
        firstAuthorAffiliationSubstring && expect.stringContaining(firstAuthorAffiliationSubstring),
      );
      expect(metadata.publication_date.date).toMatch(/^\d{4}-\d\d-\d\d$/);
    },
  );

  test.each(articles)("%s gives each author their own affiliations and no others", (name) => {
    const found = read(load(name)).metadata.author.map(({ affiliations = [] }) =>
      affiliations.map(({ raw }) => letters(raw)),
    );
    expect(found).toEqual(affiliationsInFile(load(name).toString()));
  });

  test.each(articles)("%s is unchanged by being written and read again", (name) => {
    const { metadata } = read(load(name));
    expect(read(writeJats(metadata)).metadata).toEqual(metadata);
  });

  test("addresses that share an affiliation each go to the author whose surname they hold", () => {
    for (const { name, identifier } of read(load("mdpi-genes-16-01377.xml")).metadata.author) {
      expect(idsOfType(identifier, "email")).toEqual([expect.stringContaining(letters(name.surname).toLowerCase())]);
    }
  });
});
