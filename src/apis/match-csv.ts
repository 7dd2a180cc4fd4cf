import type { Part } from "./body.js";

/** The lists in an uploaded CSV file, by the key that `columnFor` gives each heading. */
export async function readCsvLists(
  { csv, filename }: Pick<Part, "csv" | "filename">,
  columnFor: (heading: string) => string | undefined,
  unknownHeadings: "refuse" | "ignore",
): Promise<Record<string, string[]>> {
  const { readColumns } = await import("../text/csv.js");
  return Object.fromEntries(readColumns(csv(), filename || "The CSV file", columnFor, { unknownHeadings }));
}
