// How much more time and memory ten times the input takes: about 10 if they grow in proportion, and 100 if by the square.
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { createRouter } from "../../dist/index.js";
import { largeInputs } from "./large-inputs.js";
import type { Row } from "./measure.js";

const ROUNDS = 2;
/** Below these, a figure is mostly noise, and so is a ratio to it. */
const FLOOR = { time: 5, memory: 100_000 };

setFlagsFromString("--expose-gc");
const collectGarbage = runInNewContext("gc");

async function heldBytes() {
  // Buffers are given back a turn after they have been collected.
  for (let pass = 0; pass < 2; pass++) await new Promise((resolve) => setImmediate(resolve, collectGarbage()));
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

/** Takes one input through a new router, and gives each step's processor time in ms, and the bytes held. */
async function journey({ api, asDeployed, suffix }, { request, config }) {
  const router = createRouter({ count: 0, now: "2026-03-05", routing: "manual", asDeployed });
  const costs = {};
  async function call(path, account, init?, statuses = [200, 201, 202, 204]) {
    const url = `${path}${path.includes("?") ? "&" : "?"}api_key=${account}-key`;
    const response = await router.fetch(url, init && { method: "POST", ...init });
    const body = Buffer.from(await response.arrayBuffer());
    if (!statuses.includes(response.status))
      throw new Error(`${path} gave ${response.status}: ${body.subarray(0, 300)}`);
    return body;
  }
  async function step(name, action) {
    const start = process.cpuUsage();
    await action();
    const { user, system } = process.cpuUsage(start);
    costs[name] = (user + system) / 1000;
  }
  const base = `/api/${api}`;
  const before = await heldBytes();
  // v1 has no /config as documented, but its accounts are the same.
  if (config) await step("saving", () => call("/api/v4/config", "repository", config));
  await step("validating", () => call(`${base}/validate${suffix}`, "publisher", request, [200, 204, 400]));
  await step("depositing", () => call(`${base}/notification${suffix}`, "publisher", request));
  await step("routing", () => router.route());
  costs.memory = (await heldBytes()) - before;
  await step("reading back", async () => {
    for (let page = 1, total = 1; (page - 1) * 100 < total; page++) {
      const query = `since=2026-01-01&pageSize=100&page=${page}`;
      const feed = JSON.parse(`${await call(`${base}/routed/repository?${query}`, "repository")}`);
      total = feed.total;
      const links = feed.notifications.flatMap(({ links = [] }) => links).filter(({ packaging }) => packaging);
      for (const { url } of links) await call(url, "repository");
    }
  });
  return costs;
}

async function costsOf(setting, input, size) {
  const requests = { request: await input.make(setting.api, size), config: input.matchLists?.(size) };
  const rounds = [];
  while (rounds.length < ROUNDS) rounds.push(await journey(setting, requests));
  return (step) => {
    const costs = rounds.map((round) => round[step]);
    // Noise adds time, but takes memory away: a round frees what the one before it left.
    return step === "memory" ? Math.max(FLOOR.memory, ...costs) : Math.max(FLOOR.time, Math.min(...costs));
  };
}

/** For each input, the worst ratios of any step on v4 and v1, as documented and as deployed. */
export async function scaling(): Promise<Row[]> {
  const rows: Row[] = [];
  for (const input of largeInputs) {
    const steps = [...(input.matchLists ? ["saving"] : []), "validating", "depositing", "routing", "reading back"];
    let [result, worstStep, memory] = [0, "", 0];
    for (const api of input.isList ? ["v4"] : ["v4", "v1"]) {
      for (const asDeployed of [false, true]) {
        const setting = { api, asDeployed, suffix: input.isList ? "/list" : "" };
        // The large one goes first, so that the small one runs on warm code.
        const large = await costsOf(setting, input, input.small * 10);
        const small = await costsOf(setting, input, input.small);
        memory = Math.max(memory, large("memory") / small("memory"));
        for (const step of steps) {
          const ratio = large(step) / small(step);
          if (ratio > result) [result, worstStep] = [ratio, `${step}, ${large(step).toFixed(0)} ms`];
        }
      }
    }
    const measure = `${input.small * 10} against ${input.small} ${input.name}`;
    rows.push({ measure, result, detail: `${worstStep}; memory held ${memory.toFixed(1)} x` });
  }
  return rows;
}
