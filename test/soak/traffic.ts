// Publishers and harvesters that work on one server at once, and then compare what was sent with what was harvested.
import assert from "node:assert/strict";
import { sampleNotification, samplePackage } from "../../src/index.js";

const APIS = ["v1", "v3", "v4"];
const PAGE_SIZE = 50;
const serviceOf = (api) => (api === "v1" ? "deepgreen" : "pubrouter");
const asJson = (value) => ({ body: JSON.stringify(value), headers: { "content-type": "application/json" } });

/**
 * Runs `clients` clients against a router that is empty, until `goOn`, given how many notifications have been accepted,
 * says to stop. It throws if anything is refused, lost, repeated, out of order or changed.
 */
export async function runTraffic(origin, clients, goOn) {
  const counts = { requests: 0, deposits: 0, harvested: 0, downloads: 0 };
  /** Each service's titles by id, and the packages by title. */
  const sent = { deepgreen: new Map(), pubrouter: new Map() };
  const zips = new Map();
  let isDepositing = true;

  async function call(url, account, init?) {
    const response = await fetch(
      `${url}${url.includes("?") ? "&" : "?"}api_key=${account}-key`,
      init && { method: "POST", ...init },
    );
    const bytes = Buffer.from(await response.arrayBuffer());
    assert.ok(response.ok, `${url} gave ${response.status}: ${bytes.subarray(0, 200)}`);
    counts.requests++;
    return bytes;
  }

  async function deposit(api, title, kind) {
    const post = async (path, init) => JSON.parse(`${await call(`${origin}/api/${api}/${path}`, "publisher", init)}`);
    if (kind === 0) {
      const { zip, body } = samplePackage(api, { title });
      zips.set(title, zip);
      return [[(await post("notification", { body })).id, title]];
    }
    if (kind === 1 || api === "v1")
      return [[(await post("notification", asJson(sampleNotification(api, { title })))).id, title]];
    const titles = [1, 2, 3].map((item) => `${title}.${item}`);
    const list = titles.map((title) => ({ id: title, notification: sampleNotification(api, { title }) }));
    return (await post("notification/list", asJson(list))).created_ids.map((id, index) => [id, titles[index]]);
  }

  async function publisher(index) {
    const api = APIS[index % APIS.length];
    for (let turn = 0; goOn(counts.deposits); turn++) {
      for (const [id, title] of await deposit(api, `Deposit ${index}.${turn}`, (index + turn) % 3)) {
        assert.ok(!sent[serviceOf(api)].has(`${id}`), `The id ${id} was given twice.`);
        sent[serviceOf(api)].set(`${id}`, title);
        counts.deposits++;
      }
    }
  }

  /** Keeps its place by id on v4, and elsewhere by page. One harvester of each API downloads the packages too. */
  async function harvester(index) {
    const api = APIS[index % APIS.length];
    const base = `${origin}/api/${api}`;
    const taken = [];
    for (let isLast = false; !isLast; ) {
      const wasOver = !isDepositing;
      const page = Math.floor(taken.length / PAGE_SIZE) + 1;
      const place = api === "v4" ? `since_id=${taken.at(-1)?.[0] ?? 0}` : `since=2000-01-01&page=${page}`;
      const { notifications } = JSON.parse(
        `${await call(`${base}/routed/repository?${place}&pageSize=${PAGE_SIZE}`, "repository")}`,
      );
      const fresh = notifications.slice(api === "v4" ? 0 : taken.length % PAGE_SIZE);
      const entries = fresh.map(({ id, metadata }) => [`${id}`, metadata.title ?? metadata.article.title]);
      taken.push(...entries);
      counts.harvested += entries.length;
      for (const [id, title] of index < APIS.length ? entries.filter(([, title]) => zips.has(title)) : []) {
        assert.ok(
          (await call(`${base}/notification/${id}/content`, "repository")).equals(zips.get(title)),
          `The package of ${id} has changed.`,
        );
        counts.downloads++;
      }
      isLast = wasOver && fresh.length === 0;
    }
    return { service: serviceOf(api), taken };
  }

  const half = (client) => Promise.all(Array.from({ length: clients / 2 }, (_, index) => client(index)));
  const publishing = half(publisher).finally(async () => {
    await fetch(`${origin}/_fake/route`, { method: "POST" });
    isDepositing = false;
  });
  const [harvests] = await Promise.all([half(harvester), publishing]);
  for (const { service, taken } of harvests) {
    assert.equal(taken.length, sent[service].size, `A harvester of ${service} lost or repeated some.`);
    assert.deepEqual(new Map(taken), sent[service]);
    assert.deepEqual(taken, harvests.find((other) => other.service === service).taken);
  }
  return counts;
}
