import type { Answer, Operation } from "../http/answer.js";
import type { Client } from "../http/client.js";
import { json } from "../http/payloads.js";
import { listAt, show, textAt, withValue } from "../json.js";
import type { Flag } from "../options.js";
import { rule } from "../rule.js";

const feeds: Operation[] = ["listRouted", "listRoutedForRepository"];
const validation: Operation[] = ["validate", "validateList"];
const deposits: Operation[] = ["createNotification", "createNotificationList"];
const config: Operation[] = ["getConfig", "setConfig"];

export const responses = [
  rule({
    id: "responses.json-is-labelled",
    level: "must",
    says: "A JSON body is served as `application/json`.",
    source: "feedResponses",
    needs: ["allAnswers"],
    after: ["feed.lists-all-routed"],
    check({ api }) {
      const operations = [...feeds, ...validation, ...deposits, ...config, "getNotification" as const];
      const answers = api.answers(operations, 200, 201, 202, 400, 403).filter(({ json }) => json !== undefined);
      for (const answer of some(api, answers, "repositoryKey", "repositoryId")) answer.expectType("application/json");
    },
  }),
  rule({
    id: "responses.unauthorised-has-no-body",
    level: "must",
    says: "A 401 from validation, a deposit, content or `/config` has no body.",
    source: "depositResponses",
    needs: ["allAnswers"],
    after: ["validate.is-closed-without-a-key"],
    check({ api }) {
      for (const answer of api.answers([...validation, ...deposits, ...config, "getContent"], 401))
        answer.expectEmpty();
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
      for (const answer of some(api, api.answers(["getContent"], 404), "publisherKey")) answer.expectEmpty();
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
    check({ api }) {
      for (const answer of some(api, api.answers(["getNotification", "getContent"], 404), "repositoryKey"))
        answer.expectErrorMessage();
    },
  }),
  rule({
    id: "responses.forbidden-is-explained",
    when: "forbidden",
    level: "must",
    says: "A 403 has an `error` message.",
    source: "depositResponses",
    needs: ["allAnswers"],
    after: ["validate.is-closed-to-repositories"],
    check({ api }) {
      const answers = api.answers([...validation, ...deposits, ...config, "getContent"], 403);
      for (const answer of some(api, answers, "repositoryKey")) answer.expectErrorMessage();
    },
  }),
  rule({
    id: "responses.bad-feed-request-is-explained",
    level: "must",
    says: "A 400 from a feed has an `error` message.",
    source: "feedResponses",
    needs: ["openings", "allAnswers"],
    after: ["parameters.page-size-is-at-most-100"],
    check({ api }) {
      for (const answer of some(api, api.answers(feeds, 400))) answer.expectErrorMessage();
    },
  }),
  rule({
    id: "responses.bad-write-is-explained",
    level: "must",
    says: "A 400 from a deposit or `/config` has an `error` message.",
    source: "depositResponses",
    needs: ["publisherKey", "write", "allAnswers"],
    after: ["deposit.refuses-malformed-json"],
    check({ api }) {
      for (const answer of api.answers([...deposits, ...config], 400)) answer.expectErrorMessage();
    },
  }),
  rule({
    id: "responses.invalid-is-explained",
    level: "must",
    says: 'A 400 from validation has `status: "error"`, a summary, at least one error, and issues (v1: an `error` message).',
    source: "validationResponses",
    needs: ["publisherKey", "allAnswers"],
    after: ["validate.refuses-malformed-json", "validate.requires-metadata-part"],
    check({ api }) {
      for (const answer of api.answers(validation, 400)) {
        api.spec.expectFit(answer);
        if (!api.has("validationReport")) answer.expectErrorMessage();
        else if (listAt(answer.expectField("status", "error").json, "errors").length === 0)
          answer.fail("an error", "none");
      }
    },
  }),
  rule({
    id: "responses.invalid-summary-counts",
    when: "validationReport",
    level: "must",
    says: "The `summary` of a failed validation gives the numbers of errors and issues.",
    source: "validationResponses",
    needs: ["publisherKey", "allAnswers"],
    after: ["validate.refuses-malformed-json"],
    check({ api }) {
      for (const answer of api.answers(validation, 400)) {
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
    check({ api }) {
      for (const answer of api.answers(validation, 200))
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
      for (const answer of api.answers(validation, 200)) answer.expectField("summary", "Validated OK");
    },
  }),
];

/** A rule about every answer of a kind has no verdict if there was none. */
function some(api: Client, answers: Answer[], ...flags: Flag[]): Answer[] {
  if (answers.length === 0) throw api.wanting("No request got such an answer.", ...flags);
  return answers;
}
