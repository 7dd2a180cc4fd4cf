import { NOW, shape } from "../client.js";
import { table } from "../fact.js";

const page = (client, query, path = "/routed") => client.get("anonymous", `${path}?${query}`);
const SINCE = "since=2020-01-01&";

export const feed = [
  table(
    "has an envelope, in this order,",
    "v1",
    ["since-optional", "feed-upto"],
    ["", "since=&upto=", "pagesize=3"].map((query) => [
      query,
      `{"since":"2019-06-01T00:00:00Z","page":1,"pageSize":25,"timestamp":"${NOW}","upto":"2026-03-05T23:59:59Z","notifications":[],"total":0}`,
    ]),
    async (client, query) => (await page(client, query)).bytes.toString(),
  ),
  table(
    "fails on the query",
    "v1",
    ["feed-bad-parameter-crashes"],
    [
      ...["since=soon", "since=2020-02-30", "since=1577836800", `${SINCE}upto=soon`].map((query) => [
        query,
        "500 html",
      ]),
      ...["page=abc", "page=1.5", "page=", "pageSize=abc", "pageSize=1.5", "pageSize="].map((query) => [
        SINCE + query,
        "500 html",
      ]),
      [`${SINCE}page=0`, "400 json page"],
      [`${SINCE}pageSize=0`, "400 json page size 1 100"],
      [`${SINCE}pageSize=101`, "400 json page size 1 100"],
    ],
    async (client, query) => {
      const answer = await page(client, query);
      const words = answer.json?.error?.match(query.includes("Size") ? /page size|\b1\b|100/g : /page/) ?? [];
      return [shape(answer), ...new Set(words)].join(" ");
    },
  ),
  table(
    "reads the date",
    "v1",
    ["feed-dates-read-loosely"],
    [
      ...["2020-01-02", "20200102", "02/01/2020", "2.1.2020", "2 January 2020"].map((text) => [
        text,
        "2020-01-02T00:00:00Z",
      ]),
      ...["T03:04:05", " 03:04:05", "T03:04:05.678Z", "T03:04:05+02:00"].map((time) => [
        `2020-01-02${time}`,
        "2020-01-02T03:04:05Z",
      ]),
      ["Thu, 02 Jan 2020 03:04:05 GMT", "2020-01-02T03:04:05Z"],
      ["2020-01-02T03:04:05 02:00", "2020-01-02T02:00:00Z"],
      ["01/13/2020", "2020-01-13T00:00:00Z"],
      ["2020", "2020-01-01T00:00:00Z"],
      ["2020-03", "2020-03-05T00:00:00Z"],
      ["0001-01-01", "2001-01-01T00:00:00Z"],
    ],
    async (client, text) => (await page(client, `since=${encodeURIComponent(text)}`)).json?.since,
  ),
  table(
    "selects, of three routed at noon on 5, 6 and 7 March",
    "v1",
    ["feed-newest-first", "feed-search-window", "feed-id-ignores-case"],
    [
      ["/routed", SINCE, { total: 3, days: [7, 6, 5] }],
      ["/routed/REPOSITORY", `${SINCE}pageSize=2&page=2&page=1`, { total: 3, days: [5] }],
      ["/routed", `${SINCE}page=-1`, { total: 0, days: [] }],
      ["/routed", `${SINCE}pageSize=-1`, { total: 0, days: [] }],
      ["/routed", `${SINCE}pageSize=100&page=100`, { total: 3, days: [] }],
      ["/routed", `${SINCE}pageSize=100&page=101`, { total: 0, days: [] }],
      ["/routed", "since=2026-03-06T12:00:00Z", { total: 2, days: [7, 6] }],
      ["/routed", "since=2026-03-06T12:00:01Z", { total: 1, days: [7] }],
      ["/routed", `${SINCE}upto=2026-03-06T01:00:00Z`, { total: 2, days: [6, 5] }],
      ["/routed", "since=2026-03-07&upto=2026-03-05", { total: 0, days: [] }],
      ["/routed/nobody", SINCE, { total: 0, days: [] }],
    ],
    async (client, path, query) => {
      for (let day = 0; day < 3; day++) {
        await client.route(client.zip());
        client.router().clock({ advance: "1d" });
      }
      const { json } = await page(client, query, path);
      return { total: json?.total, days: json?.notifications?.map((one) => new Date(one.analysis_date).getUTCDate()) };
    },
  ),
  table("stops counting at", "v1", [], [[10_000]], async (client) => {
    return (await page(client.seeded(10_001), `${SINCE}pageSize=1`)).json?.total;
  }),
].flat();
