// npm run bench [-- all | GROUP...]. It needs Linux, and prints a Markdown table.
import { largeFeed } from "./large-feed.js";
import { library } from "./library.js";
import { pages } from "./pages.js";
import { scaling } from "./scaling.js";
import { FEED, fake, savePage, withServer } from "./servers.js";
import { otherStarts, startup } from "./startup.js";
import { largePackage } from "./upload.js";
import { validate } from "./validate.js";

const headline = { pages, startup, validate };
const groups = { ...headline, otherStarts, largeFeed, library, largePackage, scaling };

const asked = process.argv.slice(2);
const chosen = asked.includes("all") ? Object.keys(groups) : asked.length > 0 ? asked : Object.keys(headline);
const unknown = chosen.find((name) => !(name in groups));
if (unknown) throw new Error(`There is no group ${unknown}. They are ${Object.keys(groups).join(", ")}, or all.`);

savePage(await withServer(fake(), async ({ origin }) => (await fetch(origin + FEED)).text()));
console.log("| Measure | Result | Figures |\n|---|---|---|");
for (const name of chosen) {
  for (const { measure, detail, result, unit = "x" } of await groups[name]()) {
    console.log(`| ${measure} | ${Number(result.toPrecision(3))} ${unit} | ${detail} |`);
  }
}
