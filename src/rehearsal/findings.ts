import type { Finding } from "../model/errors.js";
import { isArticleRoot, otherFormatOf } from "../packages/read-jats.js";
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

/** The real servers take a publisher's own format for JATS with nothing in it. */
function notJats({ contents }: Trial): Finding[] {
  const xml = contents?.xml ?? [];
  const hasJats = xml.some((file) => isArticleRoot(file.root) && !otherFormatOf(file));
  return hasJats ? [] : xml.flatMap((file) => otherFormatOf(file) ?? []).slice(0, 1);
}

/** What the two endpoints found, each thing once, and with its place. `sameError` says that they can only agree. */
export function findingsOf(set: FileSet, trial: Trial, sameError: boolean): Verdict {
  const { validation, sending, routed } = trial;
  const locate = locator(set, routed[0]?.notification.package?.article);
  const errors = [...validation.errors, ...(sameError ? [] : beyond(validation.errors, sending.errors))];
  const foreign = notJats(trial);
  if (foreign.length > 0 && errors.length > 0) return { errors: foreign.map(locate), issues: [] };
  return { errors: errors.map(locate), issues: [...foreign, ...(validation.reply.verdict?.issues ?? [])].map(locate) };
}
