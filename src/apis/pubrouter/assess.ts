import type { Finding } from "../../model/errors.js";
import type { Submission } from "../../model/notification.js";
import { conflictsBetween } from "../../validation/conflicts.js";
import { absentFields } from "../../validation/presence-rules.js";
import type { Remark, Verdict } from "../../validation/remark.js";
import { faultyValues } from "../../validation/value-rules.js";
import type { Call, Sending } from "../behaviour.js";
import type { Reply } from "../reply.js";
import type { Version } from "../version.js";

export function remarksOn(submission: Submission, version: Version): Remark[] {
  return [...absentFields(submission, version), ...faultyValues(submission, version)];
}

/** The documents' own demands are errors. The real server's further rules are issues, and keep their `level`. */
export const assess: Sending["assess"] = ({ arrival, received, zip, issues }, { version, behaviour }) => {
  const remarks = remarksOn(received.submission, version);
  if (zip && received.package?.pdfs.length === 0) {
    remarks.push({
      kind: "no-pdf",
      level: "error",
      message: `${zip.name} holds no PDF. Add the article as a *.pdf file.`,
    });
  }
  const conflicts = arrival.article
    ? conflictsBetween(arrival.submission.metadata, behaviour.sending.adapt(arrival.article))
    : [];
  return {
    errors: remarks.filter(({ documented }) => documented),
    issues: [...issues, ...conflicts, ...remarks.filter(({ documented }) => !documented)],
  };
};

export const countsOf = ({ errors, issues }: Verdict): string => `${errors.length} errors and ${issues.length} issues`;

export function verdictReply(verdict: Verdict, { version }: Call): Reply {
  const messages = (findings: Finding[]): string[] => findings.map(({ message }) => message);
  const failed = verdict.errors.length > 0;
  const json = {
    status: failed ? "error" : "ok",
    summary: failed ? `Validation failed with ${countsOf(verdict)}` : "Validated OK",
    errors: messages(verdict.errors),
    issues: messages(verdict.issues),
  };
  const status = failed ? 400 : version.validStatus;
  return { status, json: status === 204 ? undefined : json, verdict };
}
