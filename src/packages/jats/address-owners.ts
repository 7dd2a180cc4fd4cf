import { findAll, keyword, type XmlElement } from "../xml/element.js";
import { type Mention, mentionsIn } from "./addresses.js";
import type { Place } from "./affiliation-links.js";
import type { Contributor } from "./contributors.js";
import { Roster } from "./roster.js";

/** Gives each address in an affiliation or an author note to the one person whose it can be shown to be. */
export function assignAddresses(meta: XmlElement, contributors: Contributor[], places: Place[]): void {
  const authors = contributors.filter(({ role }) => role === "author");
  const allAuthors = new Roster(authors);
  const known = new Map(contributors.flatMap((person) => [...person.emails].map((address) => [address, person])));

  const ownerOf = (mention: Mention, context: string, linked: Roster) =>
    known.get(mention.address) ??
    linked.ownerOf(mention, context) ??
    allAuthors.ownerOf(mention, context) ??
    linked.onlyMember;

  for (const { nodes, people } of places) {
    const roster = new Roster([...people]);
    for (const mention of mentionsIn(nodes)) {
      // The words around an address here name an institution, which may share a word with someone's name.
      ownerOf(mention, "", roster)?.emails.add(mention.address);
    }
  }

  const readers = peopleByTarget(contributors);
  const corresponding = authors.filter(({ isCorresponding }) => isCorresponding);
  const presumed = new Roster(corresponding.length > 0 ? corresponding : authors);
  for (const note of findAll(meta, ["corresp", "fn"], ["title-group", "abstract"])) {
    const isCorresp = note.name === "corresp" || keyword(note, "fn-type") === "corresp";
    const linked = [...(readers.get(note.attributes.id) ?? [])];
    if (isCorresp) for (const person of linked) person.isCorresponding = true;
    const roster = linked.length === 0 && isCorresp ? presumed : new Roster(linked);
    const mentions = mentionsIn(note.children);
    const namesFollow = !allAuthors.namedIn(mentions[0]?.before) && allAuthors.namedIn(mentions.at(-1)?.after);
    for (const mention of mentions) {
      const owner = ownerOf(mention, namesFollow ? mention.after : mention.before, roster);
      owner?.emails.add(mention.address);
      if (owner && isCorresp && corresponding.length === 0) owner.isCorresponding = true;
    }
  }
}

function peopleByTarget(contributors: Contributor[]): Map<string | undefined, Set<Contributor>> {
  const people = new Map<string | undefined, Set<Contributor>>();
  for (const person of contributors) {
    for (const { attributes } of [person.element, ...person.details]) {
      for (const id of attributes.rid?.split(" ") ?? [])
        people.set(id, (people.get(id) ?? new Set<Contributor>()).add(person));
    }
  }
  return people;
}
