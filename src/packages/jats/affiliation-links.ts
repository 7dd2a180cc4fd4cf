import { checkAffiliations } from "../../model/limits.js";
import type { Affiliation } from "../../model/metadata.js";
import { childrenOf, findAll, keyword, type XmlElement, type XmlNode } from "../xml/element.js";
import { readAffiliation } from "./affiliation.js";
import type { Contributor } from "./contributors.js";
import { labelsIn, type Section, sectionsOf } from "./labels.js";
import { namedSectionsOf } from "./named-sections.js";
import { tagPlainLabels } from "./plain-labels.js";
import { preferEnglish, textOf } from "./plain-text.js";
import type { Reading } from "./reading.js";

/** One affiliation, and the people whose it is. */
export interface Place extends Section {
  element: XmlElement;
  affiliation?: Affiliation;
  isFullyTagged: boolean;
  people: Set<Contributor>;
}

const AFFS = ["aff", "aff-alternatives"];
/** The most pairs of person and affiliation that are made without a link. Beyond it, sharing is not believable. */
const MOST_UNLINKED_PAIRS = 50_000;
const MOST_LINKS_IN_A_RUN = 50;

/** Works out whose affiliation is whose: by links first, and by position for those to which nothing links. */
export class AffiliationLinks {
  readonly places: Place[] = [];
  private readonly byPerson = new Map<Contributor, Set<Place>>();
  private readonly byElement = new Map<XmlElement, Place[]>();
  /** Ids should be unique, but files pasted together repeat them in each group, so they have a scope. */
  private readonly byId = new Map<string, Map<XmlElement, Place[]>>();
  /** Labels can start again in each group, or each `aff`, so they are looked up within a scope. */
  private readonly byLabel = new Map<XmlElement, Map<string, Place>>();
  private readonly people: Map<XmlElement, Contributor>;
  /** Those with a link that leads nowhere. */
  private readonly misdirected = new Set<Contributor>();
  private pairs = 0;
  private characters = 0;

  constructor(
    private readonly meta: XmlElement,
    contributors: Contributor[],
    private readonly reading: Reading,
  ) {
    this.people = new Map(contributors.map((person) => [person.element, person]));
    const groups = new Set(contributors.map(({ group }) => group));
    const grouped = new Map([...groups].flatMap((group) => childrenOf(group, ...AFFS).map((aff) => [aff, group])));
    const affs = findAll(meta, AFFS, ["product", "related-article", "funding-group"]);
    const cited = new Set(contributors.flatMap(labelsCitedBy));
    const soleAff = affs.length === 1 ? affs[0] : undefined;
    if (soleAff && cited.size === 0 && this.followNames(soleAff, contributors)) return;
    const retagged = tagPlainLabels(affs, cited);
    const awaited = soleAff ? cited : new Set<string>();
    for (const aff of affs)
      this.index(aff, grouped.get(aff), (text) => sectionsOf(retagged.get(text) ?? text, awaited));

    const groupLinks = new Map([...groups].flatMap(linksBesidePeople));
    for (const person of contributors) this.followLinks(person, groupLinks.get(person.element) ?? []);
    this.followBackLinks(contributors);
    for (const container of [...groups, meta]) this.shareUnlinked(container);
    for (const person of contributors) if (!this.byPerson.has(person)) this.followAddress(person);
    for (const { people, affiliation, element } of this.places) {
      if (people.size > 0 || !affiliation?.raw) continue;
      this.doubt(
        element,
        `The affiliation "${affiliation.raw}" is linked to no one, so it was left out. Point to it with an xref.`,
      );
    }
  }

  placesOf(person: Contributor): Place[] {
    return [...(this.byPerson.get(person) ?? [])];
  }

  private index(element: XmlElement, group: XmlElement | undefined, split: (aff: XmlElement) => Section[]): void {
    const versions = element.name === "aff" ? [element] : childrenOf(element, "aff");
    const chosen = preferEnglish(versions);
    const places = (chosen ? split(chosen) : []).map(
      (section): Place => ({ ...section, ...readAffiliation(section.nodes), element, people: new Set() }),
    );
    this.byElement.set(element, places);
    for (const { attributes } of [element, ...versions]) if (attributes.id) this.indexId(attributes.id, places, group);
    for (const place of places) {
      this.places.push(place);
      for (const id of place.ids) this.indexId(id, [place], group);
      for (const scope of [element, group, this.meta]) {
        if (!scope) continue;
        const labels = this.byLabel.get(scope) ?? new Map<string, Place>();
        this.byLabel.set(scope, labels);
        for (const label of place.labels) if (!labels.has(label)) labels.set(label, place);
      }
    }
  }

  private indexId(id: string, places: Place[], group: XmlElement | undefined): void {
    const scopes = this.byId.get(id) ?? new Map([[this.meta, places]]);
    this.byId.set(id, group ? scopes.set(group, places) : scopes);
  }

  private followNames(element: XmlElement, contributors: Contributor[]): boolean {
    const sections = namedSectionsOf(element, contributors);
    for (const { text, people } of sections ?? []) this.addPlace(element, [text], people);
    return sections !== undefined;
  }

  /** For someone with no `aff`, an institution in their postal address is the next best thing. */
  private followAddress(person: Contributor): void {
    for (const address of childrenOf(person.element, "address"))
      if (findAll(address, ["institution"]).length > 0) this.addPlace(address, address.children, [person]);
  }

  private addPlace(element: XmlElement, nodes: XmlNode[], people: Contributor[]): void {
    const place: Place = { labels: [], ids: [], nodes, ...readAffiliation(nodes), element, people: new Set() };
    this.places.push(place);
    for (const person of people) this.assign(place, person);
  }

  private followLinks(person: Contributor, groupLinks: XmlElement[]): void {
    for (const link of [...person.details, ...groupLinks, person.element, person.group]) {
      for (const place of [...(this.byElement.get(link) ?? []), ...this.targetsOf(link, person)])
        this.assign(place, person);
    }
  }

  private targetsOf(link: XmlElement, person: Contributor): Place[] {
    const ids = link.attributes.rid?.split(/[ ,]+/) ?? [];
    const labels = link.name === "xref" || link.name === "sup" ? labelsIn(textOf(link)) : [];
    const labelled = (scope: XmlElement, label: string) => this.byLabel.get(scope)?.get(label);
    const linked = ids.flatMap((id) => {
      const places = this.byId.get(id)?.get(person.group) ?? this.byId.get(id)?.get(this.meta) ?? [];
      const [first] = places;
      if (!first || places.length === 1) return places;
      // The target runs several affiliations together, and labels say which of them are meant.
      const own =
        labels.length > 0
          ? labels
          : person.details.filter(({ name }) => name === "sup").flatMap((sup) => labelsIn(textOf(sup)));
      if (own.length > 0) return own.flatMap((label) => labelled(first.element, label) ?? []);
      return places.length * this.people.size > MOST_UNLINKED_PAIRS ? [] : places;
    });
    const meansAffiliation = keyword(link, "ref-type") === "aff";
    const mayUseLabels = meansAffiliation || (ids.length === 0 && !link.attributes["ref-type"]);
    // An xref that reads "1,2" often has the id of only the first.
    if (!mayUseLabels || (linked.length > 0 && linked.length >= labels.length)) return linked;
    const found = [
      ...linked,
      ...labels.flatMap((label) => labelled(person.group, label) ?? labelled(this.meta, label) ?? []),
    ];
    if (found.length === 0 && meansAffiliation) {
      this.misdirected.add(person);
      const who = person.name?.fullname ?? person.organisation ?? "A contributor";
      this.doubt(
        link,
        `${who} points to the affiliation "${ids.join(" ") || labels.join()}", which is not in the file. Correct the xref.`,
      );
    }
    return found;
  }

  /** An `aff` may name its people, instead of their naming it. */
  private followBackLinks(contributors: Contributor[]): void {
    const byId = new Map(contributors.map((person) => [person.element.attributes.id, person]));
    for (const place of this.places) {
      for (const id of place.element.attributes.rid?.split(" ") ?? []) {
        const person = byId.get(id);
        if (person) this.assign(place, person);
      }
    }
  }

  /** In a group or in `article-meta`, each run of affiliations belongs with the run of people before it. */
  private shareUnlinked(container: XmlElement): void {
    let run = { people: [] as Contributor[], places: [] as Place[] };
    const runs = [run];
    const leadsWithPeople = !AFFS.includes(childrenOf(container, "contrib", "contrib-group", ...AFFS)[0]?.name ?? "");
    for (const child of childrenOf(container)) {
      const places = this.byElement.get(child) ?? [];
      const people = (child.name === "contrib-group" ? childrenOf(child) : [child]).flatMap(
        (element) => this.people.get(element) ?? [],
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
    for (const { people, places } of runs) this.share(places, people, container !== this.meta);
  }

  private share(places: Place[], people: Contributor[], isGroup: boolean): void {
    const authors = people.filter(({ role }) => role === "author");
    const candidates = authors.length > 0 ? authors : people;
    const without = candidates.filter((person) => !this.byPerson.has(person));
    const usesLinks =
      without.length < candidates.length ||
      (places.length > 1 && without.some((person) => this.misdirected.has(person)));
    // Where others are linked, an id or a label shows that this one was meant to be, and whose it is cannot be told.
    const shared = places.filter(
      ({ people, element, labels }) =>
        people.size === 0 && !(usesLinks && (element.attributes.id || labels.length > 0)),
    );
    const takers = isGroup ? candidates : without;
    if (shared.length > 1 && shared.length * takers.length > MOST_UNLINKED_PAIRS) return;
    for (const place of shared) for (const person of takers) this.assign(place, person);
    if (shared[1] && takers.length > 1) {
      const message = `Nothing links ${shared.length} affiliations to the ${takers.length} people beside them, so each person was given all. Link them with xref.`;
      this.doubt(shared[1].element, message);
    }
  }

  private assign(place: Place, person: Contributor): void {
    if (place.people.has(person)) return;
    this.characters += place.affiliation?.raw?.length ?? 0;
    checkAffiliations(++this.pairs, this.characters, this.reading.file, this.reading.limits);
    place.people.add(person);
    this.byPerson.set(person, (this.byPerson.get(person) ?? new Set<Place>()).add(place));
  }

  private doubt({ line }: XmlElement, message: string): void {
    this.reading.doubts.push({ message, field: "metadata.author", line });
  }
}

function labelsCitedBy({ details }: Contributor): string[] {
  const links = details.filter(
    (link) => link.name === "sup" || (link.name === "xref" && ["aff", ""].includes(keyword(link, "ref-type"))),
  );
  return links.flatMap((link) => labelsIn(textOf(link)));
}

/** An `xref` that stands in the group itself speaks for the run of `contrib` elements before it. */
function linksBesidePeople(group: XmlElement): [XmlElement, XmlElement[]][] {
  let links: XmlElement[] = [];
  return childrenOf(group, "contrib", "xref").flatMap((child): [XmlElement, XmlElement[]][] => {
    if (child.name === "xref") {
      if (links.length < MOST_LINKS_IN_A_RUN) links.push(child);
      return [];
    }
    if (links.length > 0) links = [];
    return [[child, links]];
  });
}
