import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { writePdf } from "../../src/packages/write-pdf.js";

const hasPoppler = !spawnSync("pdftotext", ["-v"]).error;
const lines = [
  "Zoë Łuk (a) \\ ) Tj endstream",
  "Озеро 湖 – “ice”",
  "bad \uD800\0 input",
  ...Array.from({ length: 99 }, (_, index) => `Line ${index}`),
];
const pdf = writePdf({ title: `Winter mixing ${"in shallow tarns ".repeat(8)}`, lines });

test("the cross-reference table points at every object", () => {
  const text = Buffer.from(pdf).toString("latin1");
  const table = text.slice(Number(/startxref\n(\d+)/.exec(text)[1]));
  const found = [...table.matchAll(/(\d{10}) 00000 n/g)].map(([, offset]) => text.slice(Number(offset)).split("\n")[0]);
  expect(table).toMatch(/^xref/);
  expect(found).toEqual(text.match(/^\d+ 0 obj$/gm));
});

test.skipIf(!hasPoppler)("another program finds all the text, over several pages", () => {
  const { stdout, stderr } = spawnSync("pdftotext", ["-", "-"], { input: pdf, encoding: "utf8" });
  expect(stderr).toBe("");
  for (const line of [lines[0], lines[1], "Line 98"]) expect(stdout).toContain(line);
  expect([stdout.match(/tarns/g).length, stdout.match(/\f/g).length]).toEqual([8, 3]);
});
