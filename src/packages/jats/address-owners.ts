import { normalise } from "../../model/normalise.js";
import { findAll, keyword, type XmlElement } from "../xml/element.js";
import { type Mention, mentionsIn } from "./addresses.js";
import type { Place } from "./affiliation-links.js";
import type { Contributor } from "./contributors.js";

/** Shorter spellings, such as "li", turn up inside unrelated words. */
const SHORTEST_EMBEDDED = 4;
const MOST_WORDS_IN_A_NAME = 6;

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

/** A spelling that fits several people maps to null. */
type Spellings = Map<string, Contributor | null>;

/** Some people, found by the ways in which their names are written. The index is built only if an address needs it. */
class Roster {
  private index?: { names: Spellings; initials: Spellings };

  constructor(private readonly people: Contributor[]) {}

  get onlyMember(): Contributor | undefined {
    return this.people.length === 1 ? this.people[0] : undefined;
  }

  /** The one person whom `text` names. In "Ann Lee or Bo Chen: ...", the next address could be either's. */
  namedIn(text: string | undefined): Contributor | undefined {
    if (!text) return undefined;
    this.index ??= indexSpellings(this.people);
    const { names } = this.index;
    const people = new Set(phrases(wordsOf(text)).flatMap((phrase) => names.get(phrase) ?? []));
    return people.size === 1 ? [...people][0] : undefined;
  }

  ownerOf({ address, bracket }: Mention, context: string): Contributor | undefined {
    this.index ??= indexSpellings(this.people);
    const { names, initials } = this.index;
    const local = wordsOf(address.slice(0, address.indexOf("@")));
    return (
      initials.get(wordsOf(bracket).join("")) ??
      longestMatch(names, phrases(wordsOf(bracket))) ??
      longestMatch(names, [...phrases(local), ...fragments(local.join(""))]) ??
      this.namedIn(context)
    );
  }
}

function indexSpellings(people: Contributor[]): { names: Spellings; initials: Spellings } {
  const index = { names: new Map() as Spellings, initials: new Map() as Spellings };
  const firstLetters = (words: string[]) => words.map((word) => word.charAt(0)).join("");
  for (const person of people) {
    const add = (spellings: Spellings, spelling: string) => {
      if (spelling.length > 1)
        spellings.set(spelling, spellings.has(spelling) && spellings.get(spelling) !== person ? null : person);
    };
    const given = wordsOf(person.name?.firstname ?? "");
    const whole = wordsOf(person.name?.surname || person.name?.fullname || "");
    const surname = whole.join("");
    if (!surname) continue;
    for (const first of ["", given.join(""), given[0] ?? "", firstLetters(given), firstLetters(given.slice(0, 1))]) {
      add(index.names, first + surname);
      add(index.names, surname + first);
    }
    for (const first of [given, given.slice(0, 1)]) {
      for (const last of [whole, whole.slice(0, 1), whole.slice(-1)])
        add(index.initials, firstLetters([...first, ...last]));
    }
  }
  return index;
}

/** The person whom the longest known spelling fits, unless it or another as long fits someone else too. */
function longestMatch(names: Spellings, spellings: string[]): Contributor | undefined {
  const known = spellings.filter((spelling) => names.has(spelling)).sort((a, b) => b.length - a.length);
  const people = new Set(
    known.filter(({ length }) => length === known[0]?.length).map((spelling) => names.get(spelling)),
  );
  return people.size === 1 ? ([...people][0] ?? undefined) : undefined;
}

function wordsOf(text: string): string[] {
  return (
    normalise(text, "NFD")
      .replace(/[\p{M}'’]/gu, "")
      .toLowerCase()
      .match(/\p{L}+/gu) ?? []
  );
}

function phrases(words: string[]): string[] {
  return words.flatMap((_, start) =>
    words.slice(start, start + MOST_WORDS_IN_A_NAME).map((_, extra, run) => run.slice(0, extra + 1).join("")),
  );
}

/** The beginnings and endings of a word: "okafor" is in "okaforlab" and "imokafor", but "chen" is not in "kitchens". */
function fragments(word: string): string[] {
  const found: string[] = [];
  for (let length = SHORTEST_EMBEDDED; length < word.length; length++)
    found.push(word.slice(0, length), word.slice(-length));
  return found;
}
