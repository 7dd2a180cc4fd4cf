import { iso6392 } from "iso-639-2";

/** A line for each language: its ISO 639-2/B code, then its other codes and names, in lower case. */
export function languageTable(): string {
  const french = new Intl.DisplayNames("fr", { type: "language", fallback: "none" });
  const lines = iso6392.map(({ iso6392B, iso6392T, iso6391, name }) =>
    [iso6392B, iso6392T, iso6391, ...name.split("; "), iso6391 && french.of(iso6391)].filter(Boolean).join("|"),
  );
  return lines.join("\n").toLowerCase();
}
