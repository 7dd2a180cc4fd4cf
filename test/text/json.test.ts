import fc from "fast-check";
import { expect, test } from "vitest";
import { defaultLimits } from "../../src/model/limits.js";
import { fieldLines, parseJson } from "../../src/text/json.js";
import { refusal, utf8, utf16le } from "../packages/samples.js";

const parse = (text, limits = {}) => parseJson(utf8(text), "a.json", { ...defaultLimits, ...limits });

test("any JSON gives what JSON.parse gives", () => {
  fc.assert(
    fc.property(fc.json({ maxDepth: 5 }), (text) => void expect(parse(text)).toEqual(JSON.parse(text))),
    { seed: 1, numRuns: 300 },
  );
});

test("JSON saved by PowerShell is read", () => {
  expect(parseJson(utf16le('\uFEFF{"a": "é"}\r\n'), "a.json", defaultLimits)).toEqual({ a: "é" });
});

test.each([
  ['{\n"a": 1,\n}', 2, /trailing comma/],
  ["[\n1,\n2,\n\n]", 3, /trailing comma/],
  ['{\n// why\n"a": 1}', 2, /no comments/],
  ["{\n'a': 1}", 2, /double quotes/],
  ["{\n“a”: 1}", 2, /straight double quotes/],
  ["{\na: 1}", 2, /double quotes/],
  ['{"a": 1\n"b": 2}', 2, /comma is missing/],
  ['{"a":\nNone}', 2, /"None" is not expected/],
  ['{"a":\n"C:\\data"}', 2, /backslash/],
  ['{"a": "one\ntwo"}', 1, /not closed on its line/],
  ['{"a":\u00A01}', 1, /special space/],
  ['{"a": [1,\n2\n', 2, /ends before/],
  ["{}\n{}", 2, /more follows/],
  ["<html>", 1, /XML or HTML/],
  ['{"a": {"b": 1},\n"b": 2,\n"\\u0061": 3}', 3, /"a" is in this object twice/],
  [" \n", undefined, /is empty/],
])("%j is refused with its line and cause", async (text, line, cause) => {
  const { findings } = await refusal(() => parse(text));
  expect(findings).toEqual([{ kind: "invalid-json", line, message: expect.stringMatching(cause) }]);
});

test("depth is limited, and brackets in strings do not count", async () => {
  expect(parse('[["[[[\\"[["]]', { json_depth: 2 })).toEqual([['[[["[[']]);
  expect((await refusal(() => parse("[[[]]]", { json_depth: 2 }))).message).toMatch(/json_depth is 2/);
  expect((await refusal(() => parse("[".repeat(1e6)))).name).toBe("LimitError");
});

test("size is limited", async () => {
  expect((await refusal(() => parse("[1, 2]", { json_bytes: 5 }))).message).toMatch(/json_bytes is 5/);
});

test.each([
  ["[1].metadata.author[1].name", 7],
  ["[1].metadata.author[1].name.surname", 7],
  ["[1].metadata.author[0]", 5],
  ["[1].metadata.journal.title", 3],
  ["[0]", 2],
  ["[9].event", 1],
])("the field %s is found, or its nearest ancestor", (field, line) => {
  const text = '[\n{},\n{"metadata": {\n"author": [\n{},\n{\n"name":\n{}}]}}]';
  expect(fieldLines(utf8(text))(field)).toBe(line);
});
