import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { interleave, type Row } from "./measure.js";
import { bare, FEED, fake, prism, start, wiremock } from "./servers.js";

const COLD_PAGES_A_ROUND = 25_000;

async function pagesPerSecond({ origin }: { origin: string }, seconds: number, walk: (string | number)[] = [1, 10]) {
  const args = ["-t1", "-c16", `-d${seconds}s`, "-s", "test/bench/walk.lua", origin + FEED, "--", ...walk.map(String)];
  const { stdout } = await promisify(execFile)("wrk", args);
  if (stdout.includes("Non-2xx")) throw new Error(`${origin} refused some requests:\n${stdout}`);
  return Number(/Requests\/sec:\s*([\d.]+)/.exec(stdout)?.[1]);
}

export async function throughput(): Promise<Row[]> {
  const servers = {
    small: await start(fake()),
    large: await start(fake("--count", "10000000")),
    bare: await start(bare),
    wiremock: await start(wiremock),
    prism: await start(prism),
  };
  let unread = 2;
  const contenders = {
    warm: () => pagesPerSecond(servers.small, 2),
    bare: () => pagesPerSecond(servers.bare, 2),
    distinct: () => pagesPerSecond(servers.small, 2, [1, 10, "distinct"]),
    wiremock: () => pagesPerSecond(servers.wiremock, 2),
    prism: () => pagesPerSecond(servers.prism, 2),
    async cold() {
      const rate = await pagesPerSecond(servers.large, 2, [unread, COLD_PAGES_A_ROUND]);
      if (rate * 2 > COLD_PAGES_A_ROUND) throw new Error("The cold pages ran out.");
      unread += COLD_PAGES_A_ROUND;
      return rate;
    },
  };
  await pagesPerSecond(servers.wiremock, 20);
  await interleave(2, contenders);
  const { ratio } = await interleave(9, contenders);
  for (const server of Object.values(servers)) await server.stop();
  return [
    { measure: "Warm feed pages, against bare node:http", ...ratio("warm", "bare", "a second"), atLeast: 0.7 },
    { measure: "Warm feed pages, against WireMock", ...ratio("warm", "wiremock", "a second"), atLeast: 1.3 },
    { measure: "Warm feed pages, against Prism", ...ratio("warm", "prism", "a second"), atLeast: 8 },
    { measure: "Warm feed pages with no URL repeated, against bare", ...ratio("distinct", "bare", "a second") },
    { measure: "Pages never read before, against Prism", ...ratio("cold", "prism", "a second"), atLeast: 1 },
  ];
}
