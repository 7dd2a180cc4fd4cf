import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { interleave, type Row } from "./measure.js";
import { bare, FEED, fake, preparePeers, prism, requireTools, start, wiremock } from "./servers.js";

const COLD_PAGES_A_ROUND = 25_000;
const SECONDS = 2;

let runs = 0;

async function pagesPerSecond({ origin }: { origin: string }, { seconds = SECONDS, first = 1, count = 10 } = {}) {
  const walk = [first, count, ++runs].map(String);
  const args = ["-t1", "-c16", `-d${seconds}s`, "-s", "test/bench/walk.lua", origin + FEED, "--", ...walk];
  const { stdout } = await promisify(execFile)("wrk", args);
  if (stdout.includes("Non-2xx")) throw new Error(`${origin} refused some requests:\n${stdout}`);
  return Number(/Requests\/sec:\s*([\d.]+)/.exec(stdout)?.[1]);
}

export async function pages(): Promise<Row[]> {
  requireTools("wrk", "java");
  preparePeers();
  const servers = {
    small: await start(fake()),
    large: await start(fake("--count", "10000000")),
    bare: await start(bare),
    wiremock: await start(wiremock),
    prism: await start(prism),
  };
  let unread = 2;
  const contenders = {
    warm: () => pagesPerSecond(servers.small),
    bare: () => pagesPerSecond(servers.bare),
    wiremock: () => pagesPerSecond(servers.wiremock),
    async cold() {
      const rate = await pagesPerSecond(servers.large, { first: unread, count: COLD_PAGES_A_ROUND });
      if (rate * SECONDS > COLD_PAGES_A_ROUND) throw new Error("The cold pages ran out.");
      unread += COLD_PAGES_A_ROUND;
      return rate;
    },
    prism: () => pagesPerSecond(servers.prism),
  };
  // Java takes longest to reach its full speed.
  await pagesPerSecond(servers.wiremock, { seconds: 20 });
  await interleave(2, contenders);
  const { ratio } = await interleave(9, contenders);
  for (const server of Object.values(servers)) await server.stop();
  return [
    { measure: "Warm feed pages, no URL repeated, against bare node:http", ...ratio("warm", "bare", "a second") },
    { measure: "Warm feed pages, no URL repeated, against WireMock", ...ratio("warm", "wiremock", "a second") },
    { measure: "Pages never read before, against Prism", ...ratio("cold", "prism", "a second") },
    { measure: "Pages never read before, against WireMock", ...ratio("cold", "wiremock", "a second") },
  ];
}
