import { append } from "../../model/group.js";
import { childrenOf, findAll, keyword, type XmlElement } from "../xml/element.js";
import { type Contributor, targetIds } from "./contributors.js";
import { namesInstitution } from "./institutions.js";
import { type NamedSection, statedSections } from "./named-sections.js";
import { textOf } from "./plain-text.js";
import type { Roster } from "./roster.js";

/** Something beside the byline that speaks of people: a footnote, a `corresp`, or an address that stands alone. */
export interface Note {
  element: XmlElement;
  /** Those who point to it, or whose `contrib` holds it. */
  readers: Contributor[];
}

const NOTES = ["corresp", "fn", "email", "ext-link", "uri", "address", "author-comment", "p"];
const ADDRESS_HEADING = /^\W{0,3}(current|present) (address|affiliation)(e?s)?\b([^:.]{0,60}:|\W*)\s*/i;
const ALL_AUTHORS = /^(the|all|both)( the)? authors? (is|are) ((in|at|with) )?(the )?/i;
/** What follows an affiliation in a note, and is no part of it. */
const AFTERWORD = /(?<=[.;,]|^) ?\W?(e-?mails?\b|to whom|(address )?correspond|tel(ephone)?\b|phone\b|fax\b)/i;

/** The notes of an article, in document order. Of those at its back, only the ones on where people work. */
export function notesOf(meta: XmlElement, back: XmlElement | undefined, readersOf: Readers): Note[] {
  const holders = [...childrenOf(meta, "author-notes"), ...childrenOf(meta, "contrib-group")];
  const elements = new Set([
    ...findAll(meta, ["corresp", "fn"], ["title-group", "abstract"]),
    ...holders.flatMap((holder) => childrenOf(holder, ...NOTES)),
    ...childrenOf(meta, "email", "ext-link", "address").filter((element) => readersOf(element).length > 0),
    ...findAll(back, ["fn"], ["ack"]).filter(saysWhereTheyWork),
  ]);
  return [...elements].map((element) => ({ element, readers: readersOf(element) }));
}

export type Readers = (element: XmlElement) => Contributor[];

/** Looks up the people who point to an element, or hold it. */
export function readersAmong(contributors: Contributor[]): Readers {
  const people = new Map<string | XmlElement, Contributor[]>();
  const add = (key: string | XmlElement, person: Contributor): void => {
    if (people.get(key)?.at(-1) !== person) append(people, key, person);
  };
  for (const person of contributors) {
    for (const detail of [person.element, ...person.details]) {
      if (detail.name === "fn") add(detail, person);
      for (const id of targetIds(detail)) add(id, person);
    }
  }
  return (element) => people.get(element.attributes.id ?? "") ?? people.get(element) ?? [];
}

export function saysWhereTheyWork(note: XmlElement): boolean {
  if (note.name !== "fn") return false;
  const type = keyword(note, "fn-type");
  return (
    /^(current|present)[-_ ]?(aff|address)/.test(type) ||
    (/^(other)?$/.test(type) && ADDRESS_HEADING.test(textOf(note, "label")))
  );
}

/** Where a note says that people work: those whom it names, or else its readers, or else the only author. */
export function workplacesIn(note: Note, roster: Roster, authors: Contributor[]): NamedSection[] {
  const stated = statedSections(note.element, roster);
  return (stated.length > 0 ? stated : [wholeNote(note, roster, authors)]).map(({ people, nodes }) => {
    const [place = ""] = nodes.join("").split(AFTERWORD, 1);
    return { people, nodes: [place.trimEnd().replace(/(?<=\p{L}{3})\.$/u, "")] };
  });
}

function wholeNote({ element, readers }: Note, roster: Roster, authors: Contributor[]): NamedSection {
  const text = textOf(element, "label");
  const place = text.replace(ALL_AUTHORS, "").replace(ADDRESS_HEADING, "");
  if (readers.length > 0) return { people: readers, nodes: [place] };
  const named = roster.namedIn(text);
  const isOfAll =
    ALL_AUTHORS.test(text) || (authors.length === 1 && (place !== text || place.split(",").some(namesInstitution)));
  return { people: named ? [named] : isOfAll ? authors : [], nodes: [place] };
}
