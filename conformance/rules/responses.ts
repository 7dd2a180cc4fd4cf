import { Skip } from "../errors.js";
import { everyOne } from "../every-one.js";
import { optional } from "../facts/fact.js";
import type { Answer, Operation } from "../http/answer.js";
import { distinctiveKeys, keyOf, nameOf } from "../http/callers.js";
import type { Client } from "../http/client.js";
import { json } from "../http/payloads.js";
import { listAt, show, textAt, withValue } from "../json.js";
import type { Flag } from "../options.js";
import { rule } from "../rule.js";

const feeds: Operation[] = ["listRouted", "listRoutedForRepository"];
const validation: Operation[] = ["validate", "validateList"];
const deposits: Operation[] = ["createNotification", "createNotificationList"];
const config: Operation[] = ["getConfig", "setConfig"];
const guarded: Operation[] = [...validation, ...deposits, ...config, "getContent"];

export const responses = [
  rule({
    id: "responses.json-is-labelled",
    level: "must",
    says: "A JSON body is served as `application/json`, with no charset but UTF-8.",
    source: "feedResponses",
    needs: ["allAnswers"],
    after: ["feed.lists-all-routed"],
    check({ api }) {
      const operations = [...feeds, ...validation, ...deposits, ...config, "getNotification" as const];
      const answers = api.answers(operations, 200, 201, 202, 400, 403).filter(({ json }) => json !== undefined);
      return everyOne(some(api, answers, "repositoryKey", "repositoryId"), (answer) => {
        const [, charset = "utf-8"] =
          /charset="?([\w-]+)/i.exec(answer.expectType("application/json").header("content-type") ?? "") ?? [];
        if (!/^utf-?8$/i.test(charset)) answer.fail("JSON that is labelled as UTF-8, or with no charset", charset);
      });
    },
  }),
  rule({
    id: "responses.unauthorised-has-no-body",
    level: "must",
    says: "A 401 from validation, a deposit, content or `/config` has no body.",
    source: "depositResponses",
    needs: ["allAnswers"],
    async check({ api }) {
      // Under --only, no other rule may have been refused.
      await api.content(api.contentUrl(api.dialect.unknownId), "anonymous");
      await optional(api.post("/validate", "anonymous", json({})));
      await everyOne(some(api, api.answers(guarded, 401)), (answer) => answer.expectEmpty());
    },
  }),
  rule({
    id: "responses.missing-content-has-no-body",
    unless: "explainedNotFound",
    level: "must",
    says: "A 404 for content has no body.",
    source: "content",
    needs: ["allAnswers"],
    after: ["content.of-unknown-notification-is-404"],
    check({ api }) {
      return everyOne(some(api, api.answers(["getContent"], 404), "publisherKey"), (answer) => answer.expectEmpty());
    },
  }),
  rule({
    id: "responses.not-found-is-explained",
    when: "explainedNotFound",
    level: "must",
    says: "A 404 for a notification or its content has an `error` message.",
    source: "notFound",
    needs: ["allAnswers"],
    after: ["notification.unknown-is-404"],
    check: ({ api }) => expectExplained(api, ["getNotification", "getContent"], 404, "repositoryKey"),
  }),
  rule({
    id: "responses.forbidden-is-explained",
    when: "forbidden",
    level: "must",
    says: "A 403 has an `error` message.",
    source: "depositResponses",
    needs: ["allAnswers"],
    async check({ api }) {
      await optional(api.post("/validate", "repository", json({})));
      await expectExplained(api, guarded, 403, "repositoryKey");
    },
  }),
  rule({
    id: "responses.bad-feed-request-is-explained",
    level: "must",
    says: "A 400 from a feed has an `error` message.",
    source: "feedResponses",
    needs: ["openings", "allAnswers"],
    after: ["parameters.page-size-is-at-most-100"],
    check: ({ api }) => expectExplained(api, feeds, 400),
  }),
  rule({
    id: "responses.bad-write-is-explained",
    level: "must",
    says: "A 400 from a deposit or `/config` has an `error` message.",
    source: "depositResponses",
    needs: ["publisherKey", "write", "allAnswers"],
    after: ["deposit.refuses-malformed-json"],
    check: ({ api }) => expectExplained(api, [...deposits, ...config], 400),
  }),
  rule({
    id: "responses.invalid-is-explained",
    level: "must",
    says: 'A 400 from validation has `status: "error"`, a summary, at least one error, and issues (v1: an `error` message).',
    source: "validationResponses",
    needs: ["publisherKey", "allAnswers"],
    after: ["validate.refuses-malformed-json", "validate.requires-metadata-part"],
    check: async ({ api }) =>
      everyOne(await verdicts(api, 400), (answer) => {
        if (!api.has("validationReport")) answer.expectErrorMessage();
        api.spec.expectFit(answer);
        if (api.has("validationReport") && listAt(answer.expectField("status", "error").json, "errors").length === 0)
          answer.fail("an error", "none");
      }),
  }),
  rule({
    id: "responses.invalid-summary-counts",
    when: "validationReport",
    level: "must",
    says: "The `summary` of a failed validation gives the numbers of errors and issues.",
    source: "validationResponses",
    needs: ["publisherKey", "allAnswers"],
    after: ["validate.refuses-malformed-json"],
    async check({ api }) {
      for (const answer of await verdicts(api, 400)) {
        const summary = textAt(answer.json, "summary");
        const [errors, issues] = [listAt(answer.json, "errors").length, listAt(answer.json, "issues").length];
        const stated = (noun: string): number => Number(new RegExp(`(\\d+) ${noun}`).exec(summary ?? "")?.[1] ?? 0);
        if (summary === undefined || (stated("error") === errors && stated("issue") === issues)) continue;
        answer.fail(`"Validation failed with ${errors} errors and ${issues} issues"`, show(summary));
      }
    },
  }),
  rule({
    id: "responses.valid-has-no-errors",
    when: "validationReport",
    level: "must",
    says: 'A 200 from validation has `status: "ok"`, a summary, an empty list of errors, and issues.',
    source: "validationResponses",
    needs: ["publisherKey", "allAnswers"],
    after: ["validate.accepts-metadata"],
    async check({ api }) {
      for (const answer of await verdicts(api, 200))
        api.spec.expectFit(answer.expectField("status", "ok").expectField("errors", []));
    },
  }),
  rule({
    id: "responses.valid-summary-is-fixed",
    when: "validationReport",
    level: "should",
    says: 'The `summary` of a passed validation is "Validated OK", even if there are issues.',
    source: "validationResponses",
    needs: ["publisherKey", "article", "allAnswers"],
    after: ["validate.accepts-metadata"],
    async check({ api, article }) {
      await api.post(
        "/validate",
        "publisher",
        json(withValue(article.metadata, "metadata.article.abstract", undefined)),
      );
      for (const answer of await verdicts(api, 200)) answer.expectField("summary", "Validated OK");
    },
  }),
  rule({
    id: "responses.show-no-key",
    level: "must",
    says: "No answer holds the key of an account other than the caller's.",
    source: "contentAccess",
    needs: ["allItems", "allAnswers"],
    check({ api }) {
      const keys = distinctiveKeys(api.settings);
      if (keys.length === 0) throw api.wanting("There is no key to look for.", "publisherKey", "repositoryKey");
      return everyOne(api.log, (answer) => {
        const own = keyOf(answer.call.as, api.settings) ?? "";
        let text = `${[...answer.reply.headers.values()]} ${answer.isBinary ? "" : answer.text}`;
        // One key may contain another.
        for (const { account, key } of keys.toSorted((a, b) => b.key.length - a.key.length)) {
          if (!own.includes(key) && text.includes(key))
            answer.fail("nobody else's key", `the key of ${nameOf(account)}`);
          text = text.replaceAll(key, "");
        }
      });
    },
  }),
];

function expectExplained(api: Client, operations: Operation[], status: number, ...flags: Flag[]): Promise<void> {
  return everyOne(some(api, api.answers(operations, status), ...flags), (answer) => answer.expectErrorMessage());
}

/** A rule about every answer of a kind has no verdict if there was none. */
function some(api: Client, answers: Answer[], ...flags: Flag[]): Answer[] {
  if (answers.length === 0) throw api.wanting("No request got such an answer.", ...flags);
  return answers;
}

async function verdicts(api: Client, status: number): Promise<Answer[]> {
  await api.requireValidation();
  if (api.settings.readOnly) throw new Skip("It takes a POST, which --read-only forbids.", ["without --read-only"]);
  return some(
    api,
    api.answers(validation, status).filter(({ call }) => call.as === "publisher"),
  );
}
