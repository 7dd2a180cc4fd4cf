import { childOf, childrenOf, keyword, type XmlElement } from "../xml/element.js";
import { type Contributor, targetIds } from "./contributors.js";
import { labelsIn, type Section } from "./labels.js";
import type { Place, Places } from "./places.js";
import { preferEnglish, textOf } from "./plain-text.js";

/** The most pairs of person and affiliation that are made without a link. Beyond it, sharing is not believable. */
export const MOST_UNLINKED_PAIRS = 50_000;
const MOST_LINKS_IN_A_RUN = 50;

/** A link that was meant for an affiliation, and found none. */
export interface BrokenLink {
  person: Contributor;
  link: XmlElement;
  ids: string[];
  labels: string[];
}

/** Finds affiliations by their ids and labels, and gives them to those who point to them. */
export class AffiliationLinks {
  readonly broken: BrokenLink[] = [];
  /** Ids should be unique, but files pasted together repeat them in each group, so they have a scope. */
  private readonly byId = new Map<string, Map<XmlElement, Place[]>>();
  /** Labels can start again in each group, or each `aff`, so they are looked up within a scope. */
  private readonly byLabel = new Map<XmlElement, Map<string, Place>>();
  /** A group's link is followed for each of its people, but read once. */
  private readonly read = new Map<XmlElement, { ids: string[]; labels: string[] }>();

  constructor(
    private readonly meta: XmlElement,
    private readonly contributors: Contributor[],
    private readonly places: Places,
  ) {}

  index(element: XmlElement, group: XmlElement | undefined, split: (aff: XmlElement) => Section[]): void {
    const versions = element.name === "aff" ? [element] : childrenOf(element, "aff");
    const chosen = preferEnglish(versions);
    const places = (chosen ? split(chosen) : []).map((section) => this.places.add(element, section));
    for (const { attributes } of [element, ...versions]) if (attributes.id) this.indexId(attributes.id, places, group);
    for (const place of places) {
      for (const id of place.ids) this.indexId(id, [place], group);
      for (const scope of place.labels.length > 0 ? [element, group ?? element, this.meta] : []) {
        const labels = this.byLabel.get(scope) ?? new Map<string, Place>();
        this.byLabel.set(scope, labels);
        for (const label of place.labels) if (!labels.has(label)) labels.set(label, place);
      }
      this.places.spend(place.labels.length);
    }
  }

  follow(groups: XmlElement[]): void {
    const groupLinks = new Map(groups.filter((group) => childOf(group, "xref")).flatMap(linksBesidePeople));
    for (const person of this.contributors) {
      for (const link of [...person.details, ...(groupLinks.get(person.element) ?? []), person.element, person.group]) {
        for (const place of this.places.in(link)) this.places.assign(place, person);
        for (const place of this.targetsOf(link, person)) this.places.assign(place, person);
      }
    }
    // An `aff` may name its people, instead of their naming it.
    const byId = new Map(this.contributors.map((person) => [person.element.attributes.id, person]));
    for (const place of this.places.all)
      for (const person of this.linkOf(place.element).ids.flatMap((id) => byId.get(id) ?? []))
        this.places.assign(place, person);
  }

  /** The labels that people carry. */
  cited(): Set<string> {
    const cited = new Set<string>();
    for (const { details } of this.contributors)
      for (const link of details.filter(mayCiteLabels)) for (const label of this.linkOf(link).labels) cited.add(label);
    return cited;
  }

  private indexId(id: string, places: Place[], group: XmlElement | undefined): void {
    const scopes = this.byId.get(id) ?? new Map([[this.meta, places]]);
    this.byId.set(id, group ? scopes.set(group, places) : scopes);
  }

  private linkOf(link: XmlElement): { ids: string[]; labels: string[] } {
    const known = this.read.get(link) ?? {
      ids: targetIds(link),
      labels: link.name === "xref" || link.name === "sup" ? labelsIn(textOf(link)) : [],
    };
    this.read.set(link, known);
    this.places.spend(Math.max(0, known.ids.length - 1) + Math.max(0, known.labels.length - 1));
    return known;
  }

  private targetsOf(link: XmlElement, person: Contributor): Place[] {
    if (!link.attributes.rid && link.name !== "xref" && link.name !== "sup") return [];
    const { ids, labels } = this.linkOf(link);
    const linked: Place[] = [];
    for (const id of ids) for (const place of this.withId(id, labels, person)) linked.push(place);
    const meansAffiliation = keyword(link, "ref-type") === "aff";
    const mayUseLabels = meansAffiliation || (ids.length === 0 && !link.attributes["ref-type"]);
    // An xref that reads "1,2" often has the id of only the first.
    if (!mayUseLabels || (linked.length > 0 && linked.length >= labels.length)) return linked;
    const found = [
      ...linked,
      ...labels.flatMap((label) => this.labelled(person.group, label) ?? this.labelled(this.meta, label) ?? []),
    ];
    if (found.length === 0 && meansAffiliation) {
      this.places.spend(1);
      this.broken.push({ person, link, ids, labels });
    }
    return found;
  }

  private withId(id: string, labels: string[], person: Contributor): Place[] {
    const scopes = this.byId.get(id);
    const places = scopes?.get(person.group) ?? scopes?.get(this.meta) ?? [];
    const [first] = places;
    if (!first || places.length === 1) return places;
    // The target runs several affiliations together, and labels say which of them are meant.
    const carried = (sup: XmlElement): string[] => (sup.name === "sup" ? this.linkOf(sup).labels : []);
    const own = labels.length > 0 ? labels : person.details.flatMap(carried);
    this.places.spend(labels.length || person.details.length);
    if (own.length > 0) return own.flatMap((label) => this.labelled(first.element, label) ?? []);
    if (first.labels.length === 0) return [first];
    if (places.length * this.contributors.length > MOST_UNLINKED_PAIRS) return [];
    this.places.spend(places.length);
    return places;
  }

  private labelled(scope: XmlElement, label: string): Place | undefined {
    return this.byLabel.get(scope)?.get(label);
  }
}

function mayCiteLabels(link: XmlElement): boolean {
  return link.name === "sup" || (link.name === "xref" && ["aff", ""].includes(keyword(link, "ref-type")));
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
