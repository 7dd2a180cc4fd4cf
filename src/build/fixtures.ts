// Writes the ready-made samples in fixtures/. They are committed: run `npm run fixtures` after changing src/samples.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { versions } from "../apis/versions.js";
import { type ApiName, apiNames } from "../model/services.js";
import { sampleArticle } from "../samples/article.js";
import { sampleNotification, samplePackage } from "../samples/index.js";
import { sampleJats } from "../samples/jats.js";

type Files = Record<string, string | Uint8Array>;

const MATCHING_CSV = `Name Variants,Domains,Postcodes,Grant Numbers,ORCIDs,Author Emails,Organisation Identifiers
University of Northwold,northwold.example,NW9 9ZZ,NG/1234/A,0000-0002-1111-2222,kit.marlow@post.example,ROR:0abcde123
Northwold University,,,,,,
`;

/** The content of each file, by its path under fixtures/. */
export function fixtureFiles(): Files {
  const files: Files = {
    "article.xml": sampleJats(sampleArticle({ doi: "10.5555/sample.jats" })),
    "matching.csv": MATCHING_CSV,
  };
  return Object.assign(files, ...apiNames.map(filesOf));
}

function filesOf(api: ApiName): Files {
  const json = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;
  const facts = (name: string, title: string) => ({ doi: `10.5555/sample.${api}.${name}`, title });
  const { metadata, zip } = samplePackage(api, {
    ...facts("package", "A sample article with its full text"),
    // JATS has no place for this, and v3 says that every notification has it.
    provider: { agent: "fakerouter-samples" },
  });
  const files: Files = {
    [`${api}/notification.json`]: json(sampleNotification(api, facts("metadata", "A sample article, metadata only"))),
    [`${api}/metadata.json`]: json(metadata),
    [`${api}/article.zip`]: zip,
  };
  if (!versions[api].takesLists) return files;
  const list = [1, 2].map((id) => ({
    id,
    notification: sampleNotification(api, facts(`list-${id}`, `Sample article ${id} of a list`)),
  }));
  return { ...files, [`${api}/list.json`]: json(list) };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const [name, content] of Object.entries(fixtureFiles())) {
    const path = join("fixtures", name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
  }
}
