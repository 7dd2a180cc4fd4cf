import { languageTable } from "../../generated/languages.js";

let codes: Map<string, string> | undefined;

/** The ISO 639-2/B code for any ISO 639 code, or a language's English or French name. */
export function languageCode(text: string): string | undefined {
  if (text === "en") return "eng";
  codes ??= new Map(
    languageTable.split("\n").flatMap((line) => {
      const names = line.split("|");
      return names.map((name): [string, string] => [name, names[0] as string]);
    }),
  );
  return codes.get(text.trim().toLowerCase());
}
