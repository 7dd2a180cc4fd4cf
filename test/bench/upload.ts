import { execFile } from "node:child_process";
import { randomBytes } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { samplePackage } from "../../dist/index.js";
import { interleave, type Row } from "./measure.js";
import { bare, fake, type Launcher, requireTools, WORK, withServer } from "./servers.js";

const MEGABYTES = 50;

async function upload(origin: string, zip: string) {
  const parts = [
    "-F",
    "metadata=@fixtures/v3/metadata.json;type=application/json",
    "-F",
    `content=@${zip};type=application/zip`,
  ];
  const url = `${origin}/api/v3/notification?api_key=publisher-key`;
  const { stdout } = await promisify(execFile)("curl", [
    "-sSf",
    "--noproxy",
    "*",
    "-o",
    "/dev/null",
    "-w",
    "%{time_total}",
    ...parts,
    url,
  ]);
  return Number(stdout) * 1000;
}

export async function largePackage(): Promise<Row[]> {
  requireTools("curl");
  const zip = join(WORK, "large.zip");
  // Figures and PDFs are compressed already, so random bytes stand in for them.
  writeFileSync(zip, samplePackage("v3", { files: { "figure.tif": randomBytes(MEGABYTES * 2 ** 20) } }).zip);
  const growths: number[] = [];
  const sample = (launcher: Launcher, growth: number[]) => () =>
    withServer(launcher, async ({ origin, resident, peak }) => {
      await upload(origin, "fixtures/v3/article.zip");
      const idle = resident();
      const time = await upload(origin, zip);
      growth.push(peak() - idle);
      return time;
    });
  const { ratio } = await interleave(9, { fake: sample(fake(), growths), bare: sample(bare, []) });
  const worst = Math.max(...growths);
  return [
    { measure: "Deposit of 50 MB, against a bare upload", ...ratio("fake", "bare", "ms") },
    {
      measure: "Its peak memory above idle, against its size",
      detail: `${worst.toFixed(0)} MB at worst`,
      result: worst / MEGABYTES,
    },
  ];
}
