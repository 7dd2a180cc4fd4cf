import { quote } from "../../../model/violations.js";
import type { XmlFile } from "../../../packages/read-jats.js";
import { because } from "../causes.js";
import type { Failure } from "../failure.js";
import { linksOf } from "./affiliations.js";
import type { Dates, ReadDate } from "./dates.js";
import type { Search } from "./search.js";

export function nonAsciiName({ name, liberties }: XmlFile): Failure[] {
  return liberties
    .filter(({ kind }) => kind === "non-ascii-name")
    .map(({ line, what }) => ({ ...because("element-name-not-ascii", what), file: name, line }));
}

export function crashes(jats: Search, dates: Dates, file: string): Failure[] {
  const parts = Object.values(dates).flatMap((date) => date?.emptyPart ?? []);
  const links = jats.find("contrib-group/contrib").flatMap(linksOf);
  return [
    ...parts.map(({ name, line }) => ({ ...because("date-part-empty", name), file, line })),
    ...links
      .filter(({ id }) => id.includes("'"))
      .map(({ id, from }) => ({ ...because("apostrophe-in-rid", quote(id)), file, line: from.line })),
  ];
}

export function unreadable(date: ReadDate | undefined, file: string): Failure[] {
  if (!date?.unreadable) return [];
  return [{ ...because("date-unreadable", quote(date.unreadable)), file, line: date.element.line }];
}
