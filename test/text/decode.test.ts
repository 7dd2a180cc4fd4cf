import { expect, test } from "vitest";
import { decodeText } from "../../src/text/decode.js";
import { latin1, refusal, utf8, utf16be, utf16le } from "../packages/samples.js";

const text = "Zoë’s 湖 🌊\nsecond";
const legacy = { fallback: "windows-1252" } as const;

test.each([
  ["UTF-8", utf8(text)],
  ["UTF-8 with a mark", utf8(`\uFEFF${text}`)],
  ["UTF-8 with two marks", utf8(`\uFEFF\uFEFF${text}`)],
  ["UTF-16LE with a mark", utf16le(`\uFEFF${text}`)],
  ["UTF-16BE with a mark", utf16be(`\uFEFF${text}`)],
  ["bare UTF-16LE", utf16le(text)],
  ["bare UTF-16BE", utf16be(text)],
])("%s is decoded, with or without a fallback", (_, bytes) => {
  expect([decodeText(bytes, "a"), decodeText(bytes, "a", legacy)]).toEqual([text, text]);
});

test("a bad byte is refused at its line, even after a real replacement character", async () => {
  const error = await refusal(() =>
    decodeText(Buffer.concat([utf8("\uFFFD\r\nb\r\n"), latin1("caf\xE9\n")]), "a.json"),
  );
  expect(error.findings).toEqual([
    { kind: "wrong-encoding", line: 3, message: expect.stringMatching(/^a\.json, line 3: .*UTF-8/) },
  ]);
});

test("the fallback reads Windows punctuation", () => {
  expect(decodeText(latin1("\x93S\xE3o\x94 \x96 \x80"), "a", legacy)).toBe("“São” – €");
});

test.each([
  ["Windows-1251", latin1("\xCE\xE7\xE5\xF0\xEE"), /not valid UTF-8/],
  ["Shift-JIS", latin1("\x96\x6B\x8C\xB4\x91\xE5\x8A\x77"), /not valid UTF-8/],
  ["a mixture of encodings", Buffer.concat([utf8("é\n"), latin1("\xE9")]), /line 2/],
  ["UTF-32", Buffer.of(0xff, 0xfe, 0, 0, 0x41, 0, 0, 0), /UTF-32/],
  ["UTF-16 cut short", utf16le("\uFEFFabc").subarray(0, 7), /not valid UTF-16LE/],
])("%s is refused rather than read by the fallback", async (_, bytes, cause) => {
  expect((await refusal(() => decodeText(bytes, "a", legacy))).message).toMatch(cause);
});
