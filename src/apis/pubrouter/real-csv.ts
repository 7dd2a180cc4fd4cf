import Papa from "papaparse";
import type { MatchParameters } from "../../model/config.js";
import { InputError } from "../../model/errors.js";
import { quote } from "../../model/violations.js";
import { csvText } from "../../text/csv.js";
import type { ListName } from "./match-lists.js";

const KEYWORDS: [ListName, string][] = [
  ["name_variants", "variants"],
  ["domains", "domain"],
  ["postcodes", "postcode"],
  ["grants", "grant"],
  ["orcids", "orcid"],
  ["emails", "email"],
  ["org_ids", "identifier"],
];

/** A CSV file as the real Publications Router reads it. Each keyword serves the first heading that holds it. */
export function readCsvPlainly(bytes: Uint8Array, name: string): MatchParameters {
  const text = csvText(bytes, name).replace(/\n{2,}/g, "\n");
  const { data } = Papa.parse<string[]>(text, { delimiter: ",", newline: "\n" });
  const refuse = (fault: string): never => {
    throw new InputError({ kind: "csv-heading", line: 1, message: `${name}, line 1: ${fault}.` });
  };
  const lists: MatchParameters = {};
  for (const [column, heading] of data[0]?.entries() ?? []) {
    if (!heading.trim()) continue;
    const [list] =
      KEYWORDS.find(([list, keyword]) => !lists[list] && heading.toLowerCase().includes(keyword)) ??
      refuse(
        `the heading ${quote(heading)} is not known, or names a list for the second time. Rename or remove that column`,
      );
    lists[list] = data
      .slice(1)
      .map((row) => row[column]?.trim() ?? "")
      .filter(Boolean);
  }
  return Object.keys(lists).length > 0 ? lists : refuse("there are no headings. Put them on the first line");
}
