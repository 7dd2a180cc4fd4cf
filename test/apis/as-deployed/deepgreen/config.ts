import { multipart } from "../../../recorded/requests.js";
import { NOW, raw, shape } from "../client.js";
import { table } from "../fact.js";

const SAVED = { domains: ["fen.example"], excluded_license: ["gold"] };
const EVERYTHING = {
  domains: ["Fen.example"],
  excluded_domains: ["clinic.fen.example"],
  name_variants: ["Fen College", "Fen"],
  excluded_name_variants: ["Fen Clinic"],
  author_ids: [
    { id: "0000-0002-5555-6666", type: "orcid" },
    { id: "0abc", type: "ror" },
  ],
  grants: ["G/1"],
  excluded_license: ["alliance"],
};
const CSV = "Domains\nother.example\n";
const record = (lists) =>
  JSON.stringify({ id: "repository", created_date: NOW, last_updated: NOW, repo: "repository", ...lists });

export const config = [
  table(
    "replaces its lists, and returns them in order, given",
    "v1",
    ["v1-config-refuses-csv"],
    [
      ["every list", EVERYTHING, ["200 empty", record(EVERYTHING)]],
      [
        "one list",
        raw('{"grants":["G/1"]}', "application/json; charset=utf-8"),
        ["200 empty", record({ grants: ["G/1"], excluded_license: ["gold"] })],
      ],
      ["{}", {}, ["400 html", record(SAVED)]],
      ["broken JSON", raw("{"), ["400 html", record(SAVED)]],
      ["a list", ["fen.example"], ["500 html", record(SAVED)]],
      ["a CSV file", multipart([{ name: "file", filename: "a.csv", content: CSV }]), ["415 html", record(SAVED)]],
      ["a raw CSV", raw(CSV, "text/csv"), ["415 html", record(SAVED)]],
    ],
    async (plain, _, body) => {
      const client = plain.configured({
        repository: { match: { domains: SAVED.domains, excluded_licences: ["gold"] } },
      });
      const answer = await client.post("repository", "/config", body);
      return [shape(answer), (await client.get("repository", "/config")).bytes.toString()];
    },
  ),
  table(
    "has only the id for",
    "v1",
    [],
    [
      ["fresh", "/config", { repo: "fresh" }],
      ["admin", "/config/nobody", { repo: "nobody" }],
    ],
    async (client, caller, path) => (await client.configured({ fresh: { role: "repository" } }).get(caller, path)).json,
  ),
  table(
    "routes by what an admin has saved for a repository",
    "v1",
    [],
    [[["repository", "other-repository"]]],
    async (client) => {
      await client.post("admin", "/config/other-repository", { author_ids: [{ type: "ror", id: "0abcde123" }] });
      return (await client.routed(client.zip()))?.repositories;
    },
  ),
].flat();
