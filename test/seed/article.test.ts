import { deepStrictEqual } from "node:assert";
import { describe, expect, it } from "vitest";
import { doiOf, idsOfType, type Metadata } from "../../src/model/metadata.js";
import { prune } from "../../src/model/prune.js";
import { journals, makeArticle, organisations } from "../../src/seed/article.js";
import { makePackage } from "../../src/seed/article-package.js";
import { mix } from "../../src/seed/random.js";
import { articles, DAY, expectToReadBack, order, orders } from "./articles.js";

const people = ({ author = [], contributor = [] }: Metadata) => [...author, ...contributor];
const share = (test: (article: Metadata) => unknown) => articles.filter(test).length / articles.length;
const digits = (id: string) => [...id.replaceAll("-", "")].map((digit) => (digit === "X" ? 10 : Number(digit)));

describe("seeded articles", () => {
  it("depend on the order alone", () => {
    expect(orders.toReversed().map(makeArticle).toReversed()).toEqual(articles);
    expect(makeArticle(order(5, { seed: 2 })).author).not.toEqual(articles[5].author);
  });

  it("have every field that v3 requires, and no empty value", () => {
    const text = expect.stringMatching(/\S/);
    for (const [serial, metadata] of articles.entries()) {
      expect(prune(metadata)).toEqual(metadata);
      expect(metadata).toMatchObject({
        journal: { title: text, publisher: ["Larkspur Press"], identifier: [{ id: text }, { id: text }] },
        article: { title: text, version: expect.stringMatching(/^(AM|VoR|CVoR)$/) },
        publication_status: "Published",
      });
      expect(doiOf(metadata)).toBe(
        `10.5555/${orders[serial].journal.code}.${metadata.publication_date.year}.${serial}`,
      );
      expect(metadata.author.filter(({ type }) => type === "corresp")).toHaveLength(1);
      for (const { name, organisation_name, identifier, affiliations } of people(metadata)) {
        expect(organisation_name ?? (name.firstname && name.surname)).toBeTruthy();
        expect(identifier[0].id && affiliations[0].raw).toBeTruthy();
      }
    }
  });

  it("are submitted, accepted, published and received in that order", () => {
    for (const [serial, { history_date, publication_date, accepted_date }] of articles.entries()) {
      const dates = history_date.map(({ date }) => date);
      const { date, year, month, day } = publication_date;
      expect(dates.map((text) => new Date(text).toISOString().slice(0, 10))).toEqual(dates.toSorted());
      expect(dates.slice(1)).toEqual([accepted_date, date]);
      expect(`${year}-${month}-${day}`).toBe(date);
      expect(orders[serial].received - Date.parse(date)).toBeGreaterThanOrEqual(0);
      expect(orders[serial].received - Date.parse(date)).toBeLessThan(14 * DAY);
    }
  });

  it("have an embargo in about a quarter of cases, which ends as the licence starts", () => {
    expect(share(({ embargo }) => embargo)).toBeCloseTo(0.25, 1);
    for (const { embargo, license_ref, publication_date } of articles.filter(({ embargo }) => embargo)) {
      const end = new Date(publication_date.date);
      end.setUTCMonth(end.getUTCMonth() + Number(embargo.duration));
      expect(embargo).toMatchObject({ start: publication_date.date, end: end.toISOString().slice(0, 10) });
      expect(license_ref[0].start).toBe(embargo.end);
    }
  });

  it("have ISSNs and ORCIDs with valid check digits", () => {
    const issns = journals.flatMap(({ issns }) => issns);
    expect(new Set([...issns, "1111-1119", "1234-5679"]).size).toBe(issns.length + 2);
    for (const issn of issns) expect(digits(issn).reduce((sum, digit, at) => sum + digit * (8 - at), 0) % 11).toBe(0);

    const orcids = new Set(articles.flatMap(people).flatMap(({ identifier }) => idsOfType(identifier, "orcid")));
    orcids.delete("0000-0002-1111-2222");
    expect(orcids.size).toBeGreaterThan(500);
    for (const orcid of orcids) {
      expect(orcid).toMatch(/^(\d{4}-){3}\d{3}[\dX]$/);
      expect(digits(orcid).reduce((sum, digit) => sum * 2 + digit, 0) % 11).toBe(1);
    }
  });

  it("name nobody twice, even among many authors known by address", () => {
    const local = Array.from({ length: 30 }, (_, index) => ({ email: `reader${index * index}@post.example` }));
    for (const { author } of [...articles, makeArticle(order(1, { local }))]) {
      expect(new Set(author.map(({ name }) => name?.fullname)).size).toBe(author.length);
    }
  });

  it("vary as a real feed does", () => {
    const names = articles.flatMap(people).map(({ name }) => name?.fullname);
    for (const script of ["Han", "Cyrillic", "Greek", "Arabic"]) {
      expect(names.join()).toMatch(new RegExp(`\\p{Script=${script}}`, "u"));
    }
    expect(new Set(articles.map(({ article }) => article.title)).size).toBeGreaterThan(0.9 * articles.length);
    const traits: ((metadata: Metadata) => unknown)[] = [
      ({ author }) => author.length === 1,
      ({ author }) => author.length >= 12,
      ({ author }) => author.some(({ organisation_name }) => organisation_name),
      ({ contributor }) => contributor,
      ({ article }) => article.subtitle,
      ({ article }) => article.e_num,
      ({ article }) => article.page_range,
      ({ funding }) => funding,
    ];
    for (const trait of traits) {
      expect(share(trait), String(trait)).toBeGreaterThan(0.01);
      expect(share(trait), String(trait)).toBeLessThan(0.9);
    }
  });
});

describe("the clues in a seeded article", () => {
  it.each([
    [{ organisation: "Lakeside College" }, /"raw":"Lakeside College","org":"Lakeside College"/],
    [{ postcode: "NW9 9ZZ" }, /"raw":"[^"]*NW9 9ZZ","postcode":"NW9 9ZZ"/],
    [{ orgId: { type: "ROR", id: "0abcde123" } }, /"affiliations".*"type":"ROR","id":"0abcde123"/],
    [{ orcid: "0000-0002-1111-2222" }, /"type":"orcid","id":"0000-0002-1111-2222"/],
    [{ email: "kit@post.example" }, /"type":"email","id":"kit@post.example"/],
    [{ domain: "lake.example" }, /"type":"email","id":"[a-z\d.]+@lake.example"/],
  ])("give %j to one author", (clues, expected) => {
    for (let serial = 0; serial < 50; serial++) {
      const { author } = makeArticle(order(serial, { local: [clues] }));
      expect(author.filter((person) => expected.test(JSON.stringify(person)))).toHaveLength(1);
    }
  });

  it("include the grant that was ordered", () => {
    for (const [serial, { funding = [] }] of articles.entries()) {
      expect(funding.flatMap(({ grant_numbers }) => grant_numbers).includes("NG/1234/A")).toBe(serial % 7 === 0);
    }
  });

  it.each([0, 1, 3])("name no organisation but the %i allowed", (count) => {
    const allowed = organisations.slice(0, count);
    const lines = ["Independent researcher", ...allowed.map(({ affiliation }) => affiliation.raw)];
    for (let serial = 0; serial < 200; serial++) {
      const metadata = makeArticle(
        order(serial, { organisations: allowed, local: [{ orcid: "0000-0002-1111-2222" }] }),
      );
      for (const { affiliations, identifier } of people(metadata)) {
        for (const { raw } of affiliations) expect(lines).toContain(raw);
        for (const email of idsOfType(identifier, "email")) {
          expect(allowed.map(({ domain }) => domain)).toContain(email.split("@")[1]);
        }
      }
    }
  });

  it("come from invented organisations that are not the default repositories", () => {
    expect(JSON.stringify(organisations)).not.toMatch(/northwold|eastmere/i);
    for (const { domain } of organisations) expect(domain).toMatch(/^[a-z]+\.example$/);
  });
});

describe("a seeded package", () => {
  it("holds JATS that reads back to the article", () => {
    for (const metadata of articles.slice(0, 120)) expectToReadBack(metadata);
  });

  it("is flat and repeatable, with one XML file, a PDF and sometimes more", () => {
    const counts = new Set<number>();
    for (const metadata of articles.slice(0, 60)) {
      const files = makePackage(metadata);
      deepStrictEqual(makePackage(metadata), files);
      expect(files.map(({ name }) => name).join()).toMatch(/^[\w-]+\.xml,[\w-]+\.pdf(,[\w-]+\.(csv|pdf))*$/);
      expect(new TextDecoder().decode(files[1].bytes)).toMatch(/^%PDF-/);
      counts.add(files.length);
    }
    expect([...counts]).toEqual(expect.arrayContaining([2, 3]));
  });
});

it("mix spreads neighbouring inputs evenly over 32 bits", () => {
  const hashes = Array.from({ length: 10_000 }, (_, index) => mix(index % 100, Math.floor(index / 100)));
  expect(new Set(hashes).size).toBe(hashes.length);
  expect(hashes.every((hash) => hash === hash >>> 0)).toBe(true);
  for (let bit = 0; bit < 32; bit++) {
    expect(hashes.filter((hash) => (hash >>> bit) & 1).length / hashes.length).toBeCloseTo(0.5, 1);
  }
});
