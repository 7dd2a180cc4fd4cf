import { multipart } from "../../../recorded/requests.js";
import { jats, PDF, raw, SIMPLE_ZIP } from "../client.js";
import { table } from "../fact.js";

/** The statuses of `/validate` and `/notification`. */
async function both(client, body, suffix = "") {
  const answers = [`/validate${suffix}`, `/notification${suffix}`].map((path) => client.post("publisher", path, body));
  return (await Promise.all(answers)).map(({ status }) => status).join(" ");
}

const text = (client) => JSON.stringify(client.json());
const withPart = (index, change) => (client) =>
  multipart(client.parts().map((part, at) => (at === index ? { ...part, ...change(part) } : part)));
const files = (entries) => (client) => client.zip(entries);
const simpleZip = (entries) => (client) =>
  client.zip(entries, client.json({ content: { packaging_format: SIMPLE_ZIP } }));

const BAD = { id: "bad", notification: { colour: "red" } };
const good = (client, id) => ({ id, notification: client.json() });
const listOf = (client, items) =>
  items.map((item) => (item?.good === undefined ? item : { ...good(client, item.good), ...item.and }));

export const sending = [
  table(
    "validates and takes",
    "v4",
    ["strict-envelope", "part-types-checked", "non-object-validates", "simplezip-accepted", "jats-recovered"],
    [
      ["a byte-order mark", (c) => raw(`\uFEFF${text(c)}`), "200 201"],
      ["UTF-16", (c) => raw(Buffer.from(`\uFEFF${text(c)}`, "utf16le")), "200 201"],
      ["application/JSON", (c) => raw(text(c), "application/JSON"), "400 400"],
      ["no type", (c) => raw(text(c), ""), "400 400"],
      ["an empty body", () => raw(""), "400 400"],
      ["a list", () => [], "200 400"],
      ["null", () => null, "200 400"],
      ["a string", () => "words", "200 400"],
      ["multipart/mixed", (c) => multipart(c.parts(), "multipart/mixed"), "400 400"],
      ["no boundary", (c) => raw(c.zip().content, "multipart/form-data"), "400 400"],
      ["parts reversed", (c) => multipart(c.parts().reverse()), "200 201"],
      ["no metadata part", (c) => multipart(c.parts().slice(1)), "400 400"],
      ["a third part", (c) => multipart([...c.parts(), { name: "x", filename: "x", content: "x" }]), "200 201"],
      ["unnamed metadata", withPart(0, () => ({ filename: undefined })), "400 400"],
      ["unnamed content", withPart(1, () => ({ filename: undefined })), "400 400"],
      ["an empty file name", withPart(1, () => ({ filename: "" })), "200 400"],
      ["a charset on metadata", withPart(0, () => ({ type: "application/json; charset=utf-8" })), "200 201"],
      ["metadata as text", withPart(0, () => ({ type: "text/plain" })), "400 400"],
      ["content as octets", withPart(1, () => ({ type: "application/octet-stream" })), "400 400"],
      ["a mark in metadata", withPart(0, ({ content }) => ({ content: `\uFEFF${content}` })), "400 400"],
      ["an unknown format", (c) => c.zip(undefined, { content: { packaging_format: "x" } }), "400 400"],
      ["no zip", files("plain words"), "400 400"],
      ["an empty zip", files({}), "400 400"],
      ["no PDF", files({ "a.xml": jats() }), "400 201"],
      ["A.XML, after other XML", files({ "m.xml": "<manifest/>", "A.XML": jats(), "a.pdf": PDF }), "200 201"],
      ["a.nxml", files({ "a.nxml": jats(), "a.pdf": PDF }), "400 400"],
      ["an HTML entity", (c) => c.article([["Winter", "W&auml;nter"]]), "200 201"],
      ["an unclosed tag", (c) => c.article([["thin.</p>", "thin."]]), "200 201"],
      ["SimpleZip", simpleZip({ "a.pdf": PDF }), "200 201"],
      ["SimpleZip that is no zip", simpleZip("plain words"), "400 400"],
    ],
    (client, _, body) => both(client, body(client)),
  ),
  table(
    "validates and takes a notification with",
    "v4",
    ["undocumented-keys-accepted", "send-refuses-blanks"],
    [
      [{ id: 1 }, "400 400"],
      [{ links: [{ url: "https://a.example/", format: "text/html", packaging: "x" }] }, "400 400"],
      [{ "metadata.free2read": {} }, "400 400"],
      [{ "metadata.article.sub_title": ["x"] }, "400 400"],
      [{ "metadata.author.0.affiliation": "x" }, "400 400"],
      [{ vers: "4", category: "JA", has_pdf: true, provider: { id: 1, route: "x", rank: 1, harv_id: 1 } }, "200 201"],
      [{ "metadata.article.doi": "10.5555/x", "metadata.license_ref.0.best": true }, "200 201"],
      [{ links: [{ url: "https://a.example/", format: "text/html", access: "special" }] }, "200 201"],
      [{ links: [{ url: "https://a.example/" }] }, "200 400"],
      [{ links: [{ format: "text/html" }] }, "400 201"],
      [{ event: "whenever" }, "400 201"],
      [{ metadata: { article: { title: "Only a title" } } }, "400 201"],
      [{ metadata: null }, "400 400"],
    ],
    (client, changes) => both(client, client.json(changes)),
  ),
  table(
    "takes a notification with",
    "v3",
    ["v3-uses-subtitle"],
    [
      [{ "metadata.article.sub_title": ["x"] }, 400],
      [{ "metadata.free2read": { start: "2024-01-01" } }, 400],
      [{ "metadata.author.0.affiliations": [{ raw: "x" }] }, 400],
      [{ "metadata.author.1": null }, 400],
      [{ "metadata.contributor.1": {} }, 400],
      [{ "metadata.article.e_num": "e1", "metadata.ack": "Thanks", "metadata.peer_reviewed": true }, 201],
    ],
    async (client, changes) => (await client.post("publisher", "/notification", client.json(changes))).status,
  ),
  table(
    "names the first unknown key with its parent",
    "v3 v4",
    ["first-fault-only"],
    [
      [{ colour: "red", flavour: "mint" }, ["'root'", "colour"]],
      [{ "metadata.author.0.name.colour": "red" }, ["'metadata.author[0].name.'", "colour"]],
    ],
    async (client, changes) => {
      const { json } = await client.post("publisher", "/notification", client.json(changes));
      return json?.error?.match(/'[^']+'|colour|flavour/g);
    },
  ),
  table(
    "counts errors and issues",
    "v4",
    ["form-data-is-an-issue", "summary-counts-issues", "field-rules-after-bad-structure"],
    [
      ["JSON", (c) => c.json(), [0, 0, "ok", true]],
      ["JSON with an issue", (c) => c.json({ "metadata.ack": undefined }), [0, 1, "ok", false]],
      ["a form", simpleZip({ "a.pdf": PDF }), [0, 1, "ok", false]],
      ["a bad package", files({ "a.xml": "", "b.xml": "" }), [1, 0, "error", false]],
      ["bad structure and VoR", (c) => c.json({ colour: "red", flavour: "mint" }), [2, 0, "error", false]],
      [
        "bad structure and VOR",
        (c) => c.json({ colour: 1, "metadata.article.version": "VOR" }),
        [1, 0, "error", false],
      ],
    ],
    async (client, _, body) => {
      const { json = {} } = await client.post("publisher", "/validate", body(client));
      return [json.errors?.length, json.issues?.length, json.status, json.summary === "Validated OK"];
    },
  ),
  table(
    "validates and takes the list",
    "v4",
    ["list-needs-truthy-ids", "list-first-item-decides"],
    [
      [[], "200 201"],
      [[{ good: 1 }, { good: 1, and: { colour: "red" } }], "200 201"],
      [[BAD, { good: 2 }], "400 400"],
      ...[BAD, { good: 0 }, { good: 2, and: { id: undefined } }, "words", { id: 2 }]
        .concat([
          { id: 2, notification: {} },
          { id: 2, notification: { event: "published" } },
        ])
        .map((item) => [[{ good: 1 }, item], "400 202"]),
    ],
    (client, items) => both(client, listOf(client, items), "/list"),
  ),
  table(
    "refuses a list",
    "v4",
    ["list-refuses-charset"],
    [
      ["[]", "application/json; charset=utf-8", "400 400"],
      ["{}", "application/json", "400 400"],
      ["[", "application/json", "400 400"],
    ],
    (client, content, type) => both(client, raw(content, type), "/list"),
  ),
  table(
    "gives a receipt for a list, and queues",
    "v3 v4",
    ["list-last-error-is-final-item", "list-receipt-shorter-for-admin"],
    [
      ["publisher", [], [0, 0, [], [], [], null, 0]],
      ["publisher", [{ good: "1" }, BAD, { good: 3 }], [2, 3, ["1", 3], ["bad"], ["number", "number"], null, 2]],
      ["publisher", [{ good: 1 }, { notification: {} }], [1, 2, [1], [null], ["number"], "string", 1]],
      ["publisher", [BAD, { good: 2 }], [null, null, null, null, null, "undefined", 0]],
      ["admin", [{ good: 1 }, BAD], [1, 2, [1], ["bad"], null, "undefined", 1]],
    ],
    async (client, caller, items) => {
      const { json = {} } = await client.post(caller, "/notification/list", listOf(client, items));
      const { successful, total, success_ids, fail_ids, created_ids, last_error } = json;
      const types = [created_ids?.map((id) => typeof id), last_error === null ? null : typeof last_error];
      return [successful, total, success_ids, fail_ids, ...types, client.router().health().queued];
    },
  ),
  table(
    "validates a list up to its first bad item, with the issues so far",
    "v4",
    ["list-validation-stops-early"],
    [[{ errors: ['"second" (index 1)'], issues: ['"first" (index 0)'] }]],
    async (client) => {
      const [doubtful, bad] = [client.json({ "metadata.ack": undefined }), client.json({ event: "whenever" })];
      const items = Object.entries({ first: doubtful, second: bad, third: bad, fourth: doubtful });
      const { json } = await client.post(
        "publisher",
        "/validate/list",
        items.map(([id, notification]) => ({ id, notification })),
      );
      const named = (messages) => messages?.map((message) => /"\w+" \(index \d\)/.exec(message)?.[0]);
      return { errors: named(json?.errors), issues: named(json?.issues) };
    },
  ),
].flat();
