import { multipart } from "../../../recorded/requests.js";
import { jats, PDF, raw, SIMPLE_ZIP } from "../client.js";
import { cell, table } from "../fact.js";

/** The answers of `/validate` and `/notification`. A JSON error must have `status`, and hold the fragment. */
async function both(client, body, fragment = "") {
  const answers = await Promise.all(["/validate", "/notification"].map((path) => client.post("publisher", path, body)));
  const isAmiss = ({ json }) =>
    json?.error !== undefined && !(json.status === "error" && json.error.includes(fragment));
  return answers.map((answer) => (isAmiss(answer) ? JSON.stringify(answer.json) : cell(answer))).join(" ");
}

const [TAKEN, REFUSED, CRASHED] = ["204e 202j", "400j 400j", "500h 500h"];
const RSC = "https://datahub.deepgreen.org/FilesAndRSC";
const text = (client) => JSON.stringify(client.json());
const withParts = (first, second) => (client) =>
  multipart(client.parts().map((part, index) => ({ ...part, ...[first, second][index] })));
const files = (entries) => (client) => client.zip(entries);
const inFormat = (packaging_format, entries) => (client) =>
  client.zip(entries, client.json({ content: { packaging_format } }));
const front = (meta) => files({ "a.xml": `<article><front><article-meta>${meta}</article-meta></front></article>` });
const EDITOR =
  '<contrib-group><contrib contrib-type="editor"><name><surname>Rue</surname></name></contrib></contrib-group>';

export const sending = [
  table(
    "validates and takes a request with",
    "v1",
    ["content-type-exact", "parts-need-filenames", "part-types-checked", "error-has-status"],
    [
      ["a charset", (c) => raw(text(c), "application/json; charset=utf-8"), "application/json", REFUSED],
      ["capitals", (c) => raw(text(c), "application/JSON"), "application/json", REFUSED],
      ["a byte-order mark", (c) => raw(`\uFEFF${text(c)}`), "", TAKEN],
      ["no JSON", () => raw(""), "Unable to parse", REFUSED],
      ["a trailing comma", () => raw('{"event":"x",}'), "Unable to parse", REFUSED],
      ["multipart/related", (c) => multipart(c.parts(), "multipart/related"), "application/json", REFUSED],
      ["multipart/mixed", (c) => multipart(c.parts(), "multipart/mixed"), "application/json", REFUSED],
      ["no file names", withParts({ filename: undefined }, { filename: undefined }), "application/json", REFUSED],
      ["one file name", withParts({ filename: undefined }), "", "400h 400h"],
      ["one part", (c) => multipart(c.parts().slice(1)), "", "400h 400h"],
      ["empty file names", withParts({ filename: "" }, { filename: "" }), "", TAKEN],
      [
        "parts reversed, and a third",
        (c) => multipart([...c.parts().reverse(), { name: "x", content: "x" }]),
        "",
        TAKEN,
      ],
      ["a charset on metadata", withParts({ type: "application/json; charset=utf-8" }), "", TAKEN],
      ["metadata as text", withParts({ type: "text/plain" }), "application/json", REFUSED],
      ["metadata that is no JSON", withParts({ content: "{" }), "Unable to parse", REFUSED],
      ["content as octets", withParts({}, { type: "application/octet-stream" }), "application/zip", REFUSED],
      ["a list", () => [], "", CRASHED],
      ["a string", () => "words", "", CRASHED],
      ["null", () => null, "routing metadata", "400j 500h"],
    ],
    (client, _, body, fragment) => both(client, body(client), fragment),
  ),
  table(
    "validates and takes a notification with",
    "v1",
    ["wrong-types-crash", "values-become-text", "unknown-language-crashes", "validate-crashes-on-links"],
    [
      [{ metadata: null }, "routing metadata", "400j 500h"],
      [{ id: "1" }, "'root'", REFUSED],
      [{ targets: [] }, "targets", REFUSED],
      [{ "metadata.abstract": "x" }, "'metadata.'", REFUSED],
      [{ "metadata.author.0.email": "x" }, "'metadata.author[0].'", REFUSED],
      [{ "provider.id": "x" }, "id", REFUSED],
      ...["metadata.source", "content", "metadata.identifier.0", "metadata.author"].map((path) => [
        { [path]: "x" },
        "expected object/dict",
        REFUSED,
      ]),
      ...["metadata", "embargo", "metadata.license_ref"].map((path) => [
        { [path]: "x" },
        "expected object/dict",
        "400j 500h",
      ]),
      [{ embargo: null }, "", "204e 500h"],
      [{ "metadata.license_ref": null }, "", "204e 500h"],
      [{ "metadata.author": {} }, "", CRASHED],
      [{ "metadata.author": 1 }, "", CRASHED],
      [{ "metadata.date_accepted": 2024 }, "", CRASHED],
      [{ "metadata.subject": "ice" }, "", TAKEN],
      [{ "metadata.volume": 12, "metadata.title": { en: "Ice" } }, "", TAKEN],
      [{ "metadata.date_accepted": "last spring" }, "last spring", REFUSED],
      [{ "embargo.end": "" }, "", REFUSED],
      [{ "metadata.language": "en-GB" }, "", CRASHED],
      [{ links: [{ url: "ftp://press.example/a" }] }, "ftp://press.example/a", REFUSED],
      [{ links: [{ type: "splash" }] }, "URL", "400j 202j"],
      [{ links: [{ url: "https://press.example/a" }] }, "", "500h 202j"],
      [{ content: { packaging_format: "unheard of" } }, "", TAKEN],
    ],
    (client, changes, fragment) => both(client, client.json(changes), fragment),
  ),
  table(
    "finds match data in",
    "v1",
    [],
    [
      [{}, "400j 202j"],
      [{ title: "Ice", identifier: [{ type: "doi", id: "10.5555/a" }], project: [{ name: "Fund" }] }, "400j 202j"],
      ...[{ name: "Rue" }, { affiliation: "Fen" }, { identifier: [{ type: "x", id: "1" }] }].map((one) => [
        { author: [one] },
        TAKEN,
      ]),
      [{ subject: ["ice"] }, TAKEN],
      [{ project: [{ grant_number: "1" }] }, TAKEN],
      [{ type: "article" }, TAKEN],
    ],
    (client, metadata) => both(client, { metadata }, "routing metadata"),
  ),
  table(
    "validates and takes a package with",
    "v1",
    ["xml-read-strictly", "other-formats-accepted", "rsc-crashes", "validate-crashes-on-xml"],
    [
      ["no format", inFormat(undefined), "packaging format", REFUSED],
      ["an unknown format", inFormat("unheard of"), "No handler", REFUSED],
      ["no zip", files("plain words"), "corrupt", REFUSED],
      ["no bytes", files(""), "corrupt", REFUSED],
      ["no XML", files({ "a.pdf": PDF }), "No JATS", REFUSED],
      ["A.XML", files({ "A.XML": jats() }), "No JATS", REFUSED],
      ["a namespace", (c) => c.article([["<article ", '<article xmlns="http://jats.example/" ']]), "No JATS", REFUSED],
      ["other XML ill-formed", files({ "a.xml": jats(), "b.xml": "<b>" }), "b.xml", REFUSED],
      ["a file from macOS", files({ "a.xml": jats(), "__MACOSX/._a.xml": "\0\u0005" }), "._a.xml", REFUSED],
      ["an entity", (c) => c.article([["Winter", "W&auml;nter"]]), "article.xml", REFUSED],
      ["a DOCTYPE", (c) => c.article([["<article ", '<!DOCTYPE article SYSTEM "jats.dtd"><article ']]), "", TAKEN],
      ["no match data", front("<volume>1</volume>"), "routing metadata", "400j 202j"],
      ["only an editor", front(EDITOR), "", TAKEN],
      ["only an address", front("<author-notes><email>a@post.example</email></author-notes>"), "", TAKEN],
      ["only a keyword", front("<kwd-group><kwd>ice</kwd></kwd-group>"), "", TAKEN],
      ["an empty month", (c) => c.article([["<month>4</month>", "<month/>"]]), "", "500h 202j"],
      ["only EPMC", files({ "a.xml": "<result><pmid>1</pmid></result>" }), "", "500h 202j"],
      ["RSC", inFormat(RSC, { "a.xml": "<article><art-front/></article>" }), "", CRASHED],
      ["RSC without XML", inFormat(RSC, { "a.pdf": PDF }), "No RSC", REFUSED],
      ["RSC without a zip", inFormat(RSC, "plain words"), "corrupt", REFUSED],
      ["SimpleZip, unopened", inFormat(SIMPLE_ZIP, "plain words"), "", TAKEN],
      ["the older URI", inFormat("http://router.jisc.ac.uk/packages/FilesAndJATS"), "", TAKEN],
    ],
    (client, _, body, fragment) => both(client, body(client), fragment),
  ),
].flat();
