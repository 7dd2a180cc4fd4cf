import { expect, test } from "vitest";
import { at } from "../../../recorded/requests.js";
import { clientFor, jats } from "../client.js";

const SPACED = "Ice Office , Farside College , 2 Reed Way , Farside EM1 1AA , United Kingdom";
const FIELDS = {
  "publication-date-by-pub-type": ["publication_date", "2024-04-01T00:00:00Z", "2024-03-05T00:00:00Z"],
  "affiliation-parts-spaced": ["author.1.affiliation", SPACED, SPACED.replaceAll(" ,", ",")],
  "little-taken-from-jats": ["project.0.grant_number", null, "IWC/77"],
};

test.each(Object.keys(FIELDS).flatMap((id) => [true, false].map((on) => [id, on])))(
  "%s, when it alone is %s, changes only what it names",
  async (id, on) => {
    const client = clientFor("v1", { asDeployed: !on, quirks: { [id]: on } });
    const { metadata } = await client.routed(client.zip());
    for (const [quirk, [path, deployed, documented]] of Object.entries(FIELDS)) {
      expect(at(metadata, path), path).toEqual((quirk === id) === on ? deployed : documented);
    }
  },
);

const authors = (count, content) =>
  Array.from(
    { length: count },
    (_, n) => `<contrib contrib-type="author"><name><surname>S${n}</surname></name>${content(n)}</contrib>`,
  );
const withByline = (client, contribs) =>
  client.article([[/<contrib-group>.*<\/contrib-group>/s, `<contrib-group>${contribs.join("")}</contrib-group>`]]);

test("affiliations that everyone gets are given to hundreds of authors, but refused for thousands", async () => {
  const client = clientFor("v1", { asDeployed: true });
  const own = (n) => `<aff>Lab ${n}</aff>`;
  const { metadata } = await client.routed(withByline(client, authors(330, own)));
  expect(metadata.author[329].affiliation.split("; ")).toHaveLength(330);
  const { status, json } = await client.post("publisher", "/notification", withByline(client, authors(2000, own)));
  expect([status, json.error]).toEqual([413, expect.stringContaining("json_bytes")]);
});

test("as documented, an embargo's duration may be sent as digits in a string", async () => {
  const client = clientFor("v1", {});
  const sent = (duration) => client.json({ embargo: { start: "2024-03-07", duration } });
  expect((await client.routed(sent("6"))).embargo).toMatchObject({ duration: 6, end: "2024-09-07T00:00:00Z" });
  expect((await client.post("publisher", "/notification", sent("six"))).status).toBe(400);
});

test("a consortium of 300, each with an affiliation that everyone then gets, is accepted", async () => {
  const client = clientFor("v1", { asDeployed: true });
  const byline = authors(300, (n) => `<aff>Unit ${n}, ${"Institute of Fen Studies, ".repeat(4)}Farside</aff>`);
  expect((await client.post("publisher", "/notification", withByline(client, byline))).status).toBe(202);
});

test("a file that says it is ISO-8859-1 has control characters where Windows-1252 has dashes", async () => {
  const client = clientFor("v1", { asDeployed: true });
  const xml = jats([/<\?xml.*?\?>/, '<?xml version="1.0" encoding="ISO-8859-1"?>'], [/<surname>/, "<surname>A\u0096"]);
  const { metadata } = await client.routed(
    client.zip({ "article.xml": Buffer.from(xml.replace(/[^\0-\xff]/g, "?"), "latin1") }),
  );
  expect(metadata.author[0].lastname).toMatch(/^A\u0096/);
});
