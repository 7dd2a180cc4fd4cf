import { quote } from "../../../model/violations.js";
import type { XmlFile } from "../../../packages/read-jats.js";
import type { Failure } from "../failure.js";
import { linksOf } from "./affiliations.js";
import type { Dates, ReadDate } from "./dates.js";
import type { Search } from "./search.js";

export function nonAsciiName({ name, liberties }: XmlFile): Failure[] {
  return liberties
    .filter(({ kind }) => kind === "non-ascii-name")
    .map(({ line, what }) => ({
      kind: "element-name-not-ascii",
      cause: "DeepGreen fails on an element whose name is not ASCII.",
      remedy: `Rename or remove <${what}>.`,
      file: name,
      line,
    }));
}

export function crashes(jats: Search, dates: Dates, file: string): Failure[] {
  const parts = Object.values(dates).flatMap((date) => date?.emptyPart ?? []);
  const links = jats.find("contrib-group/contrib").flatMap(linksOf);
  return [
    ...parts.map(({ name, line }) => ({
      kind: "date-part-empty",
      cause: "DeepGreen fails on a month or day that is empty, or holds markup or a comment.",
      remedy: `Put a number alone in this <${name}>, or remove it.`,
      file,
      line,
    })),
    ...links
      .filter(({ id }) => id.includes("'"))
      .map(({ id, from }) => ({
        kind: "apostrophe-in-rid",
        cause: "DeepGreen fails on an apostrophe in a link to an affiliation.",
        remedy: `Take it out of ${quote(id)}, in the rid and in the aff's id.`,
        file,
        line: from.line,
      })),
  ];
}

export function unreadable(date: ReadDate | undefined, file: string): Failure[] {
  if (!date?.unreadable) return [];
  return [
    {
      kind: "date-unreadable",
      cause: "DeepGreen fails on a year, month and day that make no date.",
      remedy: `Correct ${quote(date.unreadable)}: give a day that exists, in plain numbers, and leave out a part that is not known.`,
      file,
      line: date.element.line,
    },
  ];
}
