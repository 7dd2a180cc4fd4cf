import { interleave, type Row, timed } from "./measure.js";
import { FEED, fake, start, succeeds } from "./servers.js";

async function read(origin: string, page: number, pageSize = 25) {
  if (!(await succeeds(`${origin}${FEED}&page=${page}&pageSize=${pageSize}`))) throw new Error(`Page ${page} failed.`);
}

export async function largeFeed(): Promise<Row[]> {
  const counts = { thousand: 1000, million: 1_000_000 };
  const servers = { thousand: await start(fake("--count", "1000")), million: await start(fake("--count", "1000000")) };
  const rows: Row[] = [];
  for (const [place, share] of Object.entries({ First: 0, Middle: 0.5, Last: 1 })) {
    const sample = (name: string) => async () => {
      const { origin } = servers[name];
      // A reset empties the cache, so that the page is made each time.
      await (await fetch(`${origin}/_fake/reset`, { method: "POST" })).arrayBuffer();
      return timed(() => read(origin, Math.max(1, (counts[name] / 25) * share)));
    };
    const { ratio } = await interleave(301, { million: sample("million"), thousand: sample("thousand") });
    rows.push({
      measure: `${place} page of a million, against a thousand`,
      ...ratio("million", "thousand", "ms"),
    });
  }
  for (let page = 1; page <= 1000; page++) await read(servers.million.origin, page, 100);
  const detail = `peak ${servers.million.peak().toFixed(0)} MB`;
  rows.push({
    measure: "Resident after reading 100,000 of a million",
    detail,
    result: servers.million.resident(),
    unit: "MB",
  });
  for (const server of Object.values(servers)) await server.stop();
  return rows;
}
