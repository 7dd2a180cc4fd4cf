import { findAll, keyword, type XmlElement } from "../xml/element.js";
import { isEmailElement, type Mention, mentionsIn } from "./addresses.js";
import type { Contributor } from "./contributors.js";
import { type Note, type Readers, saysWhereTheyWork } from "./notes.js";
import type { Places } from "./places.js";
import { textOf } from "./plain-text.js";
import { Roster } from "./roster.js";

/** A name this close to an address is taken before one further off. */
const NEAR = 300;
/** Finding an address's owner takes as long as following this many links. */
const ADDRESS_STEPS = 20;

/** Gives each address in an affiliation or a note to the one person whose it can be shown to be. */
export function assignAddresses(
  meta: XmlElement,
  contributors: Contributor[],
  { places, notes, readersOf }: { places: Places; notes: Note[]; readersOf: Readers },
): void {
  const authors = contributors.filter(({ role }) => role === "author");
  const allAuthors = new Roster(authors);

  // An xref may point to the address itself, wherever that stands.
  for (const element of findAll(meta, ["email", "ext-link", "uri"]).filter(isEmailElement)) {
    const [reader, another] = readersOf(element);
    if (!another) for (const { address } of reader ? mentionsIn([element]) : []) reader?.emails.add(address);
  }

  const known = new Map(contributors.flatMap((person) => [...person.emails].map((address) => [address, person])));
  const ownerOf = (mention: Mention, context: string, linked: Roster) => {
    places.spend(ADDRESS_STEPS + context.length / 10);
    return (
      known.get(mention.address) ??
      linked.ownerOf(mention, context) ??
      allAuthors.ownerOf(mention, context) ??
      linked.onlyMember
    );
  };

  for (const { nodes, people, element } of places.all) {
    const mentions = element.name === "fn" ? [] : mentionsIn(nodes);
    // A group that has its members' affiliations does not have their addresses.
    const lenders = new Set(mentions.length > 0 ? [...people].map(({ memberOf }) => memberOf) : []);
    const roster = new Roster(mentions.length > 0 ? [...people].filter((person) => !lenders.has(person)) : []);
    // The words around an address here name an institution, which may share a word with someone's name.
    for (const mention of mentions) ownerOf(mention, "", roster)?.emails.add(mention.address);
  }

  const corresponding = authors.filter(({ isCorresponding }) => isCorresponding);
  const presumed = new Roster(corresponding.length > 0 ? corresponding : authors);
  for (const { element, readers } of notes) {
    const isCorresp = element.name === "corresp" || keyword(element, "fn-type") === "corresp";
    places.spend(readers.length);
    if (isCorresp) for (const person of readers) person.isCorresponding = true;
    const mentions = mentionsIn([element]);
    const [first, last] = [mentions[0], mentions.at(-1)];
    if (!first || !last) continue;
    places.spend(readers.length * ADDRESS_STEPS);

    // A note that is nothing but an address, or says where authors work, is about the authors.
    const isTheirs = saysWhereTheyWork(element) || /^\P{L}*(e-?mails?( address(es)?)?\P{L}*)?$/iu.test(first.before);
    const unlinked = isCorresp ? presumed : isTheirs && authors.length === 1 ? allAuthors : undefined;
    const roster = (readers.length === 0 && unlinked) || new Roster(readers);
    const namesFollow = !allAuthors.namedIn(first.before) && allAuthors.namedIn(last.after.slice(0, NEAR));
    const subject = isCorresp ? undefined : allAuthors.namedIn(textOf(element, "email"));
    for (const mention of mentions) {
      const context = namesFollow ? mention.after.slice(0, NEAR) : mention.before.slice(-NEAR);
      const owner =
        ownerOf(mention, context, roster) ?? (namesFollow ? undefined : allAuthors.namedIn(mention.before)) ?? subject;
      owner?.emails.add(mention.address);
      if (owner && isCorresp && corresponding.length === 0) owner.isCorresponding = true;
    }
  }
}
