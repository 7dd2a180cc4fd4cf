import { quote } from "../../model/violations.js";
import { childOf, childrenOf, findAll, type XmlElement } from "../xml/element.js";
import { AffiliationLinks } from "./affiliation-links.js";
import type { Contributor } from "./contributors.js";
import { spellingOf } from "./doubles.js";
import { namesInstitution } from "./institutions.js";
import { sectionsOf } from "./labels.js";
import { bracketedSections, type NamedSection, statedSections } from "./named-sections.js";
import { type Note, type Readers, saysWhereTheyWork, workplacesIn } from "./notes.js";
import { AFFS, Places } from "./places.js";
import { tagPlainLabels, withLeadingLabel } from "./plain-labels.js";
import { textOf } from "./plain-text.js";
import { doubt, type Reading } from "./reading.js";
import { Roster } from "./roster.js";
import { shareUnlinked } from "./unlinked-affiliations.js";

const MOST_BROKEN_LINKS = 100;

/** Works out whose affiliation is whose: by names and links, then by position, and last from addresses and notes. */
export function placePeople(
  meta: XmlElement,
  contributors: Contributor[],
  { notes, readersOf }: { notes: Note[]; readersOf: Readers },
  reading: Reading,
): Places {
  const places = new Places(reading);
  const links = new AffiliationLinks(meta, contributors, places);
  const roster = new Roster(contributors);
  const report = ({ line }: XmlElement, message: string): void =>
    doubt(reading, { kind: "unlinked-affiliation", message, field: "metadata.author", line });
  const groups = [...new Set(contributors.map(({ group }) => group))];
  const grouped = new Map(groups.flatMap((group) => childrenOf(group, ...AFFS).map((aff) => [aff, group])));
  const affs = findAll(meta, AFFS, ["product", "related-article", "funding-group"]);
  const cited = links.cited();

  const owned = new Set(contributors.flatMap(({ details }) => details.filter(({ name }) => AFFS.includes(name))));
  const mayName = (aff: XmlElement): boolean => !owned.has(aff) && (cited.size === 0 || !childOf(aff, "label", "sup"));
  const naming = affsThatName(affs.filter(mayName), roster, readersOf);
  const retagged = tagPlainLabels(affs, cited);
  const awaited = affs.length === 1 ? cited : new Set<string>();
  for (const aff of affs) {
    const sections = naming.get(aff);
    if (sections) for (const { people, nodes } of sections) places.addFor(people, aff, nodes);
    else
      links.index(aff, grouped.get(aff), (text) =>
        sectionsOf(retagged.get(text) ?? withLeadingLabel(text, cited), awaited),
      );
  }
  const named = new Set(contributors.filter((person) => !places.lacks(person)));
  links.follow(groups);

  // A link typed `aff` may lead to something else, such as an e-mail address or a note.
  const ids = links.broken.length > 0 ? idsWithin(meta) : new Set<string>();
  const broken = links.broken.filter((link) => !link.ids.some((id) => ids.has(id)));
  for (const { person, link, ids, labels } of broken.slice(0, MOST_BROKEN_LINKS)) {
    const who = (person.name?.fullname ?? person.organisation ?? "A contributor").slice(0, 100);
    report(
      link,
      `${who} points to the affiliation ${quote(ids.join(" ") || labels.join())}, which is not in the file. Correct the xref.`,
    );
  }

  const taken = places.all.filter(({ people }) => people.size > 0);
  const hasUnlinked = taken.length < places.all.length;
  const held = new Set(hasUnlinked ? taken.map(spellingOf) : []);
  const people = new Map(contributors.map((person) => [person.element, person]));
  const misdirected = new Set(broken.map(({ person }) => person));
  for (const container of hasUnlinked ? [...groups, meta] : [])
    shareUnlinked(container, { places, people, misdirected, named, held, doubt: report });

  const cameForAffiliation = new Set(links.broken.flatMap((link) => link.ids));
  const isCitedAsAff = (note: XmlElement): boolean =>
    note.name === "fn" && cameForAffiliation.has(note.attributes.id ?? "") && namesInstitution(textOf(note));
  const workNotes = notes.filter(({ element }) => saysWhereTheyWork(element) || isCitedAsAff(element));
  placeTheRest(contributors, workNotes, roster, places);
  lendToGroups(contributors, places);

  for (const place of places.all) {
    const raw = place.affiliation?.raw;
    if (place.people.size === 0 && raw && !held.has(spellingOf(place)))
      report(
        place.element,
        `The affiliation "${raw.slice(0, 300)}" is linked to no one, so it was left out. Point to it with an xref.`,
      );
  }
  return places;
}

/** The `aff` elements that name their people. Bare initials count only where every one names someone, in several parts. */
function affsThatName(affs: XmlElement[], roster: Roster, readersOf: Readers): Map<XmlElement, NamedSection[]> {
  const found = affs.flatMap((aff): [XmlElement, NamedSection[]][] => {
    // A link to it outweighs a name in it, unless it is several affiliations.
    const isLinked = readersOf(aff).length > 0;
    if (isLinked && !textOf(aff).includes(";")) return [];
    const bracketed = bracketedSections(aff, roster);
    const sections = bracketed.length > 0 ? bracketed : statedSections(aff, roster);
    return sections.length > (isLinked ? 1 : 0) ? [[aff, sections]] : [];
  });
  const count = found.reduce((sum, [, sections]) => sum + sections.length, 0);
  // The only affiliation of all is everyone's, whomever it names.
  if (affs.length === 1 && count === 1) return new Map();
  return new Map(
    found.length === affs.length ? found : found.filter(([, sections]) => sections.some(({ isUnsure }) => !isUnsure)),
  );
}

function idsWithin(element: XmlElement, ids = new Set<string>()): Set<string> {
  if (element.attributes.id) ids.add(element.attributes.id);
  for (const child of childrenOf(element)) idsWithin(child, ids);
  return ids;
}

/** For someone with no `aff`, the next best things are an institution in their address, and a note on where they work. */
function placeTheRest(contributors: Contributor[], notes: Note[], roster: Roster, places: Places): void {
  for (const person of contributors.filter((one) => places.lacks(one)))
    for (const address of childrenOf(person.element, "address"))
      if (findAll(address, ["institution"]).length > 0) places.addFor([person], address, address.children);

  const without = new Set(contributors.filter((person) => places.lacks(person)));
  const authors = contributors.filter(({ role }) => role === "author");
  for (const note of without.size > 0 ? notes : []) {
    for (const { people, nodes } of workplacesIn(note, roster, authors)) {
      places.spend(people.length);
      const takers = people.filter((person) => without.has(person));
      if (takers.length > 0) places.addFor(takers, note.element, nodes);
    }
  }
}

/** Where groups are the whole byline, only their members' affiliations can bring the article to anyone. */
function lendToGroups(contributors: Contributor[], places: Places): void {
  if (contributors.some(({ role, name }) => role === "author" && name)) return;
  for (const member of contributors) {
    const group = member.memberOf;
    if (group?.role === "author") for (const place of places.of(member)) places.assign(place, group);
  }
}
