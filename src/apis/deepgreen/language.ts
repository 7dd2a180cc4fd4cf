import { languageTable } from "../../generated/languages.js";

let languages: Map<string, string[]> | undefined;

/** A language's line in the table, by any ISO 639 code or its English or French name. */
function namesOf(text: string): string[] | undefined {
  languages ??= new Map(
    languageTable.split("\n").flatMap((line) => line.split("|").map((name, _, names) => [name, names] as const)),
  );
  return languages.get(text.trim().toLowerCase());
}

/** The ISO 639-2/B code, such as `ger`. */
export const languageCode = (text: string): string | undefined => (text === "en" ? "eng" : namesOf(text)?.[0]);

/** The ISO 639-2/T code, such as `deu`. Where it differs, it stands before the two-letter code. */
export function terminologyCode(text: string): string | undefined {
  const [bibliographic, second, third] = namesOf(text) ?? [];
  return third?.length === 2 && second?.length === 3 ? second : bibliographic;
}
