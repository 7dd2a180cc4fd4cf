import { readdirSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { fixtureFiles } from "../../src/build/fixtures.js";
import { defaultLimits } from "../../src/model/limits.js";
import { openZip } from "../../src/packages/zip.js";

const files = fixtureFiles();

it.each(Object.entries(files))("fixtures/%s is what `npm run fixtures` writes", (name, content) => {
  const committed = readFileSync(`fixtures/${name}`);
  if (typeof content !== "string") expect(new Uint8Array(committed)).toEqual(content);
  else if (name.endsWith(".json")) expect(JSON.parse(committed.toString())).toEqual(JSON.parse(content));
  else expect(committed.toString()).toBe(content);
});

it("no two fixtures share a DOI, so that none is held back as a duplicate", async () => {
  const paths = ["v1", "v3", "v4"].flatMap((api) => readdirSync(`fixtures/${api}`).map((name) => `${api}/${name}`));
  const dois = [];
  for (const path of [...paths, "article.xml"]) {
    const bytes = readFileSync(`fixtures/${path}`);
    const content = path.endsWith(".zip") ? await openZip(bytes, path, defaultLimits).entries[0].read() : bytes;
    dois.push(...(new TextDecoder().decode(content).match(/(?<=[">])10\.5555\/[^"<]+/g) ?? []));
  }
  expect(dois).toHaveLength(11);
  expect(new Set(dois).size).toBe(11);
});
