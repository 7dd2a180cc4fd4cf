import { multipart } from "../../../recorded/requests.js";
import { raw, shape } from "../client.js";
import { cell, grid, requestAs, table } from "../fact.js";

const CALLERS = "anonymous wrong publisher other-publisher publisher-off repository other-repository admin".split(" ");

const SET_UPS = {
  own: (_, caller) => caller,
  routed: (client) => client.route(client.zip()),
  queued: (client) => client.deposit(client.zip()),
  bare: (client) => client.route(client.json()),
  unmatched: (client) => client.route({ metadata: { article: { title: "For nobody" } } }),
};

async function statusFor(client, request, caller) {
  const list = [{ id: 1, notification: client.json() }];
  const bodies = (path) =>
    path.includes("config") ? { grants: ["G/1"] } : path.endsWith("list") ? list : client.json();
  return cell(await requestAs(client, request, caller, SET_UPS, bodies));
}

export const access = [
  table(
    "answers each caller",
    "v3 v4",
    [
      ...["key-required-everywhere", "html-401", "routed-is-own-feed", "foreign-feed-forbidden", "json-404"],
      ...["queued-visible-to-all", "unmatched-deleted", "foreign-content-403", "v3-content-only-for-targets"],
      ...["no-content-before-routing", "admin-downloads-anything", "config-by-id"],
    ],
    grid(CALLERS, {
      "GET /routed?since=2020-01-01": "401h 401h 200j 200j 200j 200j 200j 400j",
      "GET /routed/{own}?since=2020-01-01": "401h 401h 200j - 200j 200j 200j -",
      "GET /routed/repository?since=2020-01-01": "401h 401h 403j 403j 403j 200j 403j 200j",
      "GET /routed/nobody?since=2020-01-01": "401h - 403j - - 403j - 404j",
      "GET /routed/publisher?since=2020-01-01": "- - - 403j - 403j - 200j",
      "GET /notification/999999": "401h 401h 404j - 404j 404j - 404j",
      "GET /notification/999999/content": "401h - 404j - 404j 404j - 404j",
      "GET /notification/{bare}": "401h 401h 200j 200j 200j 200j 200j 200j",
      "GET /notification/{unmatched}": "- - 404j - 404j 404j - 404j",
      "GET /notification/{bare}/content": "401h - 404j 403j 403j 404j 403j 404j",
      "GET /notification/{queued}": "401h - 200j 200j 200j 200j - 200j",
      "GET /notification/{queued}/content": "401h - 403j 403j 403j - - 404j",
      "GET /notification/{queued}/content/ArticleFilesJATS.zip": "- - 403j - - - - 200z",
      "GET /notification/{routed}/content": "401h - 200z 403j 403j 200z 403j 200z",
      "GET /notification/{routed}/content/nothing.zip": "- - 404j 403j - 404j 403j 404j",
      "POST /notification": "401h 401h 201j 201j 403j 403j 403j 201j",
      "POST /notification/list": "401h 401h 201j 201j 403j 403j 403j 201j",
      "GET /config": "401h 401h 403j - 403j 200j 200j 400j",
      "POST /config": "401h 401h 403j - 403j 204e 204e 400j",
      "PATCH /config": "401h 401h 403j - 403j 204e 204e 400j",
      "GET /config/repository": "401h - 403j - 403j 200j 403j 200j",
      "POST /config/repository": "401h - 403j - 403j 204e 403j 204e",
      "PATCH /config/repository": "401h - 403j - 403j 204e 403j 204e",
      "GET /config/publisher": "- - 403j - - 403j - 404j",
      "GET /config/nobody": "- - 403j - - 403j - 404j",
    }),
    statusFor,
  ),
  table(
    "lets nobody validate",
    "v3",
    ["v3-validate-forbidden"],
    grid(CALLERS, {
      "POST /validate": "401h 401h 403j 403j 403j 403j 403j 403j",
      "POST /validate/list": "401h 401h 403j 403j 403j 403j 403j 403j",
    }),
    statusFor,
  ),
  table(
    "lets all but repositories validate",
    "v4",
    ["switched-off-may-validate"],
    grid(CALLERS, {
      "POST /validate": "401h 401h 200j 200j 200j 403j 403j 200j",
      "POST /validate/list": "401h 401h 200j 200j 200j 403j 403j 200j",
    }),
    statusFor,
  ),
  table(
    "lets an auto-test publisher only validate",
    "v4",
    ["auto-test-cannot-send"],
    [
      ["POST /validate", "200j"],
      ["POST /notification", "403j"],
      ["POST /notification/list", "403j"],
    ],
    (client, request) =>
      statusFor(client.configured({ publisher: { pubrouter: { auto_test: true } } }), request, "publisher"),
  ),
  table(
    "still serves a switched-off repository",
    "v3 v4",
    [],
    [
      ["GET /routed/repository?since=2020-01-01", "200j"],
      ["GET /config", "200j"],
      ["POST /config", "204e"],
    ],
    (client, request) => statusFor(client.configured({ repository: { enabled: false } }), request, "repository"),
  ),
  table(
    "finds the key",
    "v4",
    ["key-in-other-places"],
    [
      ["as API_KEY", (c) => c.post("anonymous", "/notification?API_KEY=publisher-key", c.json()), "201 json"],
      [
        "in a form",
        (c) =>
          c.post(
            "anonymous",
            "/notification",
            multipart([...c.parts(), { name: "api_key", content: "publisher-key" }]),
          ),
        "201 json",
      ],
      ["not if empty", (c) => c.post("anonymous", "/notification?api_key=", c.json()), "401 html"],
      [
        "not in a header",
        (c) => c.send("anonymous", "POST", "/notification", c.json(), { authorization: "Bearer publisher-key" }),
        "401 html",
      ],
      [
        "not in a broken form",
        (c) => c.post("anonymous", "/notification", raw("x", "multipart/form-data")),
        "401 html",
      ],
    ],
    async (client, _, request) => shape(await request(client)),
  ),
  table(
    "checks path, method, key, role and then the input",
    "v3 v4",
    [],
    [
      ["anonymous", "GET", "/nothing", "404 html"],
      ["repository", "GET", "/routed/repository/?since=2020-01-01", "404 html"],
      ["anonymous", "DELETE", "/notification", "405 html"],
      ["anonymous", "OPTIONS", "/notification", "200 empty"],
      ["repository", "HEAD", "/routed?since=2020-01-01", "200 empty"],
      ["anonymous", "GET", "/routed/repository?since=soon", "401 html"],
      ["publisher", "GET", "/routed/repository?since=soon", "403 json"],
      ["repository", "POST", "/notification", "403 json"],
    ],
    async (client, as, method, path) => shape(await client.send(as, method, path)),
  ),
  table(
    "reads an odd id",
    "v3 v4",
    ["id-read-as-digits"],
    [
      ["abc", "404 json"],
      ["0", "404 json"],
      ["list", "404 json"],
      ["#abc", "200 json"],
    ],
    async (client, id) =>
      shape(await client.get("admin", `/notification/${id.replace("#", await client.route(client.json()))}`)),
  ),
  table(
    "gives a number for an id, and no Location header",
    "v3 v4",
    ["created-id-is-a-number"],
    [[["number", true, null]]],
    async (client) => {
      const { json, headers } = await client.post("publisher", "/notification", client.json());
      return [typeof json?.id, json?.location === `${client.base}/notification/${json?.id}`, headers.get("location")];
    },
  ),
  table(
    "keeps a notification for three months and its files for 92 days",
    "v3 v4",
    ["v3-notifications-expire", "content-kept-92-days"],
    [
      ["91d", [200, 200, 1]],
      ["93d", [404, 404, 0]],
    ],
    async (client, advance) => {
      const path = `/notification/${await client.route(client.zip())}`;
      client.router().clock({ advance });
      const [one, content, feed] = await Promise.all(
        [path, `${path}/content`, "/routed/repository?since=2020-01-01"].map((to) => client.get("repository", to)),
      );
      return [one.status, content.status, feed.json?.total];
    },
  ),
  table(
    "tells by an empty list, which leaves nothing behind, of a publisher with",
    "v3 v4",
    [],
    [
      [{}, [201, 0]],
      [{ pubrouter: { auto_test: true } }, [403, 0]],
      [{ enabled: false }, [403, 0]],
    ],
    async (plain, publisher) => {
      const client = plain.configured({ publisher });
      const { status } = await client.post("publisher", "/notification/list", []);
      return [status, client.router().notifications().items.length];
    },
  ),
].flat();
