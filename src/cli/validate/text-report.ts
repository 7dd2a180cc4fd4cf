import { versions } from "../../apis/versions.js";
import type { Account } from "../../model/config.js";
import { groupBy } from "../../model/group.js";
import type { Outcome, Rehearsal } from "../../rehearsal/rehearse.js";
import { verdictOf } from "../../rehearsal/verdict.js";
import { counted } from "../../text/phrases.js";
import { plain } from "../plain.js";
import type { Cause } from "./causes.js";
import type { LeftOut } from "./find-deposits.js";
import { adviceRows, findingRows, lossRows } from "./findings.js";
import type { Ending, Report } from "./report.js";
import { clip, destinationRows, metadataRows, type Row, someOf } from "./summary.js";

const CODES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33 };
type Style = keyof typeof CODES;

const LABEL_STYLES: Record<string, Style> = {
  Verdict: "bold",
  "Goes to": "bold",
  Error: "red",
  Stalls: "red",
  "Breaks feeds": "red",
  Lost: "yellow",
  Hint: "bold",
};
const MOST_ITEMS = 20;
const EMPTY_LIST: Row = ["Note", "The list is empty, so nothing would be deposited."];

interface Setting {
  colour: boolean;
  verbose: boolean;
  /** Such as "v3, as documented". */
  mode: string;
  repositories: Account[];
}

function hintOnFields(errors: Rehearsal["errors"]): string {
  const example = errors.some(({ field }) => field === "metadata.article.version")
    ? ', such as {"metadata": {"article": {"version": "VoR"}}}'
    : "";
  return `What the JATS lacks can be given in the JSON part. --metadata FILE names one for every package${example}.`;
}

function hintRows({ otherApi, api, validation, valid, errors, notifications: [outcome] }: Rehearsal): Row[] {
  const hints: string[] = [];
  if (otherApi) hints.push(`This JSON has the shape of ${otherApi}, not ${api}. Try --api ${otherApi}.`);
  if (!valid && validation.quirk && validation.status !== 400) {
    const elsewhere = validation.quirk === "v3-validate-forbidden" ? `--api ${versions[api].successor}, or ` : "";
    hints.push(`For a verdict, use ${elsewhere}--without-quirk ${validation.quirk}.`);
  }
  if (outcome?.article && errors.some(({ file, field }) => field && file === outcome.article)) {
    hints.push(hintOnFields(errors));
  }
  return hints.map((hint) => ["Hint", hint]);
}

function itemRows(items: Outcome[], verbose: boolean): Row[] {
  const most = verbose ? items.length : MOST_ITEMS;
  const rows = items
    .slice(0, most)
    .flatMap((item): Row[] => [
      [`Index ${item.index}`, clip(item.metadata.article?.title ?? "no title")],
      ...destinationRows(item, 1),
      ...metadataRows(item).filter(([label]) => label === "Article" || label === "Authors"),
    ]);
  const rest = items.slice(most);
  const routed = rest.filter(({ repositories }) => repositories.length > 0).length;
  const more = `and ${counted(rest.length, "more item")}, of which ${routed} would reach a repository; --verbose lists them`;
  return rest.length > 0 ? [...rows, ["", more]] : rows;
}

/** What matters most comes first. */
function rowsFor(rehearsal: Rehearsal, verbose: boolean): Row[] {
  const { notes, errors, issues, losses, otherApi, notifications } = rehearsal;
  const [first] = notifications;
  const single = first?.index === undefined ? first : undefined;
  return [
    ["Verdict", verdictOf(rehearsal)],
    ...(single ? destinationRows(single, verbose ? Infinity : 2) : itemRows(notifications, verbose)),
    ...findingRows("Error", errors, verbose, otherApi && 3),
    ...hintRows(rehearsal),
    ...lossRows(losses, verbose),
    ...adviceRows(issues, verbose),
    ...(single ? metadataRows(single) : []),
    ...(rehearsal.accepted && !first ? [EMPTY_LIST] : []),
    ...notes.map((note): Row => ["Note", note]),
  ];
}

/** A message's first sentence, without the aside on whom it concerns. */
const gistOf = (message: string): string => message.replace(/ \(for .*|(?<=\w\w\.|["»>]\.) \p{Lu}.*/su, "");

/** Advice is left to `--verbose`, here as elsewhere. */
function tableLines(causes: Cause[], verbose: boolean): string[] {
  const shown = causes.filter(({ weight }) => verbose || weight !== "advice");
  const rows = shown.map(({ files, weight, kind, lostRecipients, example }) => {
    const cost = lostRecipients > 0 ? ` (costs ${lostRecipients} of them a recipient)` : "";
    return [`${files}`, weight, kind, `${clip(gistOf(example), 110)}${cost}`] as const;
  });
  const width = Math.max(...shown.map(({ kind }) => kind.length), "Cause".length);
  const lines = [["Files", "Weight", "Cause", "For example"] as const, ...rows].map(
    ([files, weight, kind, example]) => `${files.padStart(5)}  ${weight.padEnd(11)}  ${kind.padEnd(width)}  ${example}`,
  );
  const folded = causes.length - shown.length;
  return [
    ...(rows.length > 0 ? lines : []),
    ...(folded > 0 ? [`--verbose also counts the files for ${counted(folded, "kind")} of advice.`] : []),
    ...(causes.length > 0 ? [""] : []),
  ];
}

function passedOverLines(passedOver: LeftOut[]): string[] {
  return [...groupBy(passedOver, ({ reason }) => reason)].map(([reason, files]) => {
    const names = files.map(({ file }) => file);
    return `Passed over ${counted(names.length, "file")} (${reason}): ${someOf(names, 400)}`;
  });
}

export function textReport({ colour, verbose, mode, repositories }: Setting): Report {
  // Every piece of text goes through here.
  const paint = (style: Style | undefined, text: string): string =>
    colour && style ? `\x1b[${CODES[style]}m${plain(text)}\x1b[0m` : plain(text);
  const line = ([label, text]: Row): string =>
    `  ${paint(LABEL_STYLES[label] ?? "dim", label.padEnd(13))}${plain(text)}`;

  function closing({ totals: { passed, failed, accepted, routed }, lossy }: Ending): string[] {
    const tried = someOf(repositories.map(({ id, organisation }) => organisation ?? id)) || "none";
    const advice = `Repositories tried: ${tried}. To try others, describe them in a --config file.`;
    const reach = accepted > 0 ? ` ${routed} of ${counted(accepted, "notification")} would reach a repository.` : "";
    const losing = lossy > 0 ? ` ${lossy} would lose something.` : "";
    const style = failed > 0 ? "red" : lossy > 0 ? "yellow" : "green";
    return [
      ...(routed < accepted ? [plain(advice)] : []),
      paint(style, `${passed} passed, ${failed} failed (${mode}).${reach}${losing}`),
    ];
  }
  return {
    result(rehearsal) {
      const { passed, losses, files } = rehearsal;
      const badge = passed ? paint(losses.length > 0 ? "yellow" : "green", "PASS") : paint("red", "FAIL");
      const heading = `${badge} ${paint("bold", files.join(" + "))}`;
      return `${heading}\n${rowsFor(rehearsal, verbose).map(line).join("\n")}\n\n`;
    },
    end(ending) {
      const { causes, passedOver, deposits, hasFolder } = ending;
      const table = hasFolder || deposits.length > 1 ? tableLines(causes, verbose) : [];
      return `${[...[...passedOverLines(passedOver), ...table].map(plain), ...closing(ending)].join("\n")}\n`;
    },
  };
}
