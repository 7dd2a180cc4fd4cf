import { describe, expect, test } from "vitest";
import { sampleNotification, samplePackage } from "../../src/index.js";
import { writeZip } from "../../src/packages/write-zip.js";
import { packageForm, routerFor } from "../support/router.js";

const bytes = (text) => new TextEncoder().encode(text);

describe.each([
  { api: "v1", valid: 204, created: 202, wrongRole: 401 },
  { api: "v3", valid: 200, created: 201, wrongRole: 403 },
  { api: "v4", valid: 200, created: 201, wrongRole: 403 },
])("sending to $api", ({ api, valid, created, wrongRole }) => {
  const both = [
    ["/validate", valid],
    ["/notification", created],
  ];

  test("the samples validate without an error or an issue, and nothing is stored", async () => {
    const { post, router } = routerFor(api);
    for (const body of [sampleNotification(api), samplePackage(api).body]) {
      const { status, json } = await post("/validate", "publisher", body);
      expect(status).toBe(valid);
      if (json) expect(json).toEqual({ status: "ok", summary: "Validated OK", errors: [], issues: [] });
    }
    expect(router.health().notifications).toBe(0);
  });

  test("a deposit's location is where its sender can read it", async () => {
    const { post, get } = routerFor(api);
    const { json, headers } = await post("/notification", "publisher", sampleNotification(api));
    expect((await get(json.location, "publisher")).json.id).toBe(json.id);
    if (api === "v1") expect(headers.get("location")).toBe(json.location);
  });

  test.each([
    [undefined, 401],
    ["nobody", 401],
    ["repository", wrongRole],
    ["publisher-off", wrongRole],
  ])("the caller %s gets %i", async (caller, status) => {
    const { post } = routerFor(api);
    for (const [path] of both) expect((await post(path, caller, sampleNotification(api))).status).toBe(status);
  });

  test.each([
    [{ colour: "red" }, "«colour»"],
    [{ metadata: { author: [{}, { shoe: 42 }] } }, "«metadata.author[1].shoe»"],
    [{ metadata: { author: "Maren" } }, "«metadata.author» must be a list"],
    [{ metadata: null }, "«metadata» must be an object"],
    [{ event: 7 }, "«event» must be a string"],
    [{ links: [{ url: "ftp://files.example/a" }] }, "«links[0].url»"],
    [
      api === "v1" ? { embargo: { end: "2026-02-30" } } : { metadata: { embargo: { end: "2026-02-30" } } },
      "embargo.end»",
    ],
    [[], "The notification must be an object"],
  ])("%j is refused by both endpoints, naming %s", async (body, named) => {
    const { post } = routerFor(api);
    for (const [path] of both) {
      const { status, text } = await post(path, "publisher", body);
      expect([status, text]).toEqual([400, expect.stringContaining(named)]);
    }
  });

  test.each([
    ["is not a zip", () => packageForm(api, bytes("plain words")), "content.zip"],
    ["has no JATS", () => packageForm(api, writeZip([{ name: "a.pdf", bytes: bytes("%PDF") }])), "a.pdf"],
    [
      "has broken XML",
      () => samplePackage(api, { files: { "article.xml": "<article><front></article>" } }).body,
      "article.xml",
    ],
    ["names no format", () => packageForm(api, samplePackage(api).zip, { content: {} }), "packaging_format"],
  ])("a package that %s is refused by both endpoints", async (_, makeBody, named) => {
    const { post } = routerFor(api);
    for (const [path] of both) {
      const { status, text } = await post(path, "publisher", makeBody());
      expect([status, text]).toEqual([400, expect.stringContaining(named)]);
    }
  });

  test("with nothing to route on it fails validation, yet is accepted and gains no values", async () => {
    const { post, routed } = routerFor(api);
    const metadata = api === "v1" ? { title: "Alone" } : { article: { title: "Alone" } };
    expect((await post("/validate", "publisher", { metadata })).status).toBe(400);
    expect((await routed({ metadata })).metadata).toEqual(metadata);
  });

  test.each([
    ["related", "attachment", "", "--"],
    ["related", "form-data", "", "---"],
    ["form-data", "form-data", "\r\n", "--"],
  ])(
    "multipart/%s as the documents print it arrives byte for byte (%s, %j, %s)",
    async (subtype, kind, blank, ending) => {
      const { post, get } = routerFor(api);
      const { zip, metadata } = samplePackage(api);
      const head = (name, type) =>
        `--B\r\n${blank}Content-Disposition: ${kind}; name="${name}"\r\nContent-Type: ${type}\r\n\r\n`;
      const body = Buffer.concat([
        bytes(head("content", "application/zip")),
        zip,
        bytes(`\r\n\r\n${head("metadata", "application/json")}${JSON.stringify(metadata)}\r\n\r\n--B${ending}\r\n`),
      ]);
      const { status, json } = await post("/notification", "publisher", body, {
        "content-type": `multipart/${subtype}; boundary=B`,
      });
      expect(status).toBe(created);
      expect((await get(`${json.location}/content`, "publisher")).bytes).toEqual(zip);
    },
  );

  test("an embargo's end is worked out from its start and duration", async () => {
    const embargo = { start: "2026-08-31", duration: 6 };
    const notification = await routerFor(api).routed(api === "v1" ? { embargo } : { metadata: { embargo } });
    expect((notification.embargo ?? notification.metadata.embargo).end).toMatch(/^2027-02-28/);
  });

  test("empty elements are left out", async () => {
    const metadata = api === "v1" ? { title: " ", subject: [], source: {} } : { article: { title: "", subject: [] } };
    const notification = await routerFor(api).routed({ event: null, links: [], content: {}, metadata });
    for (const key of ["event", "links", "content", "metadata"]) expect(notification).not.toHaveProperty(key);
  });
});

describe.each(["v3", "v4"])("%s", (api) => {
  test.each([
    "journal.title",
    "journal.publisher",
    "journal.identifier",
    "article.title",
    "article.version",
    "article.identifier",
    "author",
    "author.0.name.firstname",
    "author.0.name.surname",
    "publication_status",
  ])("the starred field %s is an error when it is missing", async (path) => {
    const body = sampleNotification(api);
    const keys = path.split(".");
    delete keys.slice(0, -1).reduce((node, key) => node[key], body.metadata)[keys.at(-1)];
    const { json } = await routerFor(api).post("/validate", "publisher", body);
    expect(json.errors).toContainEqual(expect.stringContaining(`«metadata.${path.replace(".0", "")}»`));
    expect(json.summary).toBe(`Validation failed with ${json.errors.length} errors and ${json.issues.length} issues`);
  });

  test("the real server's further rules, and folders in a zip, are only issues", async () => {
    const { post } = routerFor(api);
    const odd = sampleNotification(api, { event: "undefined", metadata: { journal: { volume: undefined } } });
    expect((await post("/validate", "publisher", odd)).json).toMatchObject({
      errors: [],
      issues: [expect.stringContaining("volume"), expect.stringContaining("«event»")],
    });
    const { body } = samplePackage(api, { files: { "figures/1.tif": "II*" } });
    expect((await post("/validate", "publisher", body)).json).toMatchObject({
      errors: [],
      issues: [expect.stringContaining("figures/")],
    });
  });

  test("a list gives 201, 202 or 400 as all, some or none of it is good", async () => {
    const { post, router } = routerFor(api);
    const good = (id) => ({ id, notification: sampleNotification(api) });
    const bad = (id) => ({ id, notification: { colour: "red" } });
    const send = (items) => post("/notification/list", "publisher", items);

    expect(await send([good(0), good("b")])).toMatchObject({
      status: 201,
      json: { successful: 2, success_ids: [0, "b"] },
    });
    const mixed = await send([bad(1), good(2), "three", good(4)]);
    expect(mixed.status).toBe(202);
    expect(mixed.json).toMatchObject({ successful: 2, total: 4, success_ids: [2, 4], fail_ids: [1, null] });
    expect(mixed.json.last_error).toContain("index 2");
    expect(mixed.json.created_ids.map(String)).toEqual(
      router
        .notifications({ pageSize: 2 })
        .items.map(({ id }) => id)
        .reverse(),
    );
    expect((await send([bad(1)])).status).toBe(400);
    expect((await send({ id: 1 })).status).toBe(400);
    expect(router.health().notifications).toBe(4);
  });

  test("validating a list names each item that has an error", async () => {
    const items = [
      { id: "a", notification: { colour: 1 } },
      { id: "b", notification: sampleNotification(api) },
      { id: "c", notification: { size: 1 } },
    ];
    const { json } = await routerFor(api).post("/validate/list", "publisher", items);
    expect(json.errors).toEqual([expect.stringMatching(/"a".*colour/), expect.stringMatching(/"c".*size/)]);
  });
});

describe("merging JSON with JATS", () => {
  const jats = `<article><front><journal-meta><journal-title>From the JATS</journal-title></journal-meta><article-meta>
    <article-id pub-id-type="doi">10.5555/jats</article-id><title-group><article-title>JATS title</article-title></title-group>
    <contrib-group>
      <contrib contrib-type="author"><name><surname>Adeyemi</surname><given-names>Maren</given-names></name><aff>University of Northwold</aff></contrib>
      <contrib contrib-type="author"><name><surname>Berg</surname><given-names>Ola</given-names></name></contrib>
    </contrib-group>
    <pub-date pub-type="epub"><day>5</day><month>3</month><year>2024</year></pub-date>
    <kwd-group><kwd>peat</kwd><kwd>ice</kwd></kwd-group></article-meta></front></article>`;
  const zip = writeZip([{ name: "a.xml", bytes: bytes(jats) }]);
  const email = [{ type: "email", id: "maren@post.example" }];

  test("v3 keeps the JSON's values, fills its gaps, and lists nobody twice", async () => {
    const metadata = {
      article: { title: "JSON title", subject: ["ice"], identifier: [{ type: "doi", id: "10.5555/json" }] },
      author: [{ name: { firstname: "Maren", surname: "Adeyemi" }, identifier: email }],
      publication_date: { year: "2023" },
    };
    const { routed, post } = routerFor("v3");
    const merged = (await routed(packageForm("v3", zip, { metadata }))).metadata;
    expect(merged.journal.title).toBe("From the JATS");
    expect(merged.article).toMatchObject({ ...metadata.article, subject: ["ice", "peat"] });
    expect(merged.author).toMatchObject([
      { identifier: email, affiliation: "University of Northwold" },
      { name: { surname: "Berg" } },
    ]);
    expect(merged.publication_date).toEqual({ year: "2023" });
    const { issues } = (await post("/validate", "publisher", packageForm("v3", zip, { metadata }))).json;
    expect(issues).toContainEqual(expect.stringMatching(/10.5555\/json.*10.5555\/jats/));
  });

  test("v1 does the same in its own model", async () => {
    const metadata = { title: "JSON title", author: [{ name: "Maren Adeyemi", identifier: email }] };
    expect((await routerFor("v1").routed(packageForm("v1", zip, { metadata }))).metadata).toMatchObject({
      title: "JSON title",
      source: { name: "From the JATS" },
      publication_date: "2024-03-05T00:00:00Z",
      author: [
        { name: "Maren Adeyemi", lastname: "Adeyemi", identifier: email, affiliation: "University of Northwold" },
        { name: "Ola Berg" },
      ],
    });
  });
});
