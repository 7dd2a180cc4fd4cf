// npm run bench [-- GROUP...]. It needs Linux, wrk, curl and Java, and prints a Markdown table.
import { largeFeed } from "./large-feed.js";
import { library } from "./library.js";
import type { Row } from "./measure.js";
import { scaling } from "./scaling.js";
import { FEED, fake, preparePeers, withServer } from "./servers.js";
import { startup } from "./startup.js";
import { throughput } from "./throughput.js";
import { largePackage } from "./upload.js";

const groups: Record<string, () => Promise<Row[]>> = { throughput, startup, largeFeed, library, largePackage, scaling };

function line({ measure, detail, result, unit = "x", atLeast, atMost }: Row) {
  const target = atLeast ? `at least ${atLeast}` : atMost ? `at most ${atMost}` : "";
  const missed = result < (atLeast ?? result) || result > (atMost ?? result);
  return `| ${measure} | ${Number(result.toPrecision(3))} ${unit} | ${target}${missed ? ": **missed**" : ""} | ${detail} |`;
}

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(groups);
const unknown = chosen.find((name) => !(name in groups));
if (unknown) throw new Error(`There is no group ${unknown}. They are ${Object.keys(groups).join(", ")}.`);

preparePeers(await withServer(fake(), async ({ origin }) => (await fetch(origin + FEED)).text()));
console.log("| Measure | Result | Target | Figures |\n|---|---|---|---|");
for (const name of chosen) for (const row of await groups[name]()) console.log(line(row));
