import { normalise } from "../../model/normalise.js";
import type { Mention } from "./addresses.js";
import type { Contributor } from "./contributors.js";

/** Shorter spellings, such as "li", turn up inside unrelated words. */
const SHORTEST_EMBEDDED = 4;
const MOST_WORDS_IN_A_NAME = 6;
const LONGEST_NAME = 100;
/** How much of a note is searched for names. */
const LONGEST_TEXT = 3000;
const MOST_SEARCHED = 1_000_000;
const TITLES = /^((drs?|prof(essor)?s?|mrs?|mss?|messrs|sir)\b\.? )+/i;
const INITIALS_AND_DEGREES = /(?<!\p{L})(\p{Lu}{1,4}|PhD|[MBD]Sc|MBChB|Jr|Sr)(?![\p{L}'’])/gu;

/** A spelling that fits several people maps to null. */
type Spellings = Map<string, Contributor | null>;
type Index = Record<"names" | "initials", Spellings>;

/** Some people, found by the ways in which their names are written. The index is built only when needed. */
export class Roster {
  private built?: Index;

  private searched = 0;

  constructor(private readonly people: Contributor[]) {}

  private get index(): Index {
    this.built ??= indexSpellings(this.people);
    return this.built;
  }

  get onlyMember(): Contributor | undefined {
    return this.people.length === 1 ? this.people[0] : undefined;
  }

  /** Whether more text has been searched for names than any real article has. No more is. */
  get isSpent(): boolean {
    return this.searched > MOST_SEARCHED;
  }

  /** The one person whom `text` names. In "Ann Lee or Bo Chen: ...", the next address could be either's. */
  namedIn(text: string | undefined): Contributor | undefined {
    if (!text || this.isSpent) return undefined;
    this.searched += Math.min(text.length, LONGEST_TEXT);

    const { names } = this.index;
    const people = new Set(phrases(wordsOf(text.slice(-LONGEST_TEXT))).flatMap((phrase) => names.get(phrase) ?? []));
    return people.size === 1 ? [...people][0] : undefined;
  }

  /** The one person whom these initials, or this name, stand for. It may have titles, degrees and other initials. */
  called(text: string): Contributor | undefined {
    if (text.length > LONGEST_NAME || this.isSpent) return undefined;
    this.searched += LONGEST_NAME / 10 + text.length;

    const { names, initials } = this.index;
    const name = text.trim().replace(TITLES, "");
    const spelling = wordsOf(name).join("");
    const exact = names.get(spelling) ?? initials.get(spelling);
    return exact ?? names.get(wordsOf(name.replace(INITIALS_AND_DEGREES, "")).join("")) ?? undefined;
  }

  ownerOf({ address, bracket }: Mention, context: string): Contributor | undefined {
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

function indexSpellings(people: Contributor[]): Index {
  const index: Index = { names: new Map(), initials: new Map() };
  const firstLetters = (words: string[]) => words.map((word) => word.charAt(0)).join("");
  for (const person of people) {
    const add = (spellings: Spellings, spelling: string) => {
      if (spelling.length > 1)
        spellings.set(spelling, spellings.has(spelling) && spellings.get(spelling) !== person ? null : person);
    };
    const given = wordsOf(person.name?.firstname?.slice(0, LONGEST_NAME) ?? "");
    const whole = wordsOf((person.name?.surname || person.name?.fullname || "").slice(0, LONGEST_NAME));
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
  const found: string[] = [];
  for (let start = 0; start < words.length; start++) {
    let phrase = "";
    for (const word of words.slice(start, start + MOST_WORDS_IN_A_NAME)) {
      phrase += word;
      found.push(phrase);
    }
  }
  return found;
}

/** The beginnings and endings of a word: "okafor" is in "okaforlab" and "imokafor", but "chen" is not in "kitchens". */
function fragments(word: string): string[] {
  const found: string[] = [];
  for (let length = SHORTEST_EMBEDDED; length < word.length; length++)
    found.push(word.slice(0, length), word.slice(-length));
  return found;
}
