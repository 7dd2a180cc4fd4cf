import Papa from "papaparse";
import { InputError } from "../model/errors.js";
import { decodeText, lineAt } from "./decode.js";

type ColumnFor = (heading: string) => string | undefined;

interface Row {
  cells: string[];
  line: number;
  hasBadQuotes: boolean;
}

const DELIMITERS = [",", ";", "\t", "|"];
/** A delimiter that no accepted file holds, so that each line is one cell. */
const NO_DELIMITER = "\0";
/** How far down a file the header is sought. */
const HEADER_ROWS = 30;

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
  const { header, delimiter } = findHeader(text, delimiters, name, columnFor);
  const keys = header.cells.map((heading) => (heading ? columnFor(heading) : undefined));
  const unknown = header.cells.find((heading, index) => heading && keys[index] === undefined);
  if (unknown && unknownHeadings === "refuse") {
    throw rowError(name, header.line, `the heading ${quote(unknown)} is not known. Rename or remove that column`);
  }

  const columns = new Map(keys.flatMap((key): [string, string[]][] => (key === undefined ? [] : [[key, []]])));
  const rows = parseRows(text, header.cells.length > 1 ? delimiter : NO_DELIMITER).filter(
    ({ line }) => line >= header.line,
  );
  for (const [position, row] of rows.entries()) {
    if (row.hasBadQuotes)
      throw rowError(
        name,
        row.line,
        'a quote is out of place. Quote the whole cell, and write a quote inside it as ""',
      );
    if (position === 0 || row.cells.join("\0").toLowerCase() === header.cells.join("\0").toLowerCase()) continue;
    const filled = row.cells.filter(Boolean);
    const startsTable = position === 1 || filled.length > 1 || row.line > (rows[position - 1]?.line ?? 0) + 1;
    if (startsTable && filled.every((cell) => isHeading(cell, columnFor) && !buriesKeyword(cell, columnFor))) {
      throw rowError(
        name,
        row.line,
        `${quote(filled.join(", "))} looks like a second header, after line ${header.line}. Keep one header, with the lists side by side; if it is a value, move it down its column`,
      );
    }
    for (const [index, cell] of row.cells.entries()) {
      if (!cell) continue;
      if (!header.cells[index]) {
        throw rowError(
          name,
          row.line,
          `${quote(cell)} is in a column with no heading. Add one, or put quotes around a value that holds ${quote(delimiter)}`,
        );
      }
      const key = keys[index];
      if (key !== undefined) columns.get(key)?.push(cell);
    }
  }
  return columns;
}

/** The text of a CSV file, with line feeds for its line endings. */
export function csvText(bytes: Uint8Array, name: string): string {
  const opening = String.fromCharCode(...bytes.subarray(0, 4));
  if (opening === "PK\x03\x04" || opening === "\xD0\xCF\x11\xE0") {
    throw new InputError(`${name} is a workbook (.xlsx, .xls or .ods), not CSV. Save it as "CSV UTF-8".`);
  }
  // MS-DOS programs end a file with Ctrl-Z, and a table copied from Markdown brings its code fence.
  const text = decodeText(bytes, name, { fallback: "windows-1252" })
    .replace(/\r\n?/g, "\n")
    .replace("\x1A", "\n")
    .replace(/^```\w*$/gm, "");
  if (text.trim() === "") throw new InputError(`${name} is empty. It needs a header row, with the values below it.`);
  const control = text.search(/[^\P{Cc}\t\n]/u);
  if (control >= 0)
    throw rowError(
      name,
      lineAt(text, control),
      'there is a control character, so this is not text in a known encoding. Save it as "CSV UTF-8"',
    );
  return text;
}

function withoutHint(text: string): { text: string; delimiters: string[] } {
  const [hint, delimiter] = /^"?sep=(.)"?[,;\t ]*(?=\n)/i.exec(text) ?? [];
  return hint && delimiter
    ? { text: text.slice(hint.length), delimiters: [delimiter] }
    : { text, delimiters: DELIMITERS };
}

/** The rows that are not blank, with their cells trimmed. */
function parseRows(text: string, delimiter: string, most = Infinity): Row[] {
  const rows: Row[] = [];
  let line = 1;
  Papa.parse<string[]>(text, {
    delimiter,
    newline: "\n",
    step({ data, errors }, parser) {
      // After a space a quote is ordinary text to the parser, which then splits the cell at any delimiter inside it.
      const cells = data.map((cell) => cell.replace(/^ +"([^"]*)" *$/, "$1").trim());
      const hasBadQuotes = errors.length > 0 || data.some((cell) => /^ +"[^"]*$/.test(cell));
      if (hasBadQuotes || cells.some(Boolean)) rows.push({ cells, line, hasBadQuotes });
      line += data.join("").split("\n").length;
      if (rows.length >= most) parser.abort();
    },
  });
  return rows;
}

/** The row, and the delimiter, that give the most convincing headings. */
function findHeader(text: string, delimiters: string[], name: string, columnFor: ColumnFor) {
  let best: { header: Row; delimiter: string; score: number } | undefined;
  for (const delimiter of delimiters) {
    let previous: Row | undefined;
    for (const row of parseRows(text, delimiter, HEADER_ROWS)) {
      const score = headerScore(row, columnFor);
      // "Northwold domains" above "Domains" is a title: a heading is never the first value of its own column.
      const followsTitle =
        best &&
        best.header === previous &&
        score === best.score &&
        columnFor(row.cells[0] ?? "") === columnFor(previous.cells[0] ?? "");
      if (score > (best?.score ?? 0) || (followsTitle && score >= 1)) best = { header: row, delimiter, score };
      previous = row;
    }
  }
  if (best) return best;
  const start = text.search(/\S/);
  const first = text.slice(start, start + 200).split("\n")[0] ?? "";
  throw rowError(
    name,
    lineAt(text, start),
    `no known heading is in ${quote(first)} or the rows below it. Start the file with a row of short headings`,
  );
}

/** A heading counts for most. A longer phrase around a keyword may be a title: it counts less, and alone not at all. */
function headerScore({ cells }: Row, columnFor: ColumnFor): number {
  const filled = cells.filter(Boolean);
  const known = filled.filter((cell) => columnFor(cell) !== undefined && !/@|:\/\/|\w\.\w|\d\d/.test(cell));
  const headings = known.filter((cell) => isHeading(cell, columnFor)).length;
  if (headings === 0 && known.length < 2) return 0;
  return headings + 0.4 * (known.length - headings) + 0.1 * (known.length / filled.length);
}

/** Up to three words that name a column, perhaps with a remark in brackets. */
function isHeading(cell: string, columnFor: ColumnFor): boolean {
  return /^[\p{L}_-]+(\s+[\p{L}_-]+){0,2}\s*(\([^()]*\))?[:*]?$/u.test(cell) && columnFor(cell) !== undefined;
}

/** "Grantham College" is still recognised with the ends of its words cut off, and "Grant Numbers" is not. */
function buriesKeyword(cell: string, columnFor: ColumnFor): boolean {
  return columnFor(cell.replace(/\p{L}{2}(?!\p{L})/gu, "")) !== undefined;
}

function quote(text: string): string {
  return JSON.stringify(text.length > 80 ? `${text.slice(0, 80)}...` : text);
}

function rowError(name: string, line: number, cause: string): InputError {
  return new InputError({ message: `${name}, line ${line}: ${cause}.`, line });
}
