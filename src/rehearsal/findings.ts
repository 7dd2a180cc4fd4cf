import { type Finding, InputError } from "../model/errors.js";
import { articleOf } from "../packages/read-package.js";
import type { Verdict } from "../validation/remark.js";
import { locator } from "./locate.js";
import type { FileSet } from "./submissions.js";
import type { Trial } from "./trial.js";

const itemOf = ({ field = "" }: Finding): string | undefined => /^\[(\d+)\]/.exec(field)?.[1];

/** The deposit's errors that validation has not given. For an item of a list, a deposit joins them into one. */
function beyond(known: Finding[], errors: Finding[]): Finding[] {
  const keyOf = (finding: Finding): string => itemOf(finding) ?? finding.message;
  const first = new Map(known.toReversed().map((finding) => [keyOf(finding), finding.message]));
  return errors.filter((finding) => {
    const said = first.get(keyOf(finding));
    return said === undefined || !finding.message.startsWith(said);
  });
}

/** The real servers take a publisher's own format for JATS with nothing in it. Only the documented reader can tell. */
function notJats({ zip }: FileSet, { contents }: Trial): Finding[] {
  try {
    if (contents && zip) articleOf(contents, zip.name);
    return [];
  } catch (error) {
    if (error instanceof InputError) return error.findings.filter(({ kind }) => kind === "not-jats");
    throw error;
  }
}

/** What the two endpoints found, each thing once, and with its place. `sameError` says that they can only agree. */
export function findingsOf(set: FileSet, trial: Trial, sameError: boolean): Verdict {
  const { validation, sending, routed } = trial;
  const locate = locator(set, routed[0]?.notification.package?.article);
  const errors = [...validation.errors, ...(sameError ? [] : beyond(validation.errors, sending.errors))];
  const foreign = notJats(set, trial);
  if (foreign.length > 0 && errors.length > 0) return { errors: foreign.map(locate), issues: [] };
  return { errors: errors.map(locate), issues: [...foreign, ...(validation.reply.verdict?.issues ?? [])].map(locate) };
}
