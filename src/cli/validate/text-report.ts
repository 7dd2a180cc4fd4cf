import type { Account } from "../../model/config.js";
import type { Finding } from "../../model/errors.js";
import { baseName } from "../../packages/zip/names.js";
import type { Outcome, Rehearsal } from "../../rehearsal/rehearse.js";
import { plain } from "../plain.js";
import type { LeftOut } from "./find-deposits.js";
import type { Report, Totals } from "./report.js";
import { clip, counted, destinationRows, metadataRows, type Row, someOf } from "./summary.js";

const CODES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33 };
type Style = keyof typeof CODES;

const LABEL_STYLES: Record<string, Style> = { Error: "red", Issue: "yellow", Hint: "bold", "Goes to": "bold" };
const MOST_FINDINGS = 30;
const LONGEST_FINDING = 600;
const MOST_ITEMS = 20;
const EMPTY_LIST: Row = ["Note", "The list is empty, so nothing would be deposited."];

interface Setting {
  colour: boolean;
  /** Such as "v3, as documented". */
  mode: string;
  repositories: Account[];
}

function verdictOf({ valid, accepted, validation, deposit, notifications }: Rehearsal): string {
  const failure = validation.status === 400 || validation.status === 413 ? "fails" : "gives no verdict";
  const partly = notifications.length > 0 ? `accepted for only ${counted(notifications.length, "item")}` : "refused";
  const first = `Validation ${valid ? "passes" : failure} (${validation.status})`;
  return `${first}, ${valid === accepted ? "and" : "but"} a deposit would be ${accepted ? "accepted" : partly} (${deposit.status}).`;
}

function findingText({ message, field, file, line }: Finding): string {
  // Many messages already say where they are.
  const needsPlace = file !== undefined && line !== undefined && !message.includes(`${baseName(file)}, line ${line}`);
  const needsField = field !== undefined && !field.startsWith("[") && !message.includes(field);
  const text = message
    .replace(/The body( is not valid JSON)?, line \d+:/, (_, cause) => (cause ? "Not valid JSON:" : ""))
    .trim();
  return `${needsPlace ? `${baseName(file)}:${line}: ` : ""}${text}${needsField ? ` (${field})` : ""}`;
}

function findingRows(label: string, findings: Finding[], most = MOST_FINDINGS): Row[] {
  const rows = findings.slice(0, most).map((finding): Row => [label, clip(findingText(finding), LONGEST_FINDING)]);
  const rest = findings.length - rows.length;
  return rest > 0 ? [...rows, ["", `and ${rest} more, which --json lists`]] : rows;
}

function hintRows({ otherApi, api, validation, valid, errors, notifications: [outcome] }: Rehearsal): Row[] {
  const hints: string[] = [];
  if (otherApi) hints.push(`This JSON has the shape of ${otherApi}, not ${api}. Try --api ${otherApi}.`);
  if (!valid && validation.quirk && validation.status !== 400) {
    const elsewhere = validation.quirk === "v3-validate-forbidden" ? "--api v4, or " : "";
    hints.push(`For a verdict, use ${elsewhere}--without-quirk ${validation.quirk}.`);
  }
  if (outcome?.article && errors.some(({ file, field }) => field && file === outcome.article)) {
    hints.push("Supply each field in the JATS, or give it in a JSON file beside «content.packaging_format».");
  }
  return hints.map((hint) => ["Hint", hint]);
}

function itemRows(items: Outcome[]): Row[] {
  const rows = items
    .slice(0, MOST_ITEMS)
    .flatMap((item): Row[] => [
      [`Index ${item.index}`, clip(item.metadata.article?.title ?? "no title")],
      ...metadataRows(item).filter(([label]) => label === "Article" || label === "Authors"),
      ...destinationRows(item, 1),
    ]);
  const rest = items.slice(MOST_ITEMS);
  const routed = rest.filter(({ repositories }) => repositories.length > 0).length;
  const more = `and ${counted(rest.length, "more item")}, of which ${routed} would reach a repository; --json lists them`;
  return rest.length > 0 ? [...rows, ["", more]] : rows;
}

function rowsFor(rehearsal: Rehearsal): Row[] {
  const { notes, errors, issues, otherApi, notifications } = rehearsal;
  const [outcome] = notifications;
  const isSingle = outcome && outcome.index === undefined;
  return [
    ...notes.map((note): Row => ["Note", note]),
    ["Verdict", verdictOf(rehearsal)],
    ...findingRows("Error", errors, otherApi ? 3 : MOST_FINDINGS),
    ...findingRows("Issue", issues),
    ...hintRows(rehearsal),
    ...(rehearsal.accepted && !outcome ? [EMPTY_LIST] : []),
    ...(isSingle ? [...metadataRows(outcome), ...destinationRows(outcome, 4)] : itemRows(notifications)),
  ];
}

function passedOverLines(passedOver: LeftOut[]): string[] {
  const reasons = [...new Set(passedOver.map(({ reason }) => reason))];
  return reasons.map((reason) => {
    const names = passedOver.flatMap((one) => (one.reason === reason ? one.file : []));
    return `Passed over ${counted(names.length, "file")} (${reason}): ${someOf(names, 400)}`;
  });
}

export function textReport({ colour, mode, repositories }: Setting): Report {
  // Every piece of text goes through here.
  const paint = (style: Style | undefined, text: string): string =>
    colour && style ? `\x1b[${CODES[style]}m${plain(text)}\x1b[0m` : plain(text);
  const line = ([label, text]: Row): string =>
    `  ${paint(LABEL_STYLES[label] ?? "dim", label.padEnd(13))}${plain(text)}`;

  function closing({ passed, failed, accepted, routed }: Totals): string[] {
    const tried = someOf(repositories.map(({ id, organisation }) => organisation ?? id)) || "none";
    const advice = `Repositories tried: ${tried}. To try others, describe them in a --config file.`;
    const reach = accepted > 0 ? ` ${routed} of ${counted(accepted, "notification")} would reach a repository.` : "";
    return [
      ...(routed < accepted ? [plain(advice)] : []),
      paint(failed > 0 ? "red" : "green", `${passed} passed, ${failed} failed (${mode}).${reach}`),
    ];
  }
  return {
    result(rehearsal) {
      const badge = rehearsal.valid && rehearsal.accepted ? paint("green", "PASS") : paint("red", "FAIL");
      return `${badge} ${paint("bold", rehearsal.files.join(" + "))}\n${rowsFor(rehearsal).map(line).join("\n")}\n\n`;
    },
    end: (totals, { passedOver }) => `${[...passedOverLines(passedOver).map(plain), ...closing(totals)].join("\n")}\n`,
  };
}
