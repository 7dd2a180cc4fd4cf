import { createRouter, sampleNotification } from "../../dist/index.js";
import { interleave, type Row, timed } from "./measure.js";
import { FEED } from "./servers.js";

function routingTime(repositories: number) {
  const accounts = Array.from({ length: repositories }, (_, n) => ({
    id: `r${n}`,
    role: "repository",
    match: {
      name_variants: [`University of Place ${n}`, `Place ${n} University`, `Place ${n} Hospital`],
      domains: [`place${n}.example`],
      postcodes: [`PL${n} 1AA`],
      grants: [`G/${n}`],
    },
  }));
  const router = createRouter({
    count: 0,
    routing: "manual",
    config: { accounts: [{ id: "p", role: "publisher" }, ...accounts] },
  });
  const list = Array.from({ length: 100 }, (_, id) => ({
    id,
    notification: sampleNotification("v4", { affiliation: `University of Place ${id}` }),
  }));
  return async () => {
    router.reset();
    const init = { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify(list) };
    await router.fetch("/api/v4/notification/list?api_key=p-key", init);
    const time = await timed(() => router.route());
    if (router.notifications({ status: "routed" }).total !== list.length)
      throw new Error("Some deposits were not routed.");
    return time;
  };
}

export async function library(): Promise<Row[]> {
  const router = createRouter();
  const { ratio } = await interleave(301, {
    pages: () =>
      timed(async () => {
        for (let page = 1; page <= 5; page++) await (await router.fetch(`${FEED}&page=${page}`)).arrayBuffer();
      }),
    reset: () => timed(() => router.reset()),
    create: () => timed(() => createRouter()),
    // Asking for its health makes a router plan its seeded feeds, which it otherwise puts off until they are read.
    planned: () => timed(() => createRouter().health()),
  });
  const routing = await interleave(21, { thousand: routingTime(1000), hundred: routingTime(100) });
  return [
    { measure: "createRouter(), against 5 cold pages", ...ratio("create", "pages", "ms") },
    { measure: "The same with both seeded feeds planned", ...ratio("planned", "pages", "ms") },
    { measure: "reset(), against 5 cold pages", ...ratio("reset", "pages", "ms") },
    {
      measure: "Routing 100 deposits to 1,000 repositories, against 100",
      ...routing.ratio("thousand", "hundred", "ms"),
    },
  ];
}
