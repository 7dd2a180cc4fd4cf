import { execFile } from "node:child_process";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { fullArticle } from "./full-article.js";
import { interleave, type Row, timed } from "./measure.js";
import { WORK } from "./servers.js";

const ARTICLES = 500;

/** It rejects unless the exit code is 0. */
const node = (...args: string[]) => promisify(execFile)(process.execPath, args, { maxBuffer: 2 ** 28 });

export async function validate(): Promise<Row[]> {
  const folder = join(WORK, "articles");
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  for (let serial = 1; serial <= ARTICLES; serial++) writeFileSync(join(folder, `${serial}.xml`), fullArticle(serial));
  const { results } = JSON.parse((await node("dist/cli.js", "validate", "--json", folder)).stdout);
  if (results.filter(({ accepted }) => accepted).length !== ARTICLES)
    throw new Error("Some articles were not accepted.");
  const { ratio } = await interleave(5, {
    validate: () => timed(() => node("dist/cli.js", "validate", folder)),
    saxes: () => timed(() => node("test/bench/bare-parser.mjs", folder)),
  });
  const measure = `\`validate\` on ${ARTICLES} full-length articles, against parsing them with saxes`;
  return [{ measure, ...ratio("validate", "saxes", "ms") }];
}
