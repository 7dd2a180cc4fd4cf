// npm run fuzz:growth -- [--seconds 120] [--seed 1] [--kilobytes 400] [--input "v4 linked"] [--part rid]
import { parseArgs } from "node:util";
import { createRouter } from "../../src/index.js";
import { rawZip } from "../packages/samples.js";
import { pick, seededRandom } from "./mutate.js";
import { type Growth, grow, partsIn } from "./parts.js";
import { type SmallInput, smallInputs } from "./small-inputs.js";

/** No request may take longer, in processor time. */
const LONGEST_MS = 2000;
/** Four times the input takes 4 times as long in proportion, and 16 times by the square. */
const STEEPEST = 11;
/** Below this, a ratio is mostly noise. */
const FLOOR_MS = 400;
/** About the size at which each part starts. */
const FIRST_CHARACTERS = 5000;

const { values } = parseArgs({
  options: {
    seconds: { type: "string", default: "120" },
    seed: { type: "string", default: "1" },
    kilobytes: { type: "string", default: "400" },
    input: { type: "string", default: "" },
    part: { type: "string", default: "" },
  },
});

function form(files: Record<string, [name: string, content: BlobPart]>): RequestInit {
  const body = new FormData();
  for (const [part, [name, content]] of Object.entries(files)) body.append(part, new Blob([content]), name);
  return { method: "POST", body };
}

const asJson = (body: string): RequestInit => ({
  method: "POST",
  body,
  headers: { "content-type": "application/json" },
});

function depositOf({ json, article, files = [] }: SmallInput, growth: Growth): RequestInit {
  if (!article) return asJson(grow(json, growth));
  const others = grow(files, growth).split("\n").filter(Boolean).slice(0, 65_000);
  const entries = others
    .map((line) => line.split("\t"))
    .map(([name, content]) => ({ name: name.slice(-60_000), content }));
  const zip = rawZip([{ name: "a.xml", content: grow(article, growth) }, ...entries]);
  return form({ metadata: ["m.json", grow(json, growth)], content: ["a.zip", zip] });
}

/** Takes the input through a new router, and gives each step's processor time. */
async function journey(input: SmallInput, growth: Growth, asDeployed: boolean): Promise<Map<string, number>> {
  const router = createRouter({ count: 0, now: "2026-03-05", routing: "manual", asDeployed });
  const costs = new Map<string, number>();
  async function step<T>(name: string, action: () => T): Promise<T> {
    const start = process.cpuUsage();
    const result = await action();
    costs.set(name, Math.max(costs.get(name) ?? 0, process.cpuUsage(start).user / 1000));
    return result;
  }
  const call = (name: string, path: string, account: string, init?: RequestInit) =>
    step(name, async () => {
      const response = await router.fetch(`${path}${path.includes("?") ? "&" : "?"}api_key=${account}-key`, init);
      const text = await response.text();
      const isMeant = response.headers.has("fakerouter-quirk");
      if (response.status >= 500 && !isMeant) throw new Error(`${name} gave ${response.status}: ${text.slice(0, 200)}`);
      return response.ok ? text : "";
    });

  const [base, suffix] = [`/api/${input.api}`, input.isList ? "/list" : ""];
  const lists = grow(input.lists, growth);
  // v1 has no /config as documented, but its accounts are the same.
  await call(
    "saving",
    "/api/v4/config",
    "repository",
    input.listsAreCsv ? form({ file: ["m.csv", lists] }) : asJson(lists),
  );
  const deposit = depositOf(input, growth);
  await call("validating", `${base}/validate${suffix}`, "publisher", deposit);
  await call("depositing", `${base}/notification${suffix}`, "publisher", deposit);
  await step("routing", () => router.route());
  await call("inspecting", "/_fake/notifications", "admin");
  const feed = await call("listing", `${base}/routed/repository?since=2026-01-01&pageSize=100`, "repository");
  const links = JSON.parse(feed || "{}").notifications?.[0]?.links ?? [];
  for (const { url } of links.filter(({ packaging }) => packaging)) await call("downloading", url, "repository");
  return costs;
}

/** What is wrong with the way that the cost grows, if anything. It starts small, so as not to wait for a stall. */
async function faultIn(input: SmallInput, growth: Growth, asDeployed: boolean): Promise<string | undefined> {
  let before = new Map<string, number>();
  const first =
    growth.characters / 4 ** Math.max(1, Math.round(Math.log(growth.characters / FIRST_CHARACTERS) / Math.log(4)));
  for (let characters = first; characters <= growth.characters; characters *= 4) {
    const costs = await journey(input, { ...growth, characters }, asDeployed);
    for (const [name, ms] of costs) {
      const earlier = before.get(name) ?? Infinity;
      if (ms > LONGEST_MS || (ms > FLOOR_MS && ms > earlier * STEEPEST))
        return `${name} took ${Math.round(ms)} ms at ${Math.round(characters / 1024)} KB a part, and ${Math.round(earlier)} ms at a quarter of that`;
    }
    before = costs;
  }
  return undefined;
}

const random = seededRandom(Number(values.seed));
const chosen = Object.entries(smallInputs).filter(([name]) => name.includes(values.input));
const deadline = Date.now() + Number(values.seconds) * 1000;
let trials = 0;
while (Date.now() < deadline) {
  const [name, input] = pick(random, chosen);
  const all = [input.lists, input.json, input.article ?? [], input.files ?? []].flatMap(partsIn);
  const wanted = all.filter((one) => one.name.includes(values.part));
  if (wanted.length === 0) continue;
  // Alone, in pairs, and in crowds, which try many pairs and threes at once.
  const others = Array.from({ length: pick(random, [0, 1, 1, 5, 15, 40]) }, () => pick(random, all));
  const parts = [pick(random, wanted), ...others];
  const characters = (Number(values.kilobytes) * 1024) / Math.min(parts.length, 6);
  const growth = { parts, characters, numbered: random(4) > 0, glued: random(4) === 0 };
  const asDeployed = random(2) === 0;
  // A fault must show twice, as one pause to collect garbage can look like it. A stall is not waited for again.
  const attempt = () => faultIn(input, growth, asDeployed).catch((error) => `${error}`);
  const start = Date.now();
  let fault = await attempt();
  if (fault && Date.now() - start < 10 * LONGEST_MS) fault = await attempt();
  trials++;
  if (!fault) continue;
  const how = [asDeployed && "as deployed", !growth.numbered && "identical", growth.glued && "glued"].filter(Boolean);
  console.error(`${[name, ...how].join(", ")}: ${fault}. Grown: ${parts.map((one) => one.name).join(" + ")}`);
  process.exitCode = 1;
}
console.log(`${trials} inputs were grown.`);
