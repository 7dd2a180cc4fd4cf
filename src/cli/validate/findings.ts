import type { Finding } from "../../model/errors.js";
import { groupBy } from "../../model/group.js";
import { baseName } from "../../packages/zip/names.js";
import type { FoundLoss } from "../../rehearsal/losses.js";
import { counted } from "../../text/phrases.js";
import { clip, type Row, someOf } from "./summary.js";

const MOST_FINDINGS = 30;
/** Of losses with one cause. */
const MOST_ALIKE = 12;
const LONGEST_FINDING = 600;

const LOSS_LABELS: Record<FoundLoss["what"], string> = {
  stall: "Stalls",
  "broken-feed": "Breaks feeds",
  recipient: "Lost",
  author: "Lost",
  affiliation: "Lost",
  date: "Lost",
};

function findingText({ message, field, file, line }: Finding): string {
  // Many messages already say where they are.
  const needsPlace = file !== undefined && line !== undefined && !message.includes(`${baseName(file)}, line ${line}`);
  const needsField =
    field !== undefined && !field.startsWith("[") && !message.includes(pathOf(field)) && !message.includes(field);
  const text = message
    .replace(/The body( is not valid JSON)?, line \d+:/, (_, cause) => (cause ? "Not valid JSON:" : ""))
    .trim();
  return `${needsPlace ? `${baseName(file)}:${line}: ` : ""}${text}${needsField ? ` (${field})` : ""}`;
}

/** A field's path without positions, and without what a list puts before it. */
const pathOf = (field: string): string => field.replace(/^\[\d+\](\.notification\.?)?|\[\d+\]/g, "");

const rest = (count: number, noun = ""): Row[] =>
  count > 0 ? [["", `and ${count} more${noun}, which --verbose lists`]] : [];

export function findingRows(label: string, findings: Finding[], verbose: boolean, most = MOST_FINDINGS): Row[] {
  if (verbose) return findings.map((finding) => [label, findingText(finding)]);
  const rows = findings.slice(0, most).map((finding): Row => [label, clip(findingText(finding), LONGEST_FINDING)]);
  return [...rows, ...rest(findings.length - most)];
}

const topicOf = ({ field, kind }: Finding): string | undefined =>
  kind?.replaceAll("-", " ") ?? (field && pathOf(field));

/** Two rows at most. A doubt about the file itself says more than a field that could be added, so one is shown. */
export function adviceRows(issues: Finding[], verbose: boolean): Row[] {
  if (verbose || issues.length <= 1) return findingRows("Advice", issues, verbose);
  const doubt = issues.find(({ field }) => field === undefined);
  const others = issues.filter((issue) => issue !== doubt);
  const topics = someOf([...new Set(others.flatMap((issue) => topicOf(issue) || []))]);
  const count = counted(others.length, doubt ? "more point" : "point");
  const folded = `${count}${topics && `: ${topics}`}. --verbose gives them all.`;
  return doubt ? [...findingRows("Advice", [doubt], false), ["", folded]] : [["Advice", folded]];
}

function placeOf({ file, line, index }: FoundLoss): string {
  if (index !== undefined) return `index ${index}  `;
  return file === undefined ? "" : `${baseName(file)}${line === undefined ? "" : `:${line}`}  `;
}

/** Every lost recipient in full. Other losses with one cause and one remedy stand together, and say those once. */
export function lossRows(losses: FoundLoss[], verbose: boolean): Row[] {
  const groups = groupBy(losses, (loss) =>
    verbose || loss.repository ? loss : `${loss.what} ${loss.cause} ${loss.remedy}`,
  );
  return [...groups.values()].flatMap((group) => [
    ...group.slice(0, MOST_ALIKE).map((loss, at): Row => {
      const said = `${placeOf(loss)}${loss.effect}`;
      return at === 0 ? [LOSS_LABELS[loss.what], `${said} ${loss.cause} ${loss.remedy}`] : ["", said];
    }),
    ...rest(group.length - MOST_ALIKE, " with this cause"),
  ]);
}
