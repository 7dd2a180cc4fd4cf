import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { createRouter, sampleNotification, samplePackage } from "../../src/index.js";
import { defaultLimits } from "../../src/model/limits.js";
import { jats, rawZip, titled } from "../packages/samples.js";
import { packageForm, routerFor } from "../support/router.js";
import { scratchFolder } from "../support/scratch.js";
import { listening } from "./servers.js";

const JSON_TYPE = { "content-type": "application/json" };
const zipOf = (xml, others = []) => rawZip([{ name: "article.xml", content: xml }, ...others]);
const sendJson = (client, body) => client.post("/notification", "publisher", body, JSON_TYPE);
const sendZip = (client, zip) => client.post("/notification", "publisher", packageForm(client.api, zip));
const sendXml = (client, xml) => sendZip(client, zipOf(xml));
const subjects = ({ api }, count) => {
  const subject = Array(count).fill("tides");
  return { metadata: api === "v1" ? { subject } : { article: { subject } } };
};

async function sendMultipartOfSize(client, size) {
  const encoded = new Response(packageForm(client.api, zipOf(titled("Tides"))));
  const bytes = Buffer.from(await encoded.arrayBuffer());
  const preamble = Buffer.from("\r\n".padStart(size - bytes.length, "x"));
  return client.post(
    "/notification",
    "publisher",
    Buffer.concat([preamble, bytes]),
    Object.fromEntries(encoded.headers),
  );
}

function sendParts(client, count) {
  const form = packageForm(client.api, zipOf(titled("Tides")));
  for (let part = 2; part < count; part++) form.append(`note${part}`, "x");
  return client.post("/notification", "publisher", form);
}

function sendCsv(client, size) {
  const form = new FormData();
  form.set("file", new Blob(["Domains\nnorthwold.example".padEnd(size, "\n")]), "lists.csv");
  return client.through("v4").post("/config", "repository", form);
}

const files = (count) => Array.from({ length: count }, (_, index) => ({ name: `${index}.txt`, content: "x" }));
const nested = (depth) => `<article>${"<b>".repeat(depth - 1)}${"</b>".repeat(depth - 1)}</article>`;
const items = (count) =>
  Array.from({ length: count }, (_, index) => ({
    id: index + 1,
    notification: { metadata: { publication_status: "Published" } },
  }));
const grants = (count) => ({ grants: Array.from({ length: count }, (_, index) => `NG/${index}`) });
// Each use of an entity counts as one character more, so that empty ones are bounded too.
const withEntity = (length) => `<!DOCTYPE article [<!ENTITY e "${"x".repeat(length - 1)}">]>${titled("&e;")}`;

/** A limit, a value for it, what it is met by, and a way to send input that measures exactly `n` against it. */
const CASES = [
  ["package_bytes", 5000, "a multipart body", sendMultipartOfSize],
  ["json_bytes", 5000, "a body", (client, n) => sendJson(client, '{"metadata":{}}'.padEnd(n))],
  ["json_values", 20, "a body", (client, n) => sendJson(client, subjects(client, n - (client.api === "v1" ? 3 : 4)))],
  ["json_members", 20, "a list", (client, n) => sendJson(client, subjects(client, n))],
  [
    "json_depth",
    4,
    "a list item's id",
    (client, n) => {
      const id = JSON.parse(`${"[".repeat(n - 2)}${"]".repeat(n - 2)}`);
      return client
        .through("v4")
        .post("/notification/list", "publisher", [
          { id, notification: { metadata: { publication_status: "Published" } } },
        ]);
    },
  ],
  ["csv_bytes", 100, "a file", sendCsv],
  ["list_length", 3, "a list", (client, n) => client.through("v3").post("/notification/list", "publisher", items(n))],
  ["list_length", 3, "/config", (client, n) => client.through("v4").post("/config", "repository", grants(n))],
  ["multipart_parts", 4, "a body", sendParts],
  ["zip_entries", 4, "a package", (client, n) => sendZip(client, zipOf(titled("Tides"), files(n - 1)))],
  ["inflated_bytes", 5000, "a package", (client, n) => sendXml(client, titled("Tides").padEnd(n))],
  ["xml_bytes", 5000, "an article", (client, n) => sendXml(client, titled("Tides").padEnd(n))],
  ["xml_depth", 10, "an article", (client, n) => sendXml(client, nested(n))],
  ["xml_nodes", 20, "elements", (client, n) => sendXml(client, jats("<volume/>".repeat(n - 4)))],
  [
    "xml_nodes",
    20,
    "attributes",
    (client, n) =>
      sendXml(
        client,
        jats(
          `<volume ${files(n - 5)
            .map((_, index) => `a${index}=""`)
            .join(" ")}/>`,
        ),
      ),
  ],
  ["entity_characters", 100, "an article", (client, n) => sendXml(client, withEntity(n))],
  ["memory_bytes", 5000, "an upload", (client, n) => sendJson(client, '{"metadata":{}}'.padEnd(n))],
];

const clientOf = (api, options) => ({ api, ...routerFor(api, options) });

function expectRefusal({ status, text }, limit, value) {
  expect([400, 413], text).toContain(status);
  expect(text).toContain(`the limit ${limit} is ${value}.`);
}

describe.each([
  ["v3", false],
  ["v1", false],
  ["v4", true],
  ["v1", true],
])("%s, as deployed: %s", (api, asDeployed) => {
  test.each(CASES)("%s of %i refuses one more in %s, and then takes that many", async (limit, value, _, send) => {
    // The real Publications Router does not recognise a file that declares entities.
    const quirks = limit === "entity_characters" ? { "jats-recovered": false } : {};
    const client = clientOf(api, { asDeployed, quirks, config: { limits: { [limit]: value } } });
    expectRefusal(await send(client, value + 1), limit, value);
    expect(client.router.health().notifications).toBe(0);
    const { status, text } = await send(client, value);
    expect([201, 202, 204], text).toContain(status);
  });
});

test("json_bytes holds for a JSON part, and for the affiliations that JATS gives to many people", async () => {
  const client = clientOf("v4", { config: { limits: { json_bytes: 1000 } } });
  const form = packageForm("v4", zipOf(titled("Tides")), { provider: { agent: "x".repeat(1000) } });
  expectRefusal(await client.post("/validate", "publisher", form), "json_bytes", 1000);
  const person = "<contrib><name><surname>Marlow</surname></name></contrib>";
  const group = (people) =>
    jats(`<contrib-group>${person.repeat(people)}<aff>${"x".repeat(100)}</aff></contrib-group>`);
  expectRefusal(await sendXml(client, group(11)), "json_bytes", 1000);
  expect((await sendXml(client, group(10))).status).toBe(201);
});

test("a full router refuses a whole list, goes on serving, and has room again after a reset", async () => {
  const client = clientOf("v3", { routing: "instant", config: { limits: { memory_bytes: 50_000 } } });
  const { body } = samplePackage("v3", { files: { "data.bin": crypto.getRandomValues(new Uint8Array(28_000)) } });
  const id = await client.deposit(body);
  expectRefusal(await client.post("/notification", "publisher", body), "memory_bytes", 50_000);
  expectRefusal(await client.post("/notification/list", "publisher", items(100)), "memory_bytes", 50_000);
  expect(client.router.health().notifications).toBe(1);
  expect((await client.get(`/notification/${id}/content`, "repository")).status).toBe(200);
  client.router.reset();
  await client.deposit(body);
});

test("the size of the cache changes no answer", async () => {
  const readAll = async (cache_bytes) => {
    const client = clientOf("v3", { count: 6, config: { limits: { cache_bytes } } });
    const answers = [];
    for (const page of [1, 2, 1, 3, 2]) {
      const { json } = await client.get(`/routed?since=2020-01-01&pageSize=2&page=${page}`);
      answers.push(json, (await client.get(`/notification/${json.notifications[0].id}/content`, "repository")).text);
    }
    return answers;
  };
  const expected = await readAll(defaultLimits.cache_bytes);
  for (const size of [1, 20_000]) expect(await readAll(size)).toEqual(expected);
});

test("a long list of bad items names every item, but not every fault", async () => {
  const notification = Object.fromEntries(files(50).map(({ name }) => [name, 1]));
  const { json } = await clientOf("v4").post(
    "/validate/list",
    "publisher",
    items(300).map(({ id }) => ({ id, notification })),
  );
  expect(json.errors).toHaveLength(200 * 50 + 100);
  expect(json.errors.at(-1)).toMatch(/^Item 300 .*And 49 more/);
});

test("a zip that understates a size is stopped at the size that it declares", async () => {
  const zip = zipOf(titled("Tides"), [{ name: "bomb.bin", content: Buffer.alloc(5_000_000), size: 10 }]);
  const { status, json } = await sendZip(clientOf("v4"), zip);
  expect([status, json.error]).toEqual([400, expect.stringContaining("not the 10 bytes")]);
});

test.each(["../out.txt", "a/../../out.txt", "/tmp/out.txt", "..\\out.txt", "C:\\out.txt"])(
  "the entry name %s is refused",
  async (name) => {
    const { status, json } = await sendZip(clientOf("v4"), zipOf(titled("Tides"), [{ name, content: "x" }]));
    expect([status, json.error]).toEqual([400, expect.stringContaining("out.txt")]);
  },
);

test("no external entity or DTD is read, from a file or a server", async () => {
  const folder = scratchFolder({ "private.txt": "private words" });
  const witness = await listening();
  const client = clientOf("v4");
  for (const url of [pathToFileURL(`${folder}/private.txt`), `${witness.origin}/api/v3/routed`]) {
    const used = await sendXml(client, `<!DOCTYPE article [<!ENTITY e SYSTEM "${url}">]>${titled("&e;")}`);
    expect([used.status, used.text.includes("private words")]).toEqual([400, false]);
    const declared = `<!DOCTYPE article SYSTEM "${url}" [<!ENTITY % p SYSTEM "${url}"> %p;]>${titled("Tides")}`;
    expect((await sendXml(client, declared)).status).toBe(201);
  }
  expect(witness.router.requests()).toEqual([]);
});

test("list_length bounds the lists of v1's /config", async () => {
  const client = clientOf("v1", { asDeployed: true, config: { limits: { list_length: 3 } } });
  expectRefusal(await client.post("/config", "repository", grants(4)), "list_length", 3);
  expect((await client.post("/config", "repository", grants(3))).status).toBe(200);
});

test("every limit can be configured, but not to nothing", () => {
  createRouter({ config: { limits: defaultLimits } });
  for (const limit of Object.keys(defaultLimits)) {
    expect(() => createRouter({ config: { limits: { [limit]: 0 } } })).toThrow(`«limits.${limit}» must be at least 1`);
  }
});

test("the longest list of ordinary notifications passes the other default limits", () => {
  const item = { id: 1, notification: sampleNotification("v4") };
  const valuesIn = (value) =>
    typeof value === "object" ? Object.values(value).reduce((sum, one) => sum + valuesIn(one), 1) : 1;
  expect(valuesIn(item) * defaultLimits.list_length).toBeLessThan(defaultLimits.json_values);
  expect(JSON.stringify(item).length * defaultLimits.list_length).toBeLessThan(defaultLimits.json_bytes);
});

test("the docs give every limit with its default", () => {
  const page = readFileSync(new URL("../../docs/limits.md", import.meta.url), "utf8");
  const rows = [...page.matchAll(/^\| `(\w+)` \| ([\d,]+)( MB)? \|/gm)];
  const stated = rows.map(([, name, digits, unit]) => [
    name,
    Number(digits.replaceAll(",", "")) * (unit ? 2 ** 20 : 1),
  ]);
  expect(stated).toEqual(Object.entries(defaultLimits));
});
