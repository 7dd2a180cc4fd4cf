import Papa from "papaparse";
import { InputError } from "../model/errors.js";
import { objectionTo, quote, speaksOfExcluding, withoutGuidance } from "./csv-cells.js";
import { decodeText, faultAt, lineAt } from "./decode.js";

type ColumnFor = (heading: string) => string | undefined;

interface Row {
  cells: string[];
  line: number;
  hasBadQuotes: boolean;
  /** Whether each cell began with a space, as the rest of a sentence does after an unquoted comma. */
  continuing: boolean[];
}

const DELIMITERS = [",", ";", "\t", "|"];
/** A delimiter that no accepted file holds, so that each line is one cell. */
const NO_DELIMITER = "\0";
/** How far down a file the header is sought. */
const HEADER_ROWS = 30;
const HEADER_CHARACTERS = 100_000;
const SPOILT: [sign: RegExp, cause: string][] = [
  [
    /\uFFFD|Ã[\u00A1-\u00BFŸœ–„]|â€/,
    'a character was garbled before the file was saved. Type it again, and save it as "CSV UTF-8"',
  ],
  [/[^\P{Cc}\t\n]/u, 'there is a control character, so this is not text in a known encoding. Save it as "CSV UTF-8"'],
];

/**
 * Reads a CSV file in which each column is a list of its own. `columnFor` gives the key under which a heading's cells
 * are returned, or undefined for a heading that it does not know.
 */
export function readColumns(
  bytes: Uint8Array,
  name: string,
  columnFor: ColumnFor,
  { unknownHeadings = "refuse" }: { unknownHeadings?: "refuse" | "ignore" } = {},
): Map<string, string[]> {
  const { text, delimiters } = withoutHint(csvText(bytes, name));
  const isHeading = (cell: string): boolean => columnFor(cell) !== undefined;
  const { header, delimiter } = findHeader(text, delimiters, name, columnFor);
  const keys = header.cells.map((heading) => columnFor(heading));
  const unknown = header.cells.find((heading, index) => heading && keys[index] === undefined);
  if (unknown && unknownHeadings === "refuse") {
    throw rowError(name, header.line, `the heading ${quote(unknown)} is not known. Rename or remove that column`);
  }

  const columns = new Map(keys.flatMap((key): [string, string[]][] => (key === undefined ? [] : [[key, []]])));
  const spelling = ({ cells }: Row): string => cells.filter(Boolean).join("\0").toLowerCase();
  const headings = spelling(header);
  let previous = header;
  forEachRow(text, header.cells.length > 1 ? delimiter : NO_DELIMITER, (row) => {
    const refuse = (cause: string): InputError => rowError(name, row.line, cause);
    const exclusion = row.line < header.line && row.cells.find(speaksOfExcluding);
    if (exclusion) throw refuse(objectionTo(exclusion) as string);
    if (row.line < header.line) return;
    if (row.hasBadQuotes)
      throw refuse('a quote is out of place. Quote the whole cell, and write a quote inside it as ""');
    if (row.line === header.line || spelling(row) === headings) return;
    const filled = row.cells.filter(Boolean);
    const startsTable = previous === header || filled.length > 1 || row.line > previous.line + 1;
    if (startsTable && filled.every(isHeading)) {
      throw refuse(
        `${quote(filled.join(", "))} looks like a second header, after line ${header.line}. Keep one header, with the lists side by side; if it is a value, move it down its column`,
      );
    }
    previous = row;
    for (const [index, cell] of withoutGuidance(row.cells, row.continuing, isHeading).entries()) {
      if (!cell) continue;
      if (!header.cells[index])
        throw refuse(
          `${quote(cell)} is in a column with no heading. Add one, or put quotes around a value that holds ${quote(delimiter)}`,
        );
      const list = columns.get(keys[index] ?? "");
      const objection = list && objectionTo(cell);
      if (objection) throw refuse(objection);
      list?.push(cell);
    }
  });
  return columns;
}

/** The text of a CSV file, with line feeds for its line endings. */
export function csvText(bytes: Uint8Array, name: string): string {
  const refuse = (predicate: string): InputError =>
    new InputError({ kind: "invalid-csv", message: `${name} ${predicate}.` });
  const opening = String.fromCharCode(...bytes.subarray(0, 4));
  if (opening === "PK\x03\x04" || opening === "\xD0\xCF\x11\xE0") {
    throw refuse('is a workbook (.xlsx, .xls or .ods), not CSV. Save it as "CSV UTF-8"');
  }
  // MS-DOS programs end a file with Ctrl-Z, and a table copied from Markdown brings its code fence.
  const text = decodeText(bytes, name, { fallback: "windows-1252" })
    .replace(/\r\n?/g, "\n")
    .replace("\x1A", "\n")
    .replace(/^```\w*$/gm, "");
  if (text.trim() === "") throw refuse("is empty. It needs a header row, with the values below it");
  for (const [sign, cause] of SPOILT) {
    const offset = text.search(sign);
    if (offset >= 0) throw rowError(name, lineAt(text, offset), cause);
  }
  return text;
}

function withoutHint(text: string): { text: string; delimiters: string[] } {
  const [hint, delimiter] = /^"?sep=(.)"?[,;\t ]*(?=\n)/i.exec(text) ?? [];
  return hint && delimiter
    ? { text: text.slice(hint.length), delimiters: [delimiter] }
    : { text, delimiters: DELIMITERS };
}

/** Visits the rows that are not blank, with their cells trimmed. */
function forEachRow(text: string, delimiter: string, visit: (row: Row) => void, most = Infinity): void {
  let [line, count] = [1, 0];
  Papa.parse<string[]>(text, {
    delimiter,
    newline: "\n",
    step({ data, errors }, parser) {
      if (errors.length > 0 || data.some(Boolean)) {
        // After a space a quote is ordinary text to the parser, which then splits the cell at any delimiter inside it.
        const cells = data.map((cell) => cell.replace(/^(?: +|=)"([^"]*)" *$/, "$1").trim());
        const hasBadQuotes = errors.length > 0 || data.some((cell) => /^ +"[^"]*$/.test(cell));
        const row = { cells, line, hasBadQuotes, continuing: data.map((cell) => cell.startsWith(" ")) };
        if (hasBadQuotes || cells.some(Boolean)) {
          visit(row);
          if (++count >= most) parser.abort();
        }
        line += data.join("").split("\n").length - 1;
      }
      line++;
    },
  });
}

/** The row, and the delimiter, that give the most headings. What stands above it is a title. */
function findHeader(text: string, delimiters: string[], name: string, columnFor: ColumnFor) {
  let best: { header: Row; delimiter: string; score: number } | undefined;
  const start = text.search(/\S/);
  for (const delimiter of delimiters) {
    forEachRow(
      text.slice(0, start + HEADER_CHARACTERS),
      delimiter,
      (row) => {
        const known = row.cells.filter((cell) => columnFor(cell)).length;
        const score = known + known / (1 + row.cells.filter(Boolean).length);
        // "Our domains" straight above "Domains" is a title: a heading is never the first value of its own column.
        const followsTitle =
          score === best?.score &&
          row.line === best.header.line + 1 &&
          columnFor(row.cells[0] ?? "") === columnFor(best.header.cells[0] ?? "");
        if (score > (best?.score ?? 0) || followsTitle) best = { header: row, delimiter, score };
      },
      HEADER_ROWS,
    );
  }
  if (best) return best;
  const first = text.slice(start, start + 200).split("\n")[0] ?? "";
  throw rowError(
    name,
    lineAt(text, start),
    `no known heading is in ${quote(first)} or the rows below it. Start the file with a row of short headings`,
  );
}

function rowError(name: string, line: number, cause: string): InputError {
  return new InputError(faultAt("invalid-csv", name, line, cause));
}
