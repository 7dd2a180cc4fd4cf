import { unzipSync } from "fflate";
import { describe, expect, it } from "vitest";
import * as v1 from "../../src/generated/requests-v1.js";
import * as v3 from "../../src/generated/requests-v3.js";
import * as v4 from "../../src/generated/requests-v4.js";
import { defaultLimits } from "../../src/model/limits.js";
import { doiOf, issnsOf } from "../../src/model/metadata.js";
import { readJats } from "../../src/packages/read-jats.js";
import { openZip } from "../../src/packages/zip.js";
import { sampleNotification, samplePackage } from "../../src/samples/index.js";

const schemas = { v1, v3, v4 };
const facts = { doi: "10.5555/a<b", title: "Ice & <snow>", affiliation: 'Lake "Ö" & Co', issn: "1234-5679" };

async function filesOf(zip: Uint8Array) {
  const { entries } = openZip(zip, "content.zip", defaultLimits);
  return Object.fromEntries(await Promise.all(entries.map(async ({ name, read }) => [name, await read()])));
}

async function articleOf(zip: Uint8Array) {
  return readJats((await filesOf(zip))["article.xml"], "article.xml", defaultLimits).metadata;
}

describe.each(["v1", "v3", "v4"] as const)("%s samples", (api) => {
  it("follow the spec", () => {
    const validate = schemas[api].IncomingNotification;
    for (const json of [sampleNotification(api), samplePackage(api).metadata]) {
      expect(validate(json), JSON.stringify(validate.errors)).toBe(true);
    }
  });

  it("have a new DOI each time", async () => {
    const dois = [
      ...[1, 2].map(() => JSON.stringify(sampleNotification(api)).match(/"(10\.5555\/[^"]+)"/)[1]),
      ...(await Promise.all([1, 2].map(async () => doiOf(await articleOf(samplePackage(api).zip))))),
    ];
    expect(new Set(dois).size).toBe(4);
  });

  it("keep no trace of a fact that was replaced", () => {
    const defaults = /Northwold|1111-1119|A sample article|10\.5555\/sample\./g;
    expect(new Set(JSON.stringify(sampleNotification(api)).match(defaults)).size).toBe(4);
    const json = JSON.stringify(sampleNotification(api, facts));
    expect(json.match(defaults)).toBeNull();
    for (const fact of Object.values(facts)) expect(json).toContain(JSON.stringify(fact));
  });

  it("come as a form with named and typed parts", async () => {
    const { body, metadata, zip } = samplePackage(api);
    const form = await new Response(body).formData();
    const [json, content] = [form.get("metadata"), form.get("content")] as File[];
    expect([json.name, json.type]).toEqual(["metadata.json", "application/json"]);
    expect([content.name, content.type]).toEqual(["content.zip", "application/zip"]);
    expect(JSON.parse(await json.text())).toEqual(metadata);
    expect(new Uint8Array(await content.arrayBuffer())).toEqual(zip);
    const host = api === "v1" ? "datahub.deepgreen.org" : "pubrouter.jisc.ac.uk";
    expect(metadata).toEqual({ content: { packaging_format: `https://${host}/FilesAndJATS` } });
  });
});

describe("overrides", () => {
  it("merge objects, replace arrays and remove what is undefined", () => {
    const { metadata } = sampleNotification("v3", {
      title: "Outranked",
      metadata: {
        article: { title: "Tarns", subject: ["ice"], abstract: undefined },
        embargo: { end: "2030-01-01", start: undefined },
        funding: undefined,
      },
    });
    expect(metadata.article).toMatchObject({ title: "Tarns", subject: ["ice"], version: "VoR" });
    expect(metadata.embargo).toStrictEqual({ end: "2030-01-01" });
    expect(metadata.article).not.toHaveProperty("abstract");
    expect(metadata).not.toHaveProperty("funding");
  });

  it("pass invalid values through, for tests of a server's refusals", () => {
    const bad = JSON.parse('{"metadata": null, "colour": 3, "__proto__": {"a": 1}}');
    expect(JSON.stringify(sampleNotification("v1", bad))).toMatch(/"metadata":null,"colour":3,"__proto__":\{"a":1\}/);
  });

  it("share nothing with the result, nor one result with the next", () => {
    const subject = ["ice"];
    const first = sampleNotification("v1", { metadata: { subject } });
    first.metadata.subject.push("snow");
    first.metadata.license_ref.title = "Changed";
    expect(subject).toEqual(["ice"]);
    expect(sampleNotification("v1").metadata.license_ref.title).toBe("CC BY 4.0");
  });

  it("name the APIs when given an unknown one", () => {
    for (const build of [sampleNotification, samplePackage]) {
      expect(() => build("v2" as never)).toThrow('There is no API named "v2". Use one of v1, v3, v4.');
    }
  });
});

describe("a sample package", () => {
  it("holds the same article as the notification, with the facts as text", async () => {
    const { journal, article, author, funding, publication_date, ack } = sampleNotification("v4", facts).metadata;
    const { raw, ...affiliation } = author[0].affiliations[0];
    const read = await articleOf(samplePackage("v4", facts).zip);
    expect(read).toMatchObject({ journal, article, funding, publication_date, ack });
    expect(read.author).toMatchObject([{ ...author[0], affiliations: [affiliation] }]);
    expect(read.author[0].affiliations[0].raw).toContain(raw);
    expect([doiOf(read), ...issnsOf(read)]).toEqual([facts.doi, facts.issn]);
  });

  it("puts the API's own fields in the JSON part alone", () => {
    const { metadata, zip } = samplePackage("v1", { ...facts, embargo: { duration: 6 }, files: {} });
    expect(metadata).toEqual({ content: expect.anything(), embargo: { duration: 6 } });
    expect(zip).toEqual(samplePackage("v1", facts).zip);
  });

  it("can have files added, replaced and removed", async () => {
    expect(Object.keys(await filesOf(samplePackage("v3").zip))).toEqual(["article.xml", "article.pdf"]);
    const files = { "article.xml": "é", "article.pdf": undefined, "data.bin": new Uint8Array([1, 2, 3]).subarray(1) };
    expect(await filesOf(samplePackage("v3", { files }).zip)).toEqual({
      "article.xml": new Uint8Array([0xc3, 0xa9]),
      "data.bin": new Uint8Array([2, 3]),
    });
  });

  it("refuses a file that is neither text nor bytes", () => {
    expect(() => samplePackage("v3", { files: { "a.pdf": new Blob([]) as never } })).toThrow('files["a.pdf"]');
  });

  it("has an ORCID that is valid but that nobody can hold", async () => {
    const [{ id }] = (await articleOf(samplePackage("v4").zip)).author[0].identifier;
    const digits = [...id.replaceAll("-", "")].map((digit) => (digit === "X" ? 10 : Number(digit)));
    expect(digits.reduce((sum, digit) => sum * 2 + digit, 0) % 11).toBe(1);
    expect(id > "0009-0010-0000-0000").toBe(true);
  });
});

it.each(
  ["v1", "v3", "v4"].flatMap((api) =>
    [
      ["doi", "10.5555/sample."],
      ["title", "A sample article"],
      ["affiliation", "Northwold"],
      ["issn", "1111-1119"],
    ].map((row) => [api, ...row]),
  ),
)("on %s, an undefined %s is in neither the JSON nor the package", (api, fact, usual) => {
  const everything = (overrides) => [
    JSON.stringify(sampleNotification(api, overrides)),
    new TextDecoder().decode(unzipSync(samplePackage(api, overrides).zip)["article.xml"]),
  ];
  for (const text of everything({})) expect(text).toContain(usual);
  for (const text of everything({ [fact]: undefined }))
    expect(text).not.toMatch(new RegExp(`${usual.replaceAll(".", "\\.")}|undefined|null`));
});
