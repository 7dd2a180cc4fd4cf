import type { Finding } from "../../../model/errors.js";
import type { Submission } from "../../../model/notification.js";
import { prune } from "../../../model/prune.js";
import { suspectedNames } from "../../../validation/institution-names.js";
import { type Remark, remark, type Verdict } from "../../../validation/remark.js";
import { VERSIONS } from "../../../validation/value-rules.js";
import { senderOf } from "../../deposit.js";
import { around, type Quirk, quirk } from "../../quirk.js";
import { isObject, StructureError } from "../../structure.js";
import { versions } from "../../versions.js";
import { countsOf, remarksOn, verdictReply } from "../assess.js";

const LENIENT_BEFORE_PUBLICATION =
  /^metadata\.(journal\.volume|article\.page_range|publication_date(\.(date|year|month|day))?|license_ref(\[\d+\]\.url)?)$/;

const LICENCE_URL = /^metadata\.license_ref\[\d+\]\.url$/;

const isRealError = (finding: Finding | Remark): boolean => "level" in finding && finding.level === "error";

function byRealLevel(findings: Finding[], isLenient: (field: string) => boolean): Verdict {
  const isError = (finding: Finding): boolean => isRealError(finding) && !isLenient(finding.field ?? "");
  return { errors: findings.filter(isError), issues: findings.filter((finding) => !isError(finding)) };
}

/** A version is put in upper case only once the structure has passed, so until then a good one can look bad. */
function remarksOnCase({ metadata }: Submission): Remark[] {
  const version = metadata.article?.version ?? "";
  if (VERSIONS.includes(version) || !VERSIONS.includes(version.toUpperCase())) return [];
  const fault = `is "${version}", not one of ${VERSIONS.join(", ")}. It will do once the structure is mended.`;
  return [remark("error", "bad-article-version", "metadata.article.version", fault)];
}

/** The field rules' view of JSON that the schema refused. They may trip over it, as the real ones do. */
function remarksOnRaw(json: unknown): Remark[] {
  const submission = { metadata: {}, ...prune(json as Partial<Submission>) };
  try {
    return [...remarksOn(submission, versions.v4), ...remarksOnCase(submission)];
  } catch (error) {
    if (error instanceof TypeError) return [];
    throw error;
  }
}

export const validationQuirks: Quirk[] = [
  quirk({
    id: "validation-demands-more",
    documented: "The starred fields are required, and values are free text.",
    deployed:
      "Validation also wants a volume, language, pages, dates, a licence, a PDF, a `corresp` author, an ORCID and structured affiliations, and takes only fixed words for `event`, `version` and `publication_status`.",
    sending: (base) => ({
      assess(deposit, call) {
        const { errors, issues } = base.assess(deposit, call);
        const { pubrouter, defaults } = deposit.arrival.publisher;
        const isExcused = ({ field = "" }: Finding): boolean => Boolean(defaults?.licence) && LICENCE_URL.test(field);
        const isLenient = (field: string): boolean =>
          Boolean(pubrouter?.before_publication) && LENIENT_BEFORE_PUBLICATION.test(field);
        const suspected = call.version.extendedModel ? suspectedNames(deposit.received.submission.metadata) : [];
        const findings = [...errors, ...issues.filter(({ kind }) => kind !== "crowded-org"), ...suspected].filter(
          (finding) => !(isRealError(finding) && isExcused(finding)),
        );
        return byRealLevel(findings, isLenient);
      },
    }),
  }),
  quirk({
    id: "field-rules-after-bad-structure",
    documented: "Nothing is said of what follows a malformed notification.",
    deployed:
      "The field rules still run on it as it was sent, so `VoR` is an error too. The first fault of structure comes last.",
    wraps: ["first-fault-only"],
    serving: (base) => ({
      reject(error, call) {
        if (!(error instanceof StructureError && isObject(error.json) && call.operation.id === "validate")) {
          return base.reject(error, call);
        }
        const { errors, issues } = byRealLevel(remarksOnRaw(error.json), () => false);
        return verdictReply({ errors: [...errors, ...error.findings.slice(0, 1)], issues }, call);
      },
    }),
  }),
  quirk({
    id: "non-object-validates",
    documented: "A notification is a JSON object.",
    deployed: "`/validate` passes any other JSON, such as `[]` or `null`, with no errors.",
    serving: (base, { sign }) =>
      around(base, ["validate"], async (call, next) => {
        senderOf(call);
        const body = await call.body();
        const isOtherJson = body.contentType.startsWith("application/json") && !isObject(body.json());
        return isOtherJson ? sign(verdictReply({ errors: [], issues: [] }, call)) : next(call);
      }),
  }),
  quirk({
    id: "summary-counts-issues",
    documented: "A passing validation has the summary `Validated OK`.",
    deployed: "If there are issues, the summary counts them.",
    serving: (base) =>
      around(base, ["validate", "validateList"], async (call, next) => {
        const reply = await next(call);
        if (reply.status !== 200 || !reply.verdict?.issues.length) return reply;
        return { ...reply, json: { ...reply.json, summary: `Validation passed with ${countsOf(reply.verdict)}` } };
      }),
  }),
];
