import type { Finding } from "../../../model/errors.js";
import type { Submission } from "../../../model/notification.js";
import { prune } from "../../../model/prune.js";
import type { Remark, Verdict } from "../../../validation/remark.js";
import { senderOf } from "../../deposit.js";
import { around, type Quirk, quirk } from "../../quirk.js";
import { isObject, StructureError } from "../../structure.js";
import { countsOf, remarksOn, verdictReply } from "../assess.js";

const LENIENT_BEFORE_PUBLICATION =
  /^metadata\.(journal\.volume|article\.page_range|publication_date(\.(date|year|month|day))?|license_ref(\[\d+\]\.url)?)$/;

function byRealLevel(findings: (Finding | Remark)[], isLenient: (field: string) => boolean): Verdict {
  const isError = (finding: Finding | Remark): boolean =>
    "level" in finding && finding.level === "error" && !isLenient(finding.field ?? "");
  return { errors: findings.filter(isError), issues: findings.filter((finding) => !isError(finding)) };
}

/** The field rules' view of JSON that the schema refused. They may trip over it, as the real ones do. */
function remarksOnRaw(json: unknown): Remark[] {
  try {
    return remarksOn({ metadata: {}, ...prune(json as Partial<Submission>) }, "v4");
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
    apply: (base) => ({
      assess(deposit, call) {
        const { errors, issues } = base.assess(deposit, call);
        const { pubrouter, defaults } = deposit.arrival.publisher;
        const isLenient = (field: string): boolean =>
          Boolean(pubrouter?.before_publication && LENIENT_BEFORE_PUBLICATION.test(field)) ||
          Boolean(defaults?.licence && /^metadata\.license_ref\[\d+\]\.url$/.test(field));
        return byRealLevel([...errors, ...issues], isLenient);
      },
    }),
  }),
  quirk({
    id: "field-rules-after-bad-structure",
    documented: "Nothing is said of what follows a malformed notification.",
    deployed: "The field rules still run on it, and the first fault of structure comes last among the errors.",
    apply: (base) => ({
      reject(error, call) {
        if (!(error instanceof StructureError && isObject(error.json) && call.operation.id === "validate")) {
          return base.reject(error, call);
        }
        const { errors, issues } = byRealLevel(remarksOnRaw(error.json), () => false);
        return verdictReply({ errors: [...errors, ...error.findings.slice(0, 1)], issues });
      },
    }),
  }),
  quirk({
    id: "non-object-validates",
    documented: "A notification is a JSON object.",
    deployed: "`/validate` passes any other JSON, such as `[]` or `null`, with no errors.",
    apply: (base, { sign }) =>
      around(base, ["validate"], async (call, next) => {
        senderOf(call);
        const body = await call.body();
        const isOtherJson = body.contentType.startsWith("application/json") && !isObject(body.json());
        return isOtherJson ? sign(verdictReply({ errors: [], issues: [] })) : next(call);
      }),
  }),
  quirk({
    id: "summary-counts-issues",
    documented: "A passing validation has the summary `Validated OK`.",
    deployed: "If there are issues, the summary counts them.",
    apply: (base) =>
      around(base, ["validate", "validateList"], async (call, next) => {
        const reply = await next(call);
        if (reply.status !== 200 || !reply.verdict?.issues.length) return reply;
        return { ...reply, json: { ...reply.json, summary: `Validation passed with ${countsOf(reply.verdict)}` } };
      }),
  }),
];
