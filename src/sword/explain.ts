import type { FailureKind, Outcome, Step } from "./attempt.js";
import type { Reading } from "./read-answer.js";
import type { Push, SwordRequest } from "./requests.js";
import type { Result } from "./send.js";

const SENT: Record<Step["name"], string> = {
  zip: "the package",
  entry: "the Atom entry",
  receipt: "the request for the receipt",
  "entry-file": "the entry as a file",
  package: "the package",
  completion: "the request to complete the deposit",
};

/** A request that has been made. */
export interface Made extends Result, Reading {
  step: Step;
  request: SwordRequest;
}

export const failed = (kind: FailureKind, explanation: string): Outcome => ({ status: "failed", kind, explanation });

function causeOf(status: number, { errorUri = "", location, request, step }: Made, push: Push): [FailureKind, string] {
  const { username } = push.sword;
  if (status === 401) return ["credentials", `Wrong credentials: check the user name ${username} and its password.`];
  if (status === 403) return ["credentials", `Check the credentials, and that ${username} may deposit there.`];
  if (status === 415 || errorUri.endsWith("/ErrorContent")) {
    if (step.name === "entry") return ["packaging", "It does not accept an Atom entry. Use the method zip."];
    const { Packaging: packaging = "with no Packaging header" } = request.headers;
    return [
      "packaging",
      `It does not accept the packaging ${push.format} (${packaging}). End «wants» with one that it does.`,
    ];
  }
  if (status === 413) return ["too-large", "It is too large. Raise the repository's limit on uploads."];
  if (status === 404 || status === 405) {
    return ["not-found", step.url ? "The address that it gave does not work." : "Check the collection's address."];
  }
  if (status >= 300 && status < 400) {
    const where = push.censor(location ?? "no address");
    return ["redirect", `It redirects to ${where}, which was not followed. Configure the collection's final address.`];
  }
  if (status < 300) return ["refused", "Only 200, 201 and 204 count as success, so the item may be sent twice."];
  return ["refused", status < 500 ? "It refused the request." : "It failed, or is not available. Look in its log."];
}

/** Why a request did not succeed, and what to do about it. */
export function failureOf(made: Made, push: Push): Outcome {
  const { answer, error = "", timedOut, errorUri = "", summary, step } = made;
  if (!answer) {
    return failed(
      timedOut ? "timeout" : "unreachable",
      `The repository did not answer ${SENT[step.name]}. ${push.censor(error)}`,
    );
  }
  const opening = `The repository answered ${answer.status} to ${SENT[step.name]}${summary ? `, saying "${push.censor(summary)}"` : ""}.`;
  if (errorUri.includes("opus-repository")) {
    const givenUp = (kind: FailureKind, cause: string): Outcome => ({
      status: "given-up",
      kind,
      explanation: `${opening} OPUS finds ${cause}, so this notification is not tried again.`,
    });
    if (errorUri.includes("InvalidXml")) return givenUp("invalid-xml", "the record invalid");
    if (errorUri.includes("PayloadToLarge")) return givenUp("too-large", "the package too large");
  }
  const [kind, cause] = causeOf(answer.status, made, push);
  return failed(kind, `${opening} ${cause}`);
}
