import fc from "fast-check";
import { expect, test } from "vitest";
import { readMultipart } from "../../src/http/read-multipart.js";
import { samplePackage } from "../../src/index.js";
import { defaultLimits } from "../../src/model/limits.js";
import { routerFor } from "../support/router.js";

const TYPE = "multipart/related; boundary=b1";
const read = (body, type = TYPE) =>
  readMultipart(Buffer.from(body), type, defaultLimits).map((part) => ({ ...part, bytes: Buffer.from(part.bytes) }));
const onePart = (headers, content = "x") => read(`--b1\r\n${headers}\r\n\r\n${content}\r\n--b1--`)[0];

function write(parts, { eol, fold, base64 }) {
  const pieces = parts.flatMap(({ name, contentType, bytes }) => [
    `--b1${eol}Content-Disposition: form-data;${fold && eol} name="${name}"${eol}`,
    `Content-Type:${fold && eol}\t${contentType}${eol}${base64 ? `Content-Transfer-Encoding: BASE64${eol}` : ""}${eol}`,
    base64 ? bytes.toString("base64").replace(/.{76}/g, `$&${eol}`) : bytes,
    eol,
  ]);
  return Buffer.concat([...pieces, `--b1--${eol}`].map((piece) => Buffer.from(piece)));
}

const STYLES = ["\r\n", "\n"].flatMap((eol) =>
  ["", "folded"].flatMap((fold) => [false, true].map((base64) => ({ eol, fold, base64 }))),
);

test.each(STYLES)("a package sent as %j is downloaded as it was", async (style) => {
  const client = routerFor("v4");
  const { metadata, zip } = samplePackage("v4");
  const parts = [
    { name: "metadata", contentType: "application/json", bytes: Buffer.from(JSON.stringify(metadata)) },
    { name: "content", contentType: "application/zip", bytes: Buffer.from(zip) },
  ];
  const { json } = await client.post("/notification", "publisher", write(parts, style), { "content-type": TYPE });
  expect(Buffer.from((await client.get(`/notification/${json.id}/content`, "publisher")).bytes).equals(zip)).toBe(true);
});

test("content is kept to the byte, however like a line end or the boundary it is", () => {
  const pieces = fc.array(fc.constantFrom("\r", "\n", "-", "x--b1", "\n--b1x", "\n--b2", "\n--b1-x", "é", "\0"));
  const contents = fc.array(
    pieces.map((some) => Buffer.from(some.join(""))),
    { maxLength: 3 },
  );
  const roundTrip = (all, style) => {
    const parts = all.map((bytes, index) => ({ name: `${index}`, contentType: "a/b", bytes }));
    expect(read(write(parts, style))).toEqual(parts);
  };
  fc.assert(fc.property(contents, fc.constantFrom(...STYLES), roundTrip), { seed: 1, numRuns: 300 });
});

test("a preamble, padding after a boundary, an epilogue and a quoted boundary are allowed", () => {
  const body = "Hello\r\n--a; b \t\r\ncontent-disposition: attachment; NAME=one\r\n\r\n1\r\n--a; b--  \r\nGoodbye";
  expect(read(body, 'multipart/related; type="a/b"; Boundary="a; b"')).toMatchObject([
    { name: "one", bytes: Buffer.from("1") },
  ]);
});

test.each([
  ['filename="a; name=b.zip"; name=c', "a; name=b.zip"],
  ['name=c; filename="\\"é\\".zip"', '"é".zip'],
  ['name=c; filename="C:\\data\\a.zip"', "C:\\data\\a.zip"],
  ["name=c; filename*=UTF-8''caf%C3%A9.zip; filename=cafe.zip", "café.zip"],
  ["name=c; filename=cafe.zip; filename*=iso-8859-1'en'caf%E9.zip", "café.zip"],
  ['name=c; filename=""', ""],
  ["name=c", undefined],
])("%s names the file %s", (parameters, filename) => {
  expect(onePart(`Content-Disposition: form-data; ${parameters}`)).toMatchObject({ name: "c", filename });
});

test.each([
  ["quoted-printable", "caf=C3=A9 =3D=\r\n a=b", "café = a=b"],
  ["base64", "YQ==\r\nYmM=", "abc"],
  ["base64", '{"labelled": "but not encoded"}', '{"labelled": "but not encoded"}'],
])("%s of %j is read", (encoding, sent, meant) => {
  expect(`${onePart(`Content-Transfer-Encoding: ${encoding}`, sent).bytes}`).toBe(meant);
});

test.each([
  [() => onePart("Content-Transfer-Encoding: base64", "not base64!"), "Content-Transfer-Encoding"],
  [() => onePart("Content-Transfer-Encoding: base64", "YWJjZ"), "Content-Transfer-Encoding"],
  [() => onePart("Content-Transfer-Encoding: x-uuencode"), '"x-uuencode", which is not read'],
  [() => onePart(`X: ${"x".repeat(9000)}`), "first 8192 bytes"],
  [() => read(Buffer.from("--b1\nX: é\n\n\n--b1--", "latin1")), "not UTF-8"],
  [() => read("--b1\r\nX: y\r\n\r\ncut short"), "last line must be --b1--"],
  [() => read("--b1\r\nX: y\r\n\r\nx\r\n--b1\r\n"), "last line must be --b1--"],
  [() => read("--b2\r\n\r\n--b2--"), "no line of it is --b1"],
  [() => read("", "multipart/related"), "no boundary"],
])("a broken body is refused, saying why (%#)", (attempt, why) => {
  expect(attempt).toThrow(why);
});
