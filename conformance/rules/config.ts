import { Skip } from "../errors.js";
import { everyOne } from "../every-one.js";
import { absenceOfConfig, csvHeadings, type Parameters, parametersIn, readConfig, rewrite } from "../facts/config.js";
import { json, multipart, type Payload } from "../http/payloads.js";
import { at, show } from "../json.js";
import { rule } from "../rule.js";

const shared = { when: "config", source: "config" } as const;

export const config = [
  rule({
    ...shared,
    id: "config.exists",
    level: "should",
    says: "The router has `/config`. The main documents do not mention it, so without it the other rules here are skipped.",
    async check({ api }) {
      const absence = await absenceOfConfig(api);
      absence?.fail("an endpoint at `/config`", absence.outcome);
    },
  }),
  rule({
    ...shared,
    id: "config.is-served",
    level: "must",
    says: "`GET /config` gives a repository its matching parameters.",
    needs: ["repositoryKey", "configEndpoint"],
    async check({ api }) {
      await readConfig(api);
    },
  }),
  rule({
    ...shared,
    id: "config.fits-spec",
    level: "must",
    says: "The parameters are lists of strings, as in the OpenAPI description.",
    needs: ["config"],
    check: ({ api, config }) => api.spec.expectFit(config),
  }),
  rule({
    ...shared,
    id: "config.has-id-and-dates",
    level: "must",
    says: "They come with `id`, `repository`, `created_date` and `last_updated`.",
    needs: ["config"],
    check: ({ config }) =>
      everyOne(["id", "repository", "created_date", "last_updated"], (name) => {
        if (at(config.json, name) === undefined) config.fail(`\`${name}\``, "only the other fields");
      }),
  }),
  rule({
    ...shared,
    id: "config.is-the-callers-own",
    level: "must",
    says: "`repository` is the account that the key belongs to.",
    needs: ["repositoryId", "config"],
    after: ["config.has-id-and-dates"],
    advice: "Check that --repository-id and the repository's key are of the same account.",
    check({ api: { settings }, config }) {
      const owner = at(config.json, "repository");
      if (show(owner) !== settings.repositoryId) config.expectField("repository", settings.repositoryId);
    },
  }),
  rule({
    ...shared,
    id: "config.is-closed-without-a-key",
    level: "must",
    says: "`GET /config` answers 401 to a missing or unknown key.",
    needs: ["configEndpoint"],
    check: ({ api }) =>
      everyOne(api.callers("anonymous", "wrongKey"), async (as) =>
        (await api.get("getConfig", api.url("/config"), as)).expectRefusal(401),
      ),
  }),
  rule({
    ...shared,
    id: "config.is-closed-to-publishers",
    level: "must",
    says: "`GET /config` answers 403 to a publisher.",
    needs: ["publisherKey", "configEndpoint"],
    async check({ api }) {
      (await api.get("getConfig", api.url("/config"), "publisher")).expectRefusal(403);
    },
  }),
  rule({
    ...shared,
    id: "config.takes-json",
    // A write through v3 replaces everything, which may include the `org_ids` that v3 does not show.
    when: "partialConfig",
    level: "must",
    says: "Posting the present parameters back as JSON gets 204 and leaves them as they were.",
    needs: ["write", "config"],
    after: ["config.fits-spec"],
    async check({ api, config }) {
      (await rewrite(api, config, json(filled(parametersIn(config))))).expectStatus(204);
    },
  }),
  rule({
    ...shared,
    id: "config.takes-csv",
    when: "partialConfig",
    level: "must",
    says: "Posting them back as a CSV file in the form part `file` does the same.",
    needs: ["write", "config"],
    after: ["config.takes-json"],
    async check({ api, config }) {
      (await rewrite(api, config, asCsv(filled(parametersIn(config))))).expectStatus(204);
    },
  }),
  rule({
    ...shared,
    id: "config.refuses-bad-content",
    level: "must",
    says: "Malformed JSON gets 400 and changes nothing.",
    needs: ["write", "config"],
    after: ["config.takes-json"],
    async check({ api, config }) {
      const { type, content } = json(parametersIn(config));
      (await rewrite(api, config, { type, content: content.slice(0, -1) })).expectStatus(400);
    },
  }),
  rule({
    ...shared,
    id: "config.cannot-be-set-without-a-key",
    level: "must",
    says: "`POST /config` answers 401 to a missing or unknown key.",
    needs: ["write", "config"],
    check: ({ api, config }) =>
      everyOne(api.callers("anonymous", "wrongKey"), async (as) =>
        (await api.post("/config", as, json(parametersIn(config)))).expectRefusal(401),
      ),
  }),
  rule({
    ...shared,
    id: "config.cannot-be-set-by-publishers",
    level: "must",
    says: "`POST /config` answers 403 to a publisher.",
    needs: ["publisherKey", "write", "config"],
    async check({ api, config }) {
      (await api.post("/config", "publisher", json(parametersIn(config)))).expectRefusal(403);
    },
  }),
];

function filled(parameters: Parameters): Parameters {
  if (Object.values(parameters).some(({ length }) => length > 0)) return parameters;
  throw new Skip("The repository has no matching parameters to post back.");
}

function asCsv(parameters: Parameters): Payload {
  const columns = Object.entries(csvHeadings).flatMap(([name, heading]) =>
    parameters[name] ? [[heading, ...parameters[name]]] : [],
  );
  const cell = (value: unknown = ""): string =>
    /[",;\t\r\n]/.test(`${value}`) ? `"${`${value}`.replaceAll('"', '""')}"` : `${value}`;
  const height = Math.max(...columns.map(({ length }) => length));
  const rows = Array.from(
    { length: height },
    (_, row) => `${columns.map((column) => cell(column[row])).join(",")}\r\n`,
  );
  return multipart("multipart/form-data", [
    { name: "file", filename: "parameters.csv", type: "text/csv", content: rows.join("") },
  ]);
}
