import { childOf, childrenOf, type XmlElement } from "../xml/element.js";
import { MOST_UNLINKED_PAIRS } from "./affiliation-links.js";
import type { Contributor } from "./contributors.js";
import { isForDisplay, spellingOf } from "./doubles.js";
import { AFFS, type Place, type Places } from "./places.js";

interface Run {
  people: Contributor[];
  places: Place[];
}

export interface Sharing {
  places: Places;
  people: Map<XmlElement, Contributor>;
  /** Those with a link that leads nowhere. */
  misdirected: Set<Contributor>;
  /** Those whom an affiliation names in its text. */
  named: Set<Contributor>;
  /** The spellings of the affiliations that someone has. An unlinked copy of one says nothing new. */
  held: Set<string>;
  doubt(element: XmlElement, message: string): void;
}

/** In a group or in `article-meta`, each run of affiliations to which nothing links belongs with the people beside it. */
export function shareUnlinked(container: XmlElement, sharing: Sharing): void {
  if (!childOf(container, ...AFFS)) return;
  let run: Run = { people: [], places: [] };
  const runs = [run];
  const leadsWithPeople = !AFFS.includes(childrenOf(container, "contrib", "contrib-group", ...AFFS)[0]?.name ?? "");
  for (const child of childrenOf(container)) {
    const places = sharing.places.in(child);
    const people = (child.name === "contrib-group" ? childrenOf(child) : [child]).flatMap(
      (element) => sharing.people.get(element) ?? [],
    );
    const startsRun =
      (leadsWithPeople ? people : places).length > 0 && (leadsWithPeople ? run.places : run.people).length > 0;
    if (startsRun) {
      run = { people: [], places: [] };
      runs.push(run);
    }
    for (const person of people) run.people.push(person);
    for (const place of places) run.places.push(place);
  }
  for (const one of runs) share(one, container.name === "contrib-group", sharing);
}

function share(run: Run, isGroup: boolean, { places, misdirected, named, held, doubt }: Sharing): void {
  const free = run.places.filter(({ people }) => people.size === 0);
  if (free.length === 0) return;
  const authors = run.people.filter(({ role }) => role === "author");
  const candidates = authors.length > 0 ? authors : run.people;
  const without = candidates.filter((person) => places.lacks(person));
  const usesLinks =
    without.length < candidates.length || (run.places.length > 1 && without.some((person) => misdirected.has(person)));
  const unlabelled = free.filter(({ labels }) => labels.length === 0);

  // Where others are linked, an id or a label shows that this one was meant to be, and whose it is cannot be told...
  const shared = usesLinks ? unlabelled.filter(({ element }) => !element.attributes.id) : free;
  const isCopy = (place: Place): boolean => isForDisplay(place) || held.has(spellingOf(place));
  const takers = isGroup && !shared.some(isCopy) ? candidates.filter((person) => !named.has(person)) : without;
  if (shared.length <= 1 || shared.length * takers.length <= MOST_UNLINKED_PAIRS) {
    for (const place of shared) for (const person of takers) places.assign(place, person);
    if (shared[1] && takers.length > 1) {
      const message = `Nothing links ${shared.length} affiliations to the ${takers.length} people beside them, so each person was given all. Link them with xref.`;
      doubt(shared[1].element, message);
    }
  }

  // ...unless it is the only one without a label: a byline marks the exceptions, and leaves the rule unmarked.
  const [usual, rival] = unlabelled.filter((place) => place.affiliation && !isCopy(place));
  if (!usual || rival || /^edit/i.test(usual.element.attributes.id ?? "")) return;
  for (const person of without) if (person.name && !misdirected.has(person)) places.assign(usual, person);
}
