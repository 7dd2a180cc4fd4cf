import { append } from "../../model/group.js";
import { checkAffiliations } from "../../model/limits.js";
import type { Affiliation } from "../../model/metadata.js";
import type { XmlElement, XmlNode } from "../xml/element.js";
import { readAffiliation } from "./affiliation.js";
import type { Contributor } from "./contributors.js";
import type { Section } from "./labels.js";
import type { Reading } from "./reading.js";

/** One affiliation, and the people whose it is. */
export interface Place extends Section {
  element: XmlElement;
  affiliation?: Affiliation;
  /** About how many characters each copy of it takes. */
  size: number;
  people: Set<Contributor>;
  /** Set by `spellingOf`. */
  spelling: string | undefined;
}

export const AFFS = ["aff", "aff-alternatives"];

/** Links that repeat one another or lead nowhere make no pair, but they too take time. */
const STEPS_FOR_A_PAIR = 5;
const STEPS_FOR_A_PLACE = 15;

/** An article's affiliations and who has them, held against the limits while the pairs are made. */
export class Places {
  readonly all: Place[] = [];
  private readonly byElement = new Map<XmlElement, Place[]>();
  private readonly byPerson = new Map<Contributor, Place[]>();
  private pairs = 0;
  private characters = 0;
  private steps = 0;

  constructor(private readonly reading: Reading) {}

  add(element: XmlElement, { labels, ids, nodes }: Section): Place {
    this.spend(STEPS_FOR_A_PLACE);
    const affiliation = readAffiliation(nodes);
    const place: Place = {
      labels,
      ids,
      nodes,
      affiliation,
      size: sizeOf(affiliation),
      element,
      people: new Set(),
      spelling: undefined,
    };
    this.all.push(place);
    append(this.byElement, element, place);
    if (place.affiliation) this.reading.sources.set(place.affiliation, element);
    return place;
  }

  addFor(people: Contributor[], element: XmlElement, nodes: XmlNode[]): Place {
    const place = this.add(element, { labels: [], ids: [], nodes });
    for (const person of people) this.assign(place, person);
    return place;
  }

  in(element: XmlElement): Place[] {
    return this.byElement.get(element) ?? [];
  }

  /** Without those that hold nothing but an e-mail address. */
  of(person: Contributor): Place[] {
    return this.byPerson.get(person) ?? [];
  }

  lacks(person: Contributor): boolean {
    return !this.byPerson.has(person);
  }

  assign(place: Place, person: Contributor): void {
    if (!place.people.has(person)) {
      place.people.add(person);
      this.pairs++;
      this.characters += place.size;
      if (place.affiliation) append(this.byPerson, person, place);
    }
    this.spend(1);
  }

  spend(steps: number): void {
    this.steps += steps;
    const { file, limits } = this.reading;
    checkAffiliations(Math.max(this.pairs, this.steps / STEPS_FOR_A_PAIR), this.characters, file, limits);
  }
}

/** An identifier takes about as much room, and time, as this many characters. */
const IDENTIFIER_SIZE = 50;

function sizeOf({ identifier = [], raw = "", ...parts }: Affiliation = {}): number {
  const tagged = Object.values(parts).reduce((sum, part) => sum + (part?.length ?? 0), 0);
  const ids = identifier.reduce((sum, { type = "", id = "" }) => sum + IDENTIFIER_SIZE + type.length + id.length, 0);
  return Math.max(raw.length, tagged) + ids;
}
