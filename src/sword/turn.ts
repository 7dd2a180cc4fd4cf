import { SECOND } from "../model/time.js";
import type { Outcome, Step, Turn } from "./attempt.js";
import { failed, failureOf, type Made } from "./explain.js";
import type { Push } from "./requests.js";

const SUCCESSES = [200, 201, 204];
const RETRIED = [403, 408, 409, 420, 429, 444, 502, 503, 504];
const RETRY_SECONDS = [2, 4, 8, 16, 30];
/** The redirects that keep a request's method and body. */
const FOLLOWED = [307, 308];
const MOST_REDIRECTS = 5;

const deposited = (explanation: string): Outcome => ({ status: "deposited", explanation });

/** What rules a step out, if anything. Every request passes this, so none can leave the collection's origin. */
export function obstacleTo(step: Step, { sword, zip, censor, has }: Push): Outcome | undefined {
  const { origin } = new URL(sword.collection);
  if (step.url !== undefined && !step.url.startsWith(`${origin}/`)) {
    return failed(
      "other-origin",
      `The repository pointed to ${censor(step.url)}, but requests go only to ${origin}. Set its public address to the one in «collection».`,
    );
  }
  if (typeof zip !== "string" || (step.name !== "zip" && step.name !== "package")) return undefined;
  const status = has("sword-last-format-only") ? "nothing-sent" : "given-up";
  return { status, kind: "no-package", explanation: `No package was sent. ${zip}` };
}

function afterEntry({ step, receipt, location }: Made, { sword, zip, has }: Push): Turn {
  if (typeof zip === "string") return deposited(`Only the Atom entry was deposited. ${zip}`);
  if (!receipt) {
    const canFetch = step.name === "entry" && location !== undefined;
    if (canFetch && !has("sword-receipt-not-fetched")) return { next: { name: "receipt", url: location } };
    const why = canFetch ? " The real sender does not fetch it from Location (sword-receipt-not-fetched)." : "";
    return failed(
      "no-receipt",
      `The repository took the Atom entry but gave no receipt, so the package has nowhere to go.${why} Make it answer with a receipt, or use the method zip.`,
    );
  }
  const { editMedia: url, completion } = receipt;
  if (!url) return failed("no-receipt", "The receipt has no edit-media link, so the package has nowhere to go.");
  if (sword.software !== "eprints") {
    if (completion) return { next: { name: "package", url, completion } };
    return failed("no-receipt", "The receipt has no link at which to complete the deposit.");
  }
  if (!has("sword-eprints-stops")) return { next: { name: "entry-file", url } };
  return failed(
    "sender",
    "The real sender fails after EPrints has the entry (sword-eprints-stops). Use the method zip.",
  );
}

function afterSuccess(made: Made, push: Push): Turn {
  const { name, url, completion } = made.step;
  if (name === "entry" || name === "receipt") return afterEntry(made, push);
  if (name === "entry-file") return { next: { name: "package", url } };
  if (completion) return { next: { name: "completion", url: completion } };
  const doubt = name === "zip" && !made.receipt ? " It gave no receipt, so check that it has made an item." : "";
  return deposited(`The repository took the ${push.format} package.${doubt}`);
}

/** What follows a request that ended at the time `ended`. */
export function turnAfter(made: Made, push: Push, ended: number): Turn {
  const { step, answer, location, timedOut } = made;
  const { retries = 0, redirects = 0 } = step;
  if (answer && SUCCESSES.includes(answer.status)) return afterSuccess(made, push);
  if (answer && FOLLOWED.includes(answer.status) && location && redirects < MOST_REDIRECTS) {
    return { next: { ...step, url: location, redirects: redirects + 1 } };
  }
  const failure = failureOf(made, push);
  const wait = RETRY_SECONDS[retries];
  const isRetried = failure.status === "failed" && (answer ? RETRIED.includes(answer.status) : timedOut);
  const empty = made.request.headers["Transfer-Encoding"]
    ? " This retry announced the zip and sent no body, as the real sender's do (sword-retries-without-body)."
    : "";
  const explanation = failure.explanation + empty;
  if (!isRetried || wait === undefined) return { ...failure, explanation };
  return { next: { ...step, retries: retries + 1, due: ended + wait * SECOND }, explanation };
}
