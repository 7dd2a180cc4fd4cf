import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { interleave, type Row } from "./measure.js";
import { bare, FEED, fake, prism, start, wiremock } from "./servers.js";

const COLD_PAGES_A_ROUND = 50_000;

async function pagesPerSecond({ origin }: { origin: string }, seconds: number, first = 1, count = 10) {
  const args = [
    "-t1",
    "-c16",
    `-d${seconds}s`,
    "-s",
    "test/bench/walk.lua",
    origin + FEED,
    "--",
    `${first}`,
    `${count}`,
  ];
  const { stdout } = await promisify(execFile)("wrk", args);
  if (stdout.includes("Non-2xx")) throw new Error(`${origin} refused some requests:\n${stdout}`);
  if (count === COLD_PAGES_A_ROUND && Number(/(\d+) requests in/.exec(stdout)?.[1]) > count)
    throw new Error("Cold pages ran out.");
  return Number(/Requests\/sec:\s*([\d.]+)/.exec(stdout)?.[1]);
}

export async function throughput(): Promise<Row[]> {
  const servers = {
    warm: await start(fake()),
    cold: await start(fake("--count", "10000000")),
    bare: await start(bare),
    wiremock: await start(wiremock),
    prism: await start(prism),
  };
  const load = (name: string, seconds: number, round: number) =>
    name === "cold"
      ? pagesPerSecond(servers.cold, seconds, 2 + round * COLD_PAGES_A_ROUND, COLD_PAGES_A_ROUND)
      : pagesPerSecond(servers[name], seconds);
  for (const name in servers) await load(name, name === "wiremock" ? 20 : 3, 0);
  const contenders = Object.keys(servers).map((name) => [name, (round: number) => load(name, 3, round + 1)]);
  const { ratio } = await interleave(5, Object.fromEntries(contenders));
  for (const server of Object.values(servers)) await server.stop();
  return [
    { measure: "Warm feed pages, against bare node:http", ...ratio("warm", "bare", "a second"), atLeast: 0.7 },
    { measure: "Warm feed pages, against WireMock", ...ratio("warm", "wiremock", "a second"), atLeast: 1.3 },
    { measure: "Warm feed pages, against Prism", ...ratio("warm", "prism", "a second"), atLeast: 8 },
    { measure: "Pages never read before, against Prism", ...ratio("cold", "prism", "a second"), atLeast: 1 },
  ];
}
