import { shape } from "../client.js";
import { table } from "../fact.js";

const page = (client, query) => client.get("repository", `/routed/repository?${query}`);

/** Routes three notifications, a day apart from 5 March on. */
async function routeThree(client) {
  const ids = [];
  for (const doi of ["a", "b", "c"]) {
    ids.push(Number(await client.route(client.json({ "metadata.article.identifier.0.id": `10.5555/${doi}` }))));
    client.router().clock({ advance: "1d" });
  }
  return ids;
}

const SINCE = "2020-01-01T00:00:00Z";
const USUAL = { since: SINCE, page: 1, pageSize: 25, timestamp: "2026-03-05T12:00:00Z", total: 0, notifications: [] };

export const feed = [
  table(
    "refuses the query",
    "v3 v4",
    [],
    [
      ...["", "since=", "since_id=", "since=soon", "since=soon&since_id=1", "since_id=1.5", "Since=2020-01-01"],
      ...["page=0", "page=", "page=1.5", "pageSize=0", "pageSize=101", "pageSize=", "pageSize=ten"].map(
        (rest) => `since=2020-01-01&${rest}`,
      ),
    ].map((query) => [query, "400 json"]),
    async (client, query) => shape(await page(client, query)),
  ),
  table(
    "echoes",
    "v4",
    ["both-cursors-echoed"],
    [
      ["since=2020-01-01", { ...USUAL, since_id: null }],
      ["since_id=-4", { ...USUAL, since: "", since_id: -4 }],
      ["since=2020-01-01&since_id=0", { ...USUAL, since_id: 0 }],
      ["since=2020-01-01&since_id=", { ...USUAL, since_id: "" }],
      ["since=2020-01-01&pagesize=3&page=2&page=9", { ...USUAL, page: 2, since_id: null }],
    ],
    async (client, query) => (await page(client, query)).json,
  ),
  table(
    "takes since_id without echoing it",
    "v3",
    ["v3-accepts-since-id"],
    [
      ["since_id=1", { ...USUAL, since: "" }],
      ["since=2020-01-01&since_id=1", USUAL],
    ],
    async (client, query) => (await page(client, query)).json,
  ),
  table(
    "selects, of three",
    "v3 v4",
    ["since-by-day"],
    [
      ["since=2026-03-06", { total: 2, listed: [1, 2] }],
      ["since=2026-03-06T09:00:00Z", { total: 1, listed: [2] }],
      ["since_id=first", { total: 2, listed: [1, 2] }],
      ["since=2030-01-01&since_id=first", { total: 2, listed: [1, 2] }],
      ["since_id=0&pageSize=2&page=2", { total: 3, listed: [2] }],
      ["since_id=0&page=2", { total: 3, listed: [] }],
    ],
    async (client, query) => {
      const ids = await routeThree(client);
      const { json } = await page(client, query.replace("first", ids[0]));
      return { total: json?.total, listed: json?.notifications?.map(({ id }) => ids.indexOf(Number(id))) };
    },
  ),
  table(
    "lists at /routed only what went to",
    "v3 v4",
    [],
    [
      ["repository", 1],
      ["other-repository", 0],
      ["publisher", 0],
    ],
    async (client, caller) => {
      await client.route(client.json());
      return (await client.get(caller, "/routed?since=2020-01-01")).json?.total;
    },
  ),
].flat();
