import { childOf, type XmlElement } from "../xml/element.js";
import type { Contributor } from "./contributors.js";
import { textOf } from "./plain-text.js";
import { Roster } from "./roster.js";

const BRACKET = / ?\(([^()]*)\)/g;
const TITLE = /^(drs?|prof(essor)?s?|mrs?|mss?|messrs)\b\.? /i;
const LEAD_IN = /^(author affiliations?: |from |and )(the )?/i;

/**
 * The affiliations in an `aff` that names its people in brackets, as medical journals do:
 * "From Northwold (A.L., B.C.); and Eastmere (Dr Okafor)". Nothing, unless every part names someone.
 */
export function namedSectionsOf(
  aff: XmlElement,
  contributors: Contributor[],
): { text: string; people: Contributor[] }[] | undefined {
  // Tagged parts would be lost in the splitting.
  if (childOf(aff, "institution", "institution-wrap", "email")) return undefined;
  const parts = textOf(aff).split(/;(?![^()]{0,200}\))/);
  if (parts.length < 2) return undefined;
  const roster = new Roster(contributors);
  const sections = parts.map((part) => {
    const people: Contributor[] = [];
    const text = part.trim().replace(BRACKET, (bracket, content: string) => {
      const named = content.split(/[,;&]| and /).flatMap((name) => roster.called(name.trim().replace(TITLE, "")) ?? []);
      for (const person of named) people.push(person);
      return named.length > 0 ? "" : bracket;
    });
    return { text: text.replace(LEAD_IN, ""), people };
  });
  return sections.every(({ people }) => people.length > 0) ? sections : undefined;
}
