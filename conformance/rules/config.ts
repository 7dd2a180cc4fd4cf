import { expectKeyWanted } from "../doors.js";
import { Skip } from "../errors.js";
import { everyOne } from "../every-one.js";
import { absenceOfConfig, csvHeadings, type Parameters, parametersIn, readConfig, rewrite } from "../facts/config.js";
import { json, multipart, type Payload } from "../http/payloads.js";
import { at, show } from "../json.js";
import { ruleWith } from "../rule.js";

const rule = ruleWith({ when: "config", source: "config" });

export const config = [
  rule({
    id: "config.exists",
    level: "should",
    says: "The router has `/config`. The main documents do not mention it, so without it the other rules here are skipped.",
    async check({ api }) {
      const absence = await absenceOfConfig(api);
      absence?.fail("an endpoint at `/config`", absence.outcome);
    },
  }),
  rule({
    id: "config.is-served",
    level: "must",
    says: "`GET /config` gives a repository its matching parameters.",
    needs: ["repositoryKey", "configEndpoint"],
    async check({ api }) {
      await readConfig(api);
    },
  }),
  rule({
    id: "config.fits-spec",
    level: "must",
    says: "The parameters are lists of strings, as in the OpenAPI description.",
    needs: ["config"],
    check: ({ api, config }) => api.spec.expectFit(config),
  }),
  rule({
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
    id: "config.is-closed-without-a-key",
    level: "must",
    says: "`GET /config` answers 401 to a missing or unknown key.",
    needs: ["configEndpoint"],
    check: ({ api }) => expectKeyWanted((as) => api.config(as)),
  }),
  rule({
    id: "config.is-closed-to-publishers",
    level: "must",
    says: "`GET /config` answers 403 to a publisher.",
    needs: ["publisherKey", "configEndpoint"],
    async check({ api }) {
      (await api.config("publisher")).expectRefusal(403);
    },
  }),
  rule({
    id: "config.takes-json",
    // A write through v3 replaces everything, which may include the `org_ids` that v3 does not show.
    when: "partialConfig",
    level: "must",
    says: "Posting the present parameters back as JSON gets 204 and leaves them as they were.",
    needs: ["write", "config"],
    after: ["config.fits-spec"],
    async check({ api, config }) {
      (await rewrite(api, config, json(filled(parametersIn(config))))).expectStatus(204);
      // A router may pass over a write that changes nothing, so this is no fault.
      const isTouched =
        at((await readConfig(api, { fresh: true })).json, "last_updated") !== at(config.json, "last_updated");
      return isTouched ? undefined : "`last_updated` did not move, so nothing shows that a write takes effect.";
    },
  }),
  rule({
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
    id: "config.cannot-be-set-without-a-key",
    level: "must",
    says: "`POST /config` answers 401 to a missing or unknown key.",
    needs: ["write", "config"],
    check: ({ api, config }) => expectKeyWanted((as) => api.post("/config", as, json(parametersIn(config)))),
  }),
  rule({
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
