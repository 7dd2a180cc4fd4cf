import { expect } from "vitest";
import { defaultLimits } from "../../src/model/limits.js";
import { readJats } from "../../src/packages/read-jats.js";
import { type ArticleOrder, journals, makeArticle, organisations } from "../../src/seed/article.js";
import { makePackage } from "../../src/seed/article-package.js";

export const DAY = 86_400_000;
export const locals = [
  [],
  [{ organisation: "University of Northwold", domain: "northwold.example", postcode: "NW9 9ZZ" }],
  [{ organisation: "Lakes & <Rivers> Institute" }, { orcid: "0000-0002-1111-2222" }],
  [{ email: "kit.marlow@post.example" }, { postcode: "NW9 9ZZ" }],
  [{ orgId: { type: "ROR", id: "0abcde123" } }],
];

export function order(serial: number, changes: Partial<ArticleOrder> = {}): ArticleOrder {
  return {
    seed: 1,
    serial,
    received: Date.UTC(2023, 0, 1) + serial * 0.61 * DAY,
    journal: journals[serial % journals.length],
    publisher: "Larkspur Press",
    organisations: serial % 17 === 0 ? [] : organisations,
    local: locals[serial % locals.length],
    grant: serial % 7 === 0 ? "NG/1234/A" : undefined,
    ...changes,
  };
}

export const orders = Array.from({ length: 1500 }, (_, serial) => order(serial));
export const articles = orders.map(makeArticle);

export function expectToReadBack(metadata) {
  const [xml] = makePackage(metadata);
  const read = readJats(xml.bytes, xml.name, defaultLimits);
  expect(read.metadata).toEqual({ ...metadata, embargo: undefined, peer_reviewed: undefined });
  expect(read.doubts).toEqual([]);
}
