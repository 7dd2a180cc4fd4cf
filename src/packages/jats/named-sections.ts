import type { XmlElement, XmlNode } from "../xml/element.js";
import type { Contributor } from "./contributors.js";
import { unwrap } from "./plain-labels.js";
import { flatten, textOf } from "./plain-text.js";
import type { Roster } from "./roster.js";

/** A stretch of an `aff` or a note, and the people whom it names as its own. */
export interface NamedSection {
  nodes: XmlNode[];
  people: Contributor[];
  /** Whether it names them by bare initials alone, which could as well be an abbreviation. */
  isUnsure?: boolean;
}

const BRACKET_OR_SEMICOLON = /( ?[([][^()[\]]*[)\]]|;)/;
const LEAD_IN = /^ ?(authors?'? affiliations?: |from |and )(the )?/i;
const BETWEEN_NAMES = /[,;&]| and /;

/**
 * The affiliations in an `aff` that names its people in brackets, as medical journals do:
 * "From Northwold (A.L., B.C.); and Eastmere (Dr Okafor)". Nothing, unless its last part names someone too.
 */
export function bracketedSections(aff: XmlElement, roster: Roster): NamedSection[] {
  const pieces = unwrap(aff.children).flatMap((node): XmlNode[] =>
    typeof node === "string" ? node.replace(/\s+/g, " ").split(BRACKET_OR_SEMICOLON) : [node],
  );
  let current: NamedSection = { nodes: [], people: [], isUnsure: true };
  const sections = [current];
  for (const piece of pieces) {
    const inside = typeof piece === "string" ? /^ ?[([](.*)[)\]]$/.exec(piece)?.[1] : undefined;
    const names = inside?.split(BETWEEN_NAMES).filter((name) => name.trim()) ?? [];
    const people = names.flatMap((name) => roster.called(name) ?? []);
    if (people.length > 0 && people.length * 3 >= names.length) {
      for (const person of people) current.people.push(person);
      current.isUnsure &&= !/[.\p{Ll}]/u.test(inside ?? "");
    } else if (piece === ";" && current.people.length > 0) {
      current = { nodes: [], people: [], isUnsure: true };
      sections.push(current);
    } else if (current.nodes.length > 0) current.nodes.push(piece);
    else if (piece) current.nodes.push(typeof piece === "string" ? piece.replace(LEAD_IN, "") : piece);
  }
  // What follows the last semicolon may be only an e-mail address.
  if (current.people.length === 0 && !current.nodes.some((node) => /\p{L}/u.test(flatten(node, ["email"])))) {
    sections.pop();
    for (const node of current.nodes) sections.at(-1)?.nodes.push(node);
  }
  return sections.every(({ people }) => people.length > 0) ? sections : [];
}

const VERB =
  /(?:,? (?:is|are|was|were|works?)(?: (?:now|currently|presently|also|both|all|based|affiliated))*(?: (?:in|at|with|from|for)\b)?|:)(?: the\b)? /g;
/** What may stand between two names, or before the first. A full stop after an initial is part of a name. */
const BREAK = /,? (?:and|&) |[,;] |(?<=[\p{L}\d)]{2})(?<!\b(?:Dr|Prof|Mrs?|Ms))\. /gu;
const LONGEST_SUBJECT = 300;
const DEGREE = /^[A-Z][a-z]?\.?[A-Z][A-Za-z.]{0,3}$/;
/** Someone may go by another first name here than in the byline. */
const FULL_NAME = /^\p{Lu}\p{Ll}+ (?:\p{Lu}\.? )?(\p{Lu}\S+)$/u;

/** The statements in text such as "Ann Lee and Bo Chen are at Northwold. Kit Marlow is with Eastmere". */
export function statedSections(element: XmlElement, roster: Roster): NamedSection[] {
  const text = textOf(element, "label");
  const statements: { people: Contributor[]; start: number; end: number }[] = [];
  let done = 0;
  for (const { 0: verb, index } of text.matchAll(VERB)) {
    if (roster.isSpent) break;
    const from = Math.max(done, index - LONGEST_SUBJECT);
    const { people, length } = subjectEnding(text.slice(from, index), roster);
    done = index + verb.length;
    if (people.length > 0) statements.push({ people, start: index - length, end: done });
  }
  return statements.map(({ people, end }, index) => ({
    people,
    nodes: [text.slice(end, statements[index + 1]?.start).replace(/[,;]? (and|&) $/, "")],
  }));
}

/** The run of names with which `text` ends, and its length. */
function subjectEnding(text: string, roster: Roster): { people: Contributor[]; length: number } {
  const people: Contributor[] = [];
  let [start, end] = [text.length, text.length];
  for (const { 0: gap, index } of [{ 0: "", index: 0 }, ...text.matchAll(BREAK)].reverse()) {
    const phrase = text.slice(index + gap.length, end);
    const person = roster.called(phrase) ?? roster.called(FULL_NAME.exec(phrase)?.[1] ?? "");
    // A degree or a post may follow a name between commas.
    const isAside = gap === ", " && (people.length === 0 || DEGREE.test(phrase));
    if (!person && phrase && !isAside) break;
    if (person) {
      people.push(person);
      start = index + gap.length;
    }
    if (gap.startsWith(".")) break;
    end = index;
  }
  return { people, length: text.length - start };
}
