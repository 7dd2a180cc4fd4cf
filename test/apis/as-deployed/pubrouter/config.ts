import { multipart } from "../../../recorded/requests.js";
import { raw, shape } from "../client.js";
import { table } from "../fact.js";

const SAVED = { name_variants: ["Fen College"], grants: ["G/1"] };
const csv = (content, filename = "lists.csv", name = "file") =>
  multipart([{ name, filename, type: "text/csv", content }]);

/** The status of a change to `SAVED`, and the lists afterwards. */
async function change(plain, method, body) {
  const client = plain.configured({ repository: { match: SAVED } });
  const { status } = await client.send("repository", method, "/config", body);
  return [status, (await client.get("repository", "/config")).json];
}

export const config = [
  table(
    "changes its lists by",
    "v3 v4",
    ["config-only-lists", "config-updated-by-key", "config-csv-name-checked"],
    [
      ["POST", "one key", { grants: ["G/2"] }, [204, { ...SAVED, grants: ["G/2"] }]],
      ["POST", "an empty list", { grants: [] }, [204, { ...SAVED, grants: [] }]],
      ["PATCH", "one key", { grants: ["G/0", "G/1"] }, [204, { ...SAVED, grants: ["G/0", "G/1"] }]],
      ["POST", "stray keys", { grants: ["G/1"], colour: [1], domains: "x" }, [204, SAVED]],
      ["POST", "a charset", raw('{"grants":["G/1"]}', "application/json; charset=utf-8"), [204, SAVED]],
      [
        "POST",
        "some columns",
        csv("OUR POSTCODES,Grant Numbers\n,\nE1,\n"),
        [204, { ...SAVED, postcodes: ["E1"], grants: [] }],
      ],
      ["PATCH", "a column", csv("Grant Numbers\nG/2\n"), [204, { ...SAVED, grants: ["G/1", "G/2"] }]],
      ...Object.entries({
        "{}": {},
        "[]": [],
        null: null,
        "no usable key": { colour: ["red"], grants: "G/2" },
        "no body": undefined,
        "a raw CSV": raw("Grant Numbers\nG/2\n", "text/csv"),
        "broken JSON": raw("{"),
        "a number": { grants: ["G/2", 3] },
        "an unknown scheme": { grants: ["G/2"], org_ids: ["VIAF:1"] },
        ".CSV": csv("Grant Numbers\nG/2\n", "lists.CSV"),
        "no file name": multipart([{ name: "file", content: "Grant Numbers\nG/2\n" }]),
        "an empty file": csv(""),
        "another part": csv("Grant Numbers\nG/2\n", "lists.csv", "upload"),
        "an unknown heading": csv("Grant Numbers,Colours\nG/2,red\n"),
      }).map(([label, body]) => ["POST", label, body, [400, SAVED]]),
    ],
    (client, method, _, body) => change(client, method, body),
  ),
  table(
    "tidies",
    "v4",
    [],
    [
      ["name_variants", [" Fen  College ", "Old Fen College", "Eel", "Eelbrook Hall"], ["Eel", "Fen College"]],
      [
        "domains",
        ["https://Fenland.example/a", "bio.fenland.example", "z.example", "Z.example"],
        ["z.example", "fenland.example"],
      ],
      ["postcodes", ["nw9  9zz ", "E1", "E1"], ["E1", "nw9 9zz"]],
      ["grants", ["b  1", " A", "A"], ["A", "b 1"]],
      ["orcids", [" 2", "1", "1"], ["1", "2"]],
      [
        "emails",
        ["B@post.example", "a@post.example", "c@bio.fen.example", "d@oldfen.example"],
        ["a@post.example", "b@post.example"],
      ],
      [
        "org_ids",
        ["https://ror.org/0ABC", "isni: 0000 0001", "Ringgold ID: 7", "GRID:Grid.1", "crossref: 5", "ROR:0abc"],
        ["CROSSREF:5", "GRID:grid.1", "ISNI:00000001", "RINGGOLD:7", "ROR:0abc"],
      ],
    ],
    async (client, key, list) => (await change(client, "POST", { domains: ["fen.example"], [key]: list }))[1]?.[key],
  ),
  table(
    "has no lists for a repository that never saved any",
    "v3 v4",
    [],
    [[["500 html", "config-only-lists"]]],
    async (client) => {
      const answer = await client.configured({ fresh: { role: "repository" } }).get("fresh", "/config");
      return [shape(answer), answer.quirk];
    },
  ),
  table(
    "types its empty answer",
    "v4",
    ["empty-answers-typed-html"],
    [["text/html; charset=utf-8"]],
    async (client) => {
      return (await client.post("repository", "/config", SAVED)).type;
    },
  ),
  table("routes by what an admin has saved for a repository", "v3 v4", [], [[1]], async (client) => {
    await client.post("admin", "/config/other-repository", { grants: ["IWC/77"] });
    await client.route(client.json());
    return (await client.get("other-repository", "/routed?since=2020-01-01")).json?.total;
  }),
  table(
    "reads the CSV file",
    "v3 v4",
    ["config-csv-read-plainly"],
    [
      ["Domains,,Grants\na.example,ignored,G1\n", [204, { ...SAVED, domains: ["a.example"], grants: ["G1"] }]],
      ["Domains\na.example,extra\n", [204, { ...SAVED, domains: ["a.example"] }]],
      ["Domains;Grants\na.example;G1\n", [204, { ...SAVED, domains: ["a.example;g1"] }]],
      ["Name Variants,Excluded Name Variants\nFen,Moor\n", [400, SAVED]],
      ["\nDomains\na.example\n", [400, SAVED]],
    ],
    (client, text) => change(client, "POST", csv(text)),
  ),
].flat();
