import { multipart } from "../../../recorded/requests.js";
import { raw, shape } from "../client.js";
import { cell, grid, requestAs, table } from "../fact.js";

const CALLERS = "anonymous wrong publisher other-publisher repository other-repository admin".split(" ");
const LINKS = [{ url: "https://press.example/a" }];

const SET_UPS = {
  routed: (client) => client.route(client.zip()),
  linked: (client) => client.route(client.zip(undefined, { links: LINKS })),
  queued: (client) => client.deposit(client.zip()),
  bare: (client) => client.deposit(client.json()),
  promised: (client) => client.deposit(client.json({ content: { packaging_format: client.format } })),
  unmatched: (client) => client.route(client.article([["1111-1119", "9999-9994"]])),
  async proxy(client) {
    const { json } = await client.get("admin", `/notification/${await SET_UPS.linked(client)}`);
    return json?.links?.at(-1).url.split("/notification/")[1];
  },
};

const answerTo = (client, request, caller) =>
  requestAs(client, request, caller, SET_UPS, (path) =>
    path.includes("config") ? { grants: ["G/1"] } : client.json(),
  );

export const access = [
  table(
    "answers each caller",
    "v1",
    [
      ...["wrong-key-refused-everywhere", "anyone-may-validate", "keyless-deposit-crashes", "html-401", "v1-config"],
      ...[
        "sender-view-crashes-on-links",
        "content-only-for-targets",
        "admin-sees-everything",
        "missing-content-crashes",
      ],
      "proxy-links-need-key",
    ],
    grid(CALLERS, {
      "POST /validate": "401h 401h 204e 204e 204e 204e 204e",
      "POST /notification": "500h 401h 202j 202j 401h 401h 202j",
      "GET /routed": "200j 401h 200j 200j 200j 200j 200j",
      "GET /routed/repository": "200j 401h 200j 200j 200j 200j 200j",
      "GET /config": "401h 401h 400h 400h 200j 200j 200e",
      "POST /config": "401h 401h 400h 400h 200e 200e 200e",
      "GET /config/repository": "401h 401h 401h 401h 401h 401h 200j",
      "POST /config/repository": "401h 401h 401h 401h 401h 401h 200e",
      "GET /notification/unknown": "404e 401h 404e 404e 404e 404e 404e",
      "GET /notification/unknown/content": "401h 401h 500h 500h 500h 500h 500h",
      "GET /notification/unknown/proxy/unknown": "500h 401h 404e 404e 404e 404e 404e",
      "GET /notification/{queued}": "404e 401h 200j 404e 404e 404e 200j",
      "GET /notification/{queued}/content": "401h 401h 200z 401e 500h 500h 200z",
      "GET /notification/{routed}/content": "401h 401h 200z 401e 200z 401e 200z",
      "GET /notification/{linked}": "200j 401h 500h 200j 200j 200j 200j",
      "GET /notification/{proxy}": "500h 401h 302e 302e 302e 302e 302e",
      "GET /notification/{linked}/proxy/unknown": "500h - - - 404e - -",
      "GET /notification/{unmatched}": "404e 401h 200j 404e 404e 404e 200j",
      "GET /notification/{unmatched}/content": "401h 401h 500h 500h 500h 500h 500h",
      "GET /notification/{routed}/content/nothing.zip": "- - 500h - 500h - 500h",
      "GET /notification/{bare}/content": "401h 401h 404e 401e 500h 500h 404e",
      "GET /notification/{promised}/content": "- - 500h - - - -",
    }),
    async (client, request, caller) => cell(await answerTo(client, request, caller)),
  ),
  table(
    "types its empty answer to",
    "v1",
    ["empty-404-typed-json", "empty-answers-typed-html"],
    [
      ["GET /notification/unknown", "admin", "application/json"],
      ["POST /validate", "publisher", "text/html; charset=utf-8"],
      ["POST /config", "repository", "text/html; charset=utf-8"],
      ["GET /notification/{routed}/content", "other-repository", "text/html; charset=utf-8"],
    ],
    async (client, request, caller) => (await answerTo(client, request, caller)).type,
  ),
  table(
    "finds the key",
    "v1",
    ["key-in-other-places"],
    [
      ["as API_KEY", (c) => c.post("anonymous", "/validate?API_KEY=publisher-key", c.json()), "204 empty"],
      [
        "in a form",
        (c) => c.post("anonymous", "/validate", multipart([...c.parts(), { name: "API_KEY", content: "admin-key" }])),
        "204 empty",
      ],
      [
        "not in a header",
        (c) => c.send("anonymous", "POST", "/validate", c.json(), { authorization: "Bearer admin-key" }),
        "401 html",
      ],
      ["not if empty", (c) => c.get("anonymous", "/routed?api_key="), "200 json"],
      ["only after reading the JSON", (c) => c.post("anonymous", "/notification", raw("{")), "400 json"],
      ["only after the method", (c) => c.send("wrong", "DELETE", "/notification"), "405 html"],
      ["only after the path", (c) => c.get("wrong", "/routed/"), "404 html"],
      ["not at all for HEAD", (c) => c.send("anonymous", "HEAD", "/routed"), "200 empty"],
      ["not at all for OPTIONS", (c) => c.send("anonymous", "OPTIONS", "/routed"), "200 empty"],
    ],
    async (client, _, request) => shape(await request(client)),
  ),
  table("gives a receipt with an absolute location", "v1", [], [[["accepted", true, true, true]]], async (client) => {
    const { json = {}, headers } = await client.post("publisher", "/notification", client.json());
    const location = `${client.base}/notification/${json.id}`;
    return [
      json.status,
      /^[0-9a-f]{32}$/.test(json.id),
      json.location === location,
      headers.get("location") === location,
    ];
  }),
  table(
    "still has a notification, its content and its place in the feed on",
    "v1",
    ["content-never-expires", "lookup-window"],
    [
      ["2028-03-31", [200, 200, 1]],
      ["2028-04-01", [404, 500, 1]],
    ],
    async (client, set) => {
      const path = `/notification/${await client.route(client.zip())}`;
      client.router().clock({ set });
      const [one, content, feed] = await Promise.all(
        [path, `${path}/content`, "/routed"].map((to) => client.get("repository", to)),
      );
      return [one.status, content.status, feed.json?.total];
    },
  ),
].flat();
